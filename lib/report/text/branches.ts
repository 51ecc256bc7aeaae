import { walk } from '../../snapshot/model/walk';
import type { SelectedNode } from '../../snapshot/select/rows';
import { lineWidthOf } from '../grid';
import type { Screen } from '../options';
import type { Place } from './timer-table';

const LINES = { branch: '├─ ', lastBranch: '└─ ', rail: '│  ', noRail: '   ' };
const ASCII_LINES = { branch: '|- ', lastBranch: '`- ', rail: '|  ', noRail: '   ' };
/** Deeper rows give their level as a number, or a deep tree would grow with the square of its depth. */
const MOST_INDENTS = 16;
/** The branches take at most three columns in ten. */
const COLUMNS_PER_INDENT = 10;
const REMOTE = {
  text: ' (remote)',
  note: 'remote: ran elsewhere, so it has no share of this run.',
};

/** Visits the rows of a tree in order, each with the branches to draw. `isTight` draws them shorter. */
export function drawBranches<N extends SelectedNode & { children: N[] }>(
  tree: readonly N[],
  screen: Screen,
  visit: (node: N, place: Place & { prefix: string }) => void,
  isTight = false,
): void {
  const { branch, lastBranch, rail, noRail } = screen.ascii ? ASCII_LINES : LINES;
  // In ASCII only the second character tells a branch from a rail.
  const tight = (line: string): string => (screen.ascii ? line.slice(0, 2) : `${line.charAt(0)} `);
  const drawn = (line: string): string => (isTight ? tight(line) : line);
  const room = (lineWidthOf(screen) / COLUMNS_PER_INDENT) * (isTight ? 1.5 : 1);
  const indents = Math.min(MOST_INDENTS, Math.floor(room));
  walk(tree, { level: 0, rails: '', remote: false }, (node, above, isLast) => {
    const { level } = above;
    let [prefix, rails] = [above.rails, above.rails];
    if (level > indents) {
      prefix += `[${level + 1}] `;
    } else if (level > 0) {
      prefix += drawn(isLast ? lastBranch : branch);
      rails += drawn(isLast ? noRail : rail);
    }
    const remote = above.remote || node.remote;
    visit(node, { prefix, remote, mark: remote && !above.remote ? REMOTE : undefined });
    return { level: level + 1, rails, remote };
  });
}
