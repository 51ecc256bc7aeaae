// What an awaited section costs, and what timing does to the program's own awaits, on each Node.
import { CONTENDERS } from './support/awaits.mjs';
import { contest } from './support/contest.mjs';
import { nodesToMeasure } from './support/nodes.mjs';
import { printTable } from './support/table.mjs';

const names = Object.keys(CONTENDERS);
const BASES = ['bare await', 'OpenTelemetry span'];
for (const [title, node] of nodesToMeasure()) {
  const costs = await contest(new URL('support/awaits.mjs', import.meta.url), names, node);
  const ratios = (name) => BASES.map((base) => (costs[name] / costs[base]).toFixed(2));
  printTable([
    [title, 'ns', 'in bare awaits', 'in spans'],
    ...names.map((name) => [name, costs[name].toFixed(0), ...ratios(name)]),
  ]);
  console.log();
}
