// What an awaited section costs, and what timing does to the program's own awaits, on each Node.
import { CONTENDERS } from './support/awaits.mjs';
import { contest } from './support/contest.mjs';
import { nodesToMeasure } from './support/nodes.mjs';
import { against, printTable } from './support/table.mjs';

const names = Object.keys(CONTENDERS);
const MOST_FOR_RUNNING_NS = 300;
const BASES = ['bare await', 'OpenTelemetry span'];
for (const [title, node] of nodesToMeasure()) {
  const costs = await contest(new URL('support/awaits.mjs', import.meta.url), names, node);
  const ratios = (name) => BASES.map((base) => (costs[name] / costs[base]).toFixed(2));
  const ofRunning = (name) => {
    if (!name.endsWith(', running')) return ['', '', ''];
    const moreNs = costs[name] - costs[name.replace(', running', '')];
    // The target is for an `await`. A section adds a call and a second continuation to that.
    const target = name.startsWith('bare await') ? MOST_FOR_RUNNING_NS : undefined;
    return [moreNs.toFixed(0), ...against(moreNs, target)];
  };
  printTable([
    [title, 'ns', 'in bare awaits', 'in spans', 'ns for running', 'at most', ''],
    ...names.map((name) => [name, costs[name].toFixed(0), ...ratios(name), ...ofRunning(name)]),
  ]);
  console.log();
}
