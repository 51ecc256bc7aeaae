// Snapshots for the tests of the HTML page.
import { mergeSnapshots } from '../../dist/snapshot/merge/snapshots.js';
import { ms, node, percentilesOf, snapshotOf, timer } from './snapshots.mjs';

/** A snapshot of one rank with this tree, whose names must be distinct, and a flat row for each. */
export function snapshotOfTree(tree, fields = {}, warnings = []) {
  const timers = [];
  const waiting = tree.toReversed();
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    if (next.remote) continue;
    const row = { ...next };
    for (const key of ['children', 'concurrent', 'remote', 'call']) delete row[key];
    timers.push(row);
    for (const child of next.children.toReversed()) waiting.push(child);
  }
  return snapshotOf({ tree, timers, ...fields }, warnings);
}

/** One second, of which `build` takes 800 ms and `save` 100 ms. `parse` has a histogram. */
export function build(warnings = []) {
  const parses = [...Array(8).fill(10 * ms), 20 * ms, 300 * ms];
  const tree = [
    node(
      'build',
      [800 * ms],
      [
        node('load', [40 * ms, 60 * ms]),
        node('parse', parses, [node('lex', [50 * ms, 50 * ms])], percentilesOf(parses)),
        node('emit', [200 * ms]),
      ],
    ),
    node('save', [100 * ms]),
  ];
  return snapshotOfTree(tree, { wallNs: 1000 * ms }, warnings);
}

/** One worker for each time in `solveMs`, each with 10 ms of `io`, and a main thread that waits. */
export function workers(solveMs) {
  const main = snapshotOf({ timers: [timer('wait', [5 * ms])], wallNs: 500 * ms });
  const others = solveMs.map((time, index) =>
    snapshotOf({
      label: `worker ${index + 1}`,
      threadId: index + 1,
      wallNs: 500 * ms,
      timers: [timer('solve', [time * ms]), timer('io', [10 * ms])],
    }),
  );
  return mergeSnapshots([main, ...others]);
}

/** A tree of `size` nodes named `n0`, `n1`, ..., `fanOut` to a parent, each with a histogram. */
export function large(size, fanOut = 10) {
  const nodes = [];
  for (let index = size - 1; index >= 0; index--) {
    const children = nodes.slice(index * fanOut + 1, (index + 1) * fanOut + 1);
    const ns = children.reduce((sum, child) => sum + child.busyNs, 1000 * (1 + (index % 97)));
    const samples = [0.1, 0.2, 0.3, 0.4].map((part) => Math.round(ns * part));
    nodes[index] = node(`n${index}`, samples, children, percentilesOf(samples));
  }
  return snapshotOfTree([nodes[0]]);
}
