import type { Snapshot } from '../../snapshot/model/types';
import { walk } from '../../snapshot/model/walk';
import { selectTree } from '../../snapshot/select/rows';
import { lineWidthOf } from '../grid';
import type { TimerLayout } from '../text/chosen-columns';
import { TimerTable } from '../text/timer-table';

const LINES = { branch: '├─ ', lastBranch: '└─ ', rail: '│  ' };
const ASCII_LINES = { branch: '|- ', lastBranch: '`- ', rail: '|  ' };
const NO_RAIL = '   ';
/** Deeper rows give their level as a number, or a deep tree would grow with the square of its depth. */
const MOST_INDENTS = 16;
/** The branches take at most three columns in ten. */
const COLUMNS_PER_INDENT = 10;
const REMOTE = {
  text: ' (remote)',
  note: 'remote: ran elsewhere, so it has no share of this run.',
};

/** The call tree, by default in order of first use, and then the rows that it lacks. */
export function render(snapshot: Snapshot, layout: TimerLayout): string {
  const { branch, lastBranch, rail } = layout.ascii ? ASCII_LINES : LINES;
  const indents = Math.min(MOST_INDENTS, Math.floor(lineWidthOf(layout) / COLUMNS_PER_INDENT));
  const table = new TimerTable(snapshot, layout);
  const top = { level: 0, rails: '', remote: false };
  walk(selectTree(snapshot, layout), top, (node, above, isLast) => {
    const { level } = above;
    let [prefix, rails] = [above.rails, above.rails];
    if (level > indents) {
      prefix += `[${level + 1}] `;
    } else if (level > 0) {
      prefix += isLast ? lastBranch : branch;
      rails += isLast ? NO_RAIL : rail;
    }
    const remote = above.remote || node.remote;
    table.add(node, { prefix, remote, mark: remote && !above.remote ? REMOTE : undefined });
    return { level: level + 1, rails, remote };
  });
  table.addOutside();
  return table.finish();
}
