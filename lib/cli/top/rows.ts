// Which rows of a window are listed, and in what order.
import type { Screen } from '../../report/options';
import { drawBranches } from '../../report/text/branches';
import type { Snapshot, Timer, TreeNode } from '../../snapshot/model/types';
import { walk } from '../../snapshot/model/walk';
import { rowsOutside } from '../../snapshot/select/flatten';
import { nodesKept } from '../../snapshot/select/prune';
import { rowFilter } from '../../snapshot/select/rows';
import { sortRows } from '../../snapshot/select/sort';
import { isActive, lacksOf } from './figures';
import type { Format, Sort, View } from './view';

/** A row, and what is drawn around its name. */
export interface Listed {
  row: Timer;
  prefix?: string;
  suffix?: string;
}

/** The rows to show, and how they are arranged. */
export interface List {
  rows: Listed[];
  sort: Sort;
  format: Format;
}

/** The sorts that reports do not have. */
const FIELDS = { p50: 'p50Ns', p99: 'p99Ns', open: 'open' } as const;

function sorted<T extends Timer>(rows: readonly T[], sort: Sort): T[] {
  if (sort !== 'p50' && sort !== 'p99' && sort !== 'open') return sortRows(rows, sort);
  const field = FIELDS[sort];
  return rows.toSorted((a, b) => (b[field] ?? 0) - (a[field] ?? 0) || b.busyNs - a.busyNs);
}

/** The test that `--match` and the filter stand for. Rows with no calls fail it too. */
function testOf({ match, filter }: View): (row: Timer) => boolean {
  const matches = rowFilter({ match });
  const text = filter.toLowerCase();
  return (row) => isActive(row) && matches(row) && row.name.toLowerCase().includes(text);
}

function treeRows(snapshot: Snapshot, view: View, sort: Sort, screen: Screen): Listed[] {
  const passes = testOf(view);
  const kept = nodesKept(snapshot.tree, Infinity, passes);
  const pick = (nodes: readonly TreeNode[]): TreeNode[] =>
    sorted(
      nodes.filter((node) => kept.has(node)),
      sort,
    ).map((node) => ({ ...node }));
  const tree = pick(snapshot.tree);
  walk(tree, true, (node) => (node.children = pick(node.children)).length > 0);

  const rows: Listed[] = [];
  drawBranches(tree, screen, (row, { prefix, mark }) => {
    rows.push({ row, prefix, suffix: mark?.text });
  });
  const outside = sorted(rowsOutside(snapshot.timers, snapshot.tree).filter(passes), sort);
  const suffix = snapshot.tree.length > 0 ? ' (flat)' : '';
  return [...rows, ...outside.map((row) => ({ row, suffix }))];
}

/** A tree keeps the ancestors of a match, and ends with the flat rows whose calls it lacks. */
export function listOf(snapshot: Snapshot, view: View, screen: Screen): List {
  const { timers, tree } = snapshot;
  // A whole program's functions are too many for a tree on one screen, and most only call others.
  const hasFunctions = timers.some((row) => row.auto);
  const suitsTree = tree.length > 0 && !hasFunctions;
  const format = view.format ?? (suitsTree ? 'tree' : 'table');
  const ran = hasFunctions && format === 'table' ? 'self-ran' : 'ran';
  const sort = view.sort ?? (lacksOf(snapshot).running ? 'calls' : ran);
  const rows =
    format === 'tree'
      ? treeRows(snapshot, view, sort, screen)
      : sorted(timers.filter(testOf(view)), sort).map((row) => ({ row }));
  return { rows, sort, format };
}
