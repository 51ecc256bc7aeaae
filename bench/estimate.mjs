// How near a first snapshot's cost per call is to the true one, after few calls and after many.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { KINDS } from './support/kinds.mjs';
import { nodesToMeasure } from './support/nodes.mjs';
import { against, median, printTable } from './support/table.mjs';

const CALLS = [10, 100_000];
/** The machine's speed can change between an estimate and its check, so the median counts. */
const RUNS = 5;
const MOST_ERROR = 1.5;
const file = fileURLToPath(new URL('support/kinds.mjs', import.meta.url));
const wanted = new RegExp(process.argv[2] ?? '');

for (const [title, node] of nodesToMeasure()) {
  const rows = Object.keys(KINDS)
    .filter((name) => wanted.test(name))
    .map((name) => {
      const once = (calls) => JSON.parse(execFileSync(node, [file, name, calls]));
      const runs = CALLS.map((calls) => Array.from({ length: RUNS }, () => once(calls)));
      const ratios = runs.map((some) => median(some.map((it) => it.estimateNs / it.trueNs)));
      const worst = Math.max(...ratios.map((ratio) => Math.max(ratio, 1 / ratio)));
      const usual = (figure) => median(runs.flat().map((it) => it[figure])).toFixed(0);
      const cells = [usual('trueNs'), ...ratios.map((it) => it.toFixed(2)), usual('snapshotMs')];
      return [name, ...cells, ...against(worst, MOST_ERROR, '×')];
    });
  const after = CALLS.map((calls) => `after ${calls}`);
  printTable([[title, 'true ns', ...after, 'snapshot ms', 'within', ''], ...rows]);
  console.log();
}
