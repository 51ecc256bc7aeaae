import { groupBy } from '../../snapshot/model/grouping';
import { OTHER } from '../../snapshot/model/partial';
import { ownWorkNs, threadTimes } from '../../snapshot/model/running';
import { sumOf } from '../../snapshot/model/share';
import type { Snapshot } from '../../snapshot/model/types';
import { walk } from '../../snapshot/model/walk';
import { goesByOwnWork, selectHotFunctions } from '../../snapshot/select/hot-functions';
import { selectHotPaths, type HotNode } from '../../snapshot/select/hot-paths';
import { selectOutside } from '../../snapshot/select/rows';
import { briefFindingsOf } from '../findings';
import { lineWidthOf } from '../grid';
import type { Layout } from '../options';
import { drawBranches } from '../text/branches';
import { frame } from '../text/frame';
import { functionColumns, pathColumns } from '../text/function-columns';
import { Marks } from '../text/marks';
import { TimerTable, type Place } from '../text/timer-table';

const SKIPPED = '[+N]: called through N more functions, which are left out.';
const SUMMED = `${OTHER}: light paths, summed because the tree was full.`;
/** Beside a whole tree, up to this many rows that it lacks are listed. */
const MOST_OUTSIDE = 5;
/** A whole tree is not enough if a name with this part of all own work is on several paths. */
const SPREAD_PART = 0.2;
/** Starting Node and loading a program's files rarely takes this long. */
const LEAST_UNTIMED_NS = 500e6;

/** Says so if the report lacks most of the work, and packages may be where it is. */
function missedWork({ ranks, timers }: Snapshot): string[] {
  const { timedNs = 0, untimedNs = 0 } = threadTimes(ranks) ?? {};
  if (untimedNs < Math.max(LEAST_UNTIMED_NS, timedNs)) return [];
  if (!timers.some((row) => row.auto) || timers.some((row) => row.name.includes('node_modules/')))
    return [];
  return ['most work was in top-level code or in packages: --include node_modules times packages'];
}

/** Whether a function matters more than any of its rows in the tree shows. */
function hasSpreadFunction(nodes: readonly HotNode[]): boolean {
  const local = nodes.filter((node) => !node.hidden && !node.remote);
  const leastNs = SPREAD_PART * sumOf(local, ownWorkNs);
  return [...groupBy(local, (node) => node.name).values()].some(
    (parts) => parts.length > 1 && sumOf(parts, ownWorkNs) > leastNs,
  );
}

function functionLines(snapshot: Snapshot, layout: Layout, marks: Marks): string[] {
  const rows = selectHotFunctions(snapshot, layout);
  const title = goesByOwnWork(layout) ? 'most own time' : `by ${layout.sort ?? ''}`;
  const columns = functionColumns(layout, rows);
  const table = new TimerTable(snapshot, layout, { columns, marks });
  for (const row of rows) table.add(row);
  return table.lines(title);
}

/** One screen for any number of functions: the hottest paths, and the names with most own work. */
export function render(snapshot: Snapshot, given: Layout): string {
  const layout = { ...given, width: lineWidthOf(given), paths: false };
  const marks = new Marks(snapshot.ranks, layout.ascii, true);
  const { tree, isWhole } = selectHotPaths(snapshot, layout);
  const nodes: HotNode[] = [];
  walk(tree, true, (node) => nodes.push(node) > 0);
  const outside = isWhole ? selectOutside(snapshot, layout) : [];
  const isAll = isWhole && outside.length <= MOST_OUTSIDE;

  const columns = pathColumns(layout, isAll ? [...nodes, ...outside] : nodes, !isWhole);
  const table = new TimerTable(snapshot, layout, { columns, marks });
  const add = (node: HotNode, place: Place & { prefix: string }): void => {
    if (node.skipped) marks.notes.add(SKIPPED);
    if (node.name === OTHER) marks.notes.add(SUMMED);
    const skipped = node.skipped ? `[+${node.skipped}] ` : '';
    table.add(node, { ...place, prefix: place.prefix + skipped });
  };
  drawBranches(tree, layout, add, !isWhole);
  if (isAll) table.addOutside();

  const parts = [
    table.lines(isWhole ? 'name' : 'hottest paths'),
    isAll && !hasSpreadFunction(nodes) ? [] : functionLines(snapshot, layout, marks),
  ];
  const lines = parts.flatMap((part) => (part.length > 0 ? ['', ...part] : [])).slice(1);
  const findings = [
    ...briefFindingsOf(snapshot, { ...layout, top: undefined }),
    ...missedWork(snapshot),
  ];
  return frame(snapshot, layout, { lines, findings, notes: marks.notes });
}
