// How long a snapshot and each text report of a large tree take.
import { report, snapshot } from '../dist/index.js';
import { MAX_TREE_DEPTH } from '../dist/snapshot/model/validate.js';
import { node, percentilesOf, snapshotOf, sum, timer } from '../test/support/snapshots.mjs';
import { meanMs } from './support/best.mjs';
import { recordTree } from './support/large-tree.mjs';
import { printTable } from './support/table.mjs';

const SIZES = [1000, 10_000, 100_000];
/** For 10,000 nodes. */
const TARGET_MS = 100;
/** Ten times the nodes may take about ten times as long. */
const TARGET_GROWTH = 12;
/**
 * A mean is over this many nodes at every size, so all make the same amount of garbage. The best of
 * a few small runs could have had no collection.
 */
const NODES_PER_MEAN = 300_000;
const FAN_OUT = 8;

/** A run with one name per node, and so as many flat rows. `childrenOf` gives larger numbers. */
function runOf(count, childrenOf, nameOf = (id) => `section ${id}`) {
  const [nodes, timers] = [Array(count), Array(count)];
  for (let id = count - 1; id >= 0; id--) {
    const children = childrenOf(id)
      .filter((it) => it < count)
      .map((it) => nodes[it]);
    const ns = 1000 + ((id * 7919) % 100_000) + sum(children.map((it) => it.busyNs));
    const samples = [0.2 * ns, 0.3 * ns, 0.5 * ns];
    const extra = percentilesOf(samples);
    nodes[id] = node(nameOf(id), samples, children, extra);
    timers[id] = timer(nameOf(id), samples, { ...extra, selfNs: nodes[id].selfNs });
  }
  return snapshotOf({ tree: [nodes[0]], timers, callCostNs: 50 });
}

const bushy = (id) => Array.from({ length: FAN_OUT }, (_, index) => id * FAN_OUT + index + 1);

/** Chains as deep as a snapshot allows, side by side under one node. */
function deep(count) {
  const chains = Math.ceil(count / (MAX_TREE_DEPTH - 1));
  const heads = Array.from({ length: chains }, (_, index) => index + 1);
  return runOf(count, (id) => (id === 0 ? heads : [id + chains]));
}

/** Each case reports on the recording, so it takes a snapshot of its own. */
const LIVE = {
  table: { format: 'table' },
  tree: { format: 'tree' },
  stages: { format: 'stages' },
  ranks: { format: 'ranks' },
  intervals: { format: 'intervals' },
  overhead: { format: 'overhead' },
  'table, by path': { paths: true },
  'table, top 20 by self': { format: 'table', top: 20, sort: 'self' },
  'tree, 80 columns, colour': { width: 80, color: true },
};

/** Each case is given a snapshot, which it validates. */
const SAVED = {
  [`tree, ${MAX_TREE_DEPTH} levels`]: deep,
  'tree, CJK and emoji': (count) => runOf(count, bushy, (id) => `解析 📦 ${id}`),
};

function measure(count) {
  recordTree(count, FAN_OUT, { expectedIntervalNs: 1e6 });
  const timesOf = (run) => {
    run();
    return meanMs(run, NODES_PER_MEAN / count);
  };
  const times = new Map([['snapshot() alone', timesOf(snapshot)]]);
  for (const [name, options] of Object.entries(LIVE)) {
    times.set(
      `snapshot() + ${name}`,
      timesOf(() => report(options)),
    );
  }
  for (const [name, build] of Object.entries(SAVED)) {
    const options = { format: 'tree', snapshot: build(count) };
    times.set(
      `saved ${name}`,
      timesOf(() => report(options)),
    );
  }
  return times;
}

console.log(`Snapshots and text reports, Node ${process.version}`);
console.log('Every node has a name of its own, and percentiles.');
console.log(`Targets: under ${TARGET_MS} ms for 10,000 nodes; growth at most ${TARGET_GROWTH}x`);
const results = SIZES.map(measure);
const rows = [['', ...SIZES.map((size) => `${size} nodes`), 'growth', '', 'time', 'growth']];
for (const name of results[0].keys()) {
  const times = results.map((result) => result.get(name));
  const growths = [times[1] / times[0], times[2] / times[1]];
  const verdicts = [times[1] < TARGET_MS, Math.max(...growths) <= TARGET_GROWTH];
  rows.push([
    name,
    ...times.map((ms) => `${ms.toFixed(1)} ms`),
    ...growths.map((growth) => `${growth.toFixed(1)}x`),
    ...verdicts.map((met) => (met ? 'met' : 'MISSED')),
  ]);
}
console.log();
printTable(rows);
