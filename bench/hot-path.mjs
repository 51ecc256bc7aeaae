// What timing one empty region costs, on each Node. An argument keeps only the rows that match it.
import { contest } from './support/contest.mjs';
import { buildFloor, hasFloor } from './support/floor.mjs';
import { nodesToMeasure } from './support/nodes.mjs';
import { CONTENDERS, FLOORS, R } from './support/pairs.mjs';
import { printTable } from './support/table.mjs';

if (hasFloor) buildFloor();
else console.log('The floor is measured on Linux x86-64 only.');

const wanted = new RegExp(process.argv[2] ?? '');
const names = Object.keys(CONTENDERS).filter(
  (name) => name === R || (wanted.test(name) && (hasFloor || !(name in FLOORS))),
);
for (const [title, node] of nodesToMeasure()) {
  const costs = await contest(new URL('support/pairs.mjs', import.meta.url), names, node);
  printTable([
    [title, 'ns', 'in R'],
    ...names.map((name) => [name, costs[name].toFixed(1), (costs[name] / costs[R]).toFixed(2)]),
  ]);
  console.log();
}
