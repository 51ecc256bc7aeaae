// How long merging and reducing take as ranks and timers grow, validation included.
import { mergeSnapshots, reduceRanks } from 'tickwatch';
import { node, percentilesOf, snapshotOf, timer } from '../test/support/snapshots.mjs';
import { bestMs, ROUNDS } from './support/best.mjs';
import { printTable } from './support/table.mjs';

const [SMALL, LARGE] = [100, 1000];
const TARGET_MS = 2000;
/** Ten times the input may take about ten times as long. */
const TARGET_GROWTH = 12;

function samplesOf(rank, index) {
  const ns = 1000 + ((rank * 7919 + index * 104_729) % 1_000_000);
  return [ns, 2 * ns, 5 * ns];
}

const SHAPES = {
  flat: (rows) => ({ timers: rows.map(([name, samples]) => timer(name, samples)) }),
  'tree, percentiles': (rows) => ({
    timers: rows.map(([name, samples]) => timer(name, samples, percentilesOf(samples))),
    tree: rows.map(([name, samples]) => node(name, samples, [], percentilesOf(samples))),
  }),
};

/** One snapshot per rank. All are labelled `main`, as those of separate processes are. */
function partsOf(shape, ranks, timers) {
  const names = Array.from({ length: timers }, (_, index) => `section ${index}`);
  return Array.from({ length: ranks }, (_, rank) => {
    const rows = names.map((name, index) => [name, samplesOf(rank, index)]);
    return snapshotOf({ pid: rank + 1, ...shape(rows) });
  });
}

function measure(shape, ranks, timers) {
  const parts = partsOf(shape, ranks, timers);
  const merged = mergeSnapshots(parts);
  return { merge: bestMs(() => mergeSnapshots(parts)), reduce: bestMs(() => reduceRanks(merged)) };
}

console.log(`Merging 1,000 ranks of 1,000 timers, best of ${ROUNDS}, Node ${process.version}`);
console.log(
  `Targets: under ${TARGET_MS / 1000} s; growth from a tenth at most ${TARGET_GROWTH}x\n`,
);
const table = [['', 'time', 'from 100 ranks', 'from 100 timers', 'targets']];
for (const [name, shape] of Object.entries(SHAPES)) {
  const tenths = [measure(shape, SMALL, LARGE), measure(shape, LARGE, SMALL)];
  for (const [step, ms] of Object.entries(measure(shape, LARGE, LARGE))) {
    const growths = tenths.map((tenth) => ms / tenth[step]);
    const met = ms < TARGET_MS && Math.max(...growths) <= TARGET_GROWTH;
    const cells = growths.map((growth) => `${growth.toFixed(1)}x`);
    table.push([`${step}, ${name}`, `${ms.toFixed(0)} ms`, ...cells, met ? 'met' : 'MISSED']);
  }
}
printTable(table);
