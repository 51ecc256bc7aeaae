// Hand-built snapshots of programs that were timed automatically. Times here are milliseconds.
import { ms, node, snapshotOf, sum } from './snapshots.mjs';

/** A node whose own code ran for `self` and waited for `wait`, in `calls` equal calls. */
export function fn(name, self, children = [], { wait = 0, calls = 1, ...extra } = {}) {
  const below = (key) => sum(children.map((child) => child[key]));
  const runNs = self * ms + below('runNs');
  const eachNs = ((self + wait) * ms + below('busyNs')) / calls;
  return node(name, Array(calls).fill(eachNs), children, {
    p50Ns: eachNs,
    p90Ns: eachNs,
    p99Ns: eachNs,
    failed: 0,
    runNs,
    selfRunNs: self * ms,
    longestBlockNs: runNs / calls,
    auto: true,
    ...extra,
  });
}

/** `levels` functions that only call the next, and the last of them `inner`. */
export function wrapped(levels, inner, stem = 'wrap') {
  let outer = inner;
  for (let level = levels; level > 0; level--) outer = fn(`${stem}${level} (w.js:1)`, 0, [outer]);
  return outer;
}

/** So many functions with the same own time. */
export const leaves = (count, self, stem = 'leaf') =>
  Array.from({ length: count }, (_, at) => fn(`${stem}${at + 1} (l.js:1)`, self));

const SUMS = ['count', 'totalNs', 'busyNs', 'selfNs', 'runNs', 'selfRunNs'];

function addRows(rows, tree, stopped) {
  for (const it of tree) {
    const known = rows.get(it.name);
    if (known) {
      for (const key of SUMS) known[key] += it[key];
    } else if (it.name !== '(other)') {
      const row = { ...it };
      for (const key of ['children', 'concurrent', 'remote', 'recursiveCalls']) delete row[key];
      if (!stopped.includes(it.name)) delete row.partial;
      rows.set(it.name, row);
    }
    addRows(rows, it.children, stopped);
  }
  return rows;
}

/** One rank that was covered throughout. Only the names in `stopped` have partial flat rows. */
export function autoSnapshot(tree, { stopped = [], ...fields } = {}) {
  const timers = [...addRows(new Map(), tree, stopped).values()];
  const idleNs = sum(tree.map((it) => it.busyNs - it.runNs));
  return snapshotOf({ tree, timers, untimedRunNs: 0, idleNs, ...fields });
}
