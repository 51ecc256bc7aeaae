// The list of what is open, in the report of a running process.
import type { Snapshot, Timer, TreeNode } from '../../snapshot/model/types';
import { labelOf, localNodes, walk } from '../../snapshot/model/walk';
import { shortenFunction } from '../function-names';
import { grid, type GridRow } from '../grid';
import type { Layout } from '../options';
import { formatCount, formatDuration } from '../units';

const MOST_ROWS = 100;
/** Deeper rows are indented no further, which leaves room for their names. */
const MOST_INDENT = 16;

interface Open {
  row: Timer;
  depth: number;
}

const meanOpenNs = (row: Timer): number => row.openNs / row.open;

/** The open nodes, parents first, and then the open rows that are in no tree. */
function openRows({ timers, tree }: Snapshot): Open[] {
  const found: Open[] = [];
  walk(tree, 0, (row: TreeNode, depth) => {
    if (row.remote) return undefined;
    if (row.open === 0) return depth;
    found.push({ row, depth });
    return depth + 1;
  });
  const inTree = new Set(localNodes(tree).flatMap((node) => (node.open > 0 ? node.name : [])));
  const flat = timers.filter((row) => row.open > 0 && !inTree.has(row.name));
  flat.sort((a, b) => meanOpenNs(b) - meanOpenNs(a));
  return found.concat(flat.map((row) => ({ row, depth: 0 })));
}

/** The lines that say which sections are open, and for how long. */
export function openCalls(snapshot: Snapshot, layout: Layout): string[] {
  const open = openRows(snapshot);
  if (open.length === 0) return ['No section is open.'];
  const rows = open.slice(0, MOST_ROWS).map(({ row, depth }): GridRow => {
    const time = formatDuration(meanOpenNs(row), layout);
    return {
      prefix: '  '.repeat(Math.min(depth, MOST_INDENT)),
      cells: [labelOf(row), formatCount(row.open), row.open > 1 ? `mean ${time}` : time],
      shorten: row.auto ? shortenFunction : undefined,
    };
  });
  const columns = [{ title: 'open now' }, { title: 'calls' }, { title: 'open for' }];
  const more = open.length - rows.length;
  const lines = grid(columns, rows, layout);
  return more > 0 ? [...lines, `and ${formatCount(more)} more`] : lines;
}
