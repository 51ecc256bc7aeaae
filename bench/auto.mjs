// What timing every function costs two real tools, beside Node's sampling profiler. Each figure is
// the whole command's wall time, with its report, over that of the plain run in the same round.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../test/support/process.mjs';
import { autoWork, runWork, timedArguments } from './support/auto-work.mjs';
import { nodesToMeasure } from './support/nodes.mjs';
import { against, median, printTable } from './support/table.mjs';

const ROUNDS = Number(process.env.ROUNDS ?? 5);
const TARGET = 1.5;
const scratch = scratchFolder();
const cache = join(scratch, 'cache');

function round(node, work) {
  const timed = timedArguments(node, work);
  const plain = runWork(node, work.args);
  rmSync(cache, { recursive: true, force: true });
  const env = { TICKWATCH_CACHE: cache };
  const others = [
    runWork(node, ['--cpu-prof', `--cpu-prof-dir=${scratch}`, ...work.args]),
    runWork(node, timed, env),
    runWork(node, timed, env),
  ];
  if (others.some(({ outcome }) => outcome !== plain.outcome))
    throw new Error('the output differs');
  if (!others[2].stderr.includes('hottest paths')) throw new Error('no function was timed');
  return [plain.seconds, ...others.map(({ seconds }) => seconds / plain.seconds)];
}

const rows = [['', 'plain', '--cpu-prof', 'cold', 'warm', 'warm, range', 'target', '']];
for (const work of autoWork()) {
  for (const [title, node] of nodesToMeasure()) {
    const rounds = Array.from({ length: ROUNDS }, () => round(node, work));
    const [seconds, ...ratios] = [0, 1, 2, 3].map((at) => median(rounds.map((it) => it[at])));
    const warm = rounds.map((it) => it[3]);
    rows.push([
      `${work.title}, ${title}`,
      `${seconds.toFixed(2)} s`,
      ...ratios.map((ratio) => ratio.toFixed(2)),
      `${Math.min(...warm).toFixed(2)} to ${Math.max(...warm).toFixed(2)}`,
      ...against(ratios[2], TARGET),
    ]);
  }
}
printTable(rows);
