// Snapshots as automatic timing makes them, worked out by hand.
import { ms, node, percentilesOf, snapshotOf, timer } from '../../support/snapshots.mjs';

export const A = 'a (src/a.ts:1)';
export const B = 'b (src/b.ts:2)';
export const C = 'c (lib/c.ts:3)';
export const TINY = 'tiny (lib/c.ts:9)';
export const LOST = 'lost (lib/lost.ts:4)';

/** The figures of `count` calls that never waited, in milliseconds. */
function figures(count, busy, self, running) {
  const [busyNs, selfNs] = [busy * ms, self * ms];
  const ran = running && { runNs: busyNs, selfRunNs: selfNs, longestBlockNs: busyNs / count };
  return [Array(count).fill(busyNs / count), { auto: true, selfNs, ...ran }];
}

/**
 * a calls b, which calls a twice, which calls c: so 50 ms of b's 70 are in a and c too. `tiny`
 * stopped being timed. Three calls of c and both of `lost` are in the `(other)` node.
 */
export function recursive({ running = true } = {}) {
  const row = (name, count, busy, self, extra) => {
    const [samples, fields] = figures(count, busy, self, running);
    return timer(name, samples, { ...fields, ...extra });
  };
  const at = (name, count, busy, self, extra, children = []) => ({
    ...row(name, count, busy, self, extra),
    concurrent: false,
    remote: false,
    children,
  });
  const partial = true;
  const tree = [
    at(A, 3, 100, 25, { recursiveCalls: [{ caller: B, count: 2 }] }, [
      at(B, 1, 70, 15, {}, [at(TINY, 1000, 5, 5, { partial })]),
      at(C, 4, 45, 45, { partial }),
      at('(other)', 5, 10, 10, { auto: undefined }),
    ]),
  ];
  const timers = [
    row(A, 3, 100, 25),
    row(B, 1, 70, 15),
    row(TINY, 1000, 5, 5, { partial }),
    row(C, 7, 51, 51),
    row(LOST, 2, 4, 4),
  ];
  return snapshotOf({ tree, timers });
}

export const nameOf = (own, line) =>
  `${own} (node_modules/eslint/lib/linter/code-path-analysis/${own.toLowerCase()}.js:${line})`;

/** `main` calls `width` light functions, and after them a chain of `depth` that ends in `hot`. */
export function wideAndDeep(width, depth) {
  const nodes = [];
  const made = (own, selfNs, children = []) => {
    const runNs = children.reduce((ns, child) => ns + child.runNs, selfNs);
    const samples = [runNs / 4, (3 * runNs) / 4];
    const ran = { runNs, selfRunNs: selfNs, longestBlockNs: samples[1] };
    const extra = { auto: true, ...ran, ...percentilesOf(samples) };
    nodes.push(node(nameOf(own, 7), samples, children, extra));
    return nodes.at(-1);
  };
  const light = Array.from({ length: width }, (_, at) => made(`light${at}`, 4000 + 4 * at));
  light.push(made('narrow', 400, [made('needle', 400)]));
  let chain = made('hot', 900 * ms);
  for (let level = depth; level > 0; level--) chain = made(`level${level}`, 4000, [chain]);
  const tree = [made('main', ms, [...light, chain])];
  const timers = nodes.map((it) => ({ ...it, children: undefined, remote: undefined }));
  return snapshotOf({ tree, timers });
}
