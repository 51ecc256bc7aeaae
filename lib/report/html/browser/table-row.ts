import { percentOf } from '../../../snapshot/model/share';
import { element } from '../../browser/dom';
import type { Item } from '../items';
import { whyPartial } from '../partial';
import type { Column } from './columns';
import { nameParts } from './name';
import type { Report } from './report';

/** Deeper rows give their level as a number, so that their names stay in sight. */
const MOST_INDENTS = 12;
/** The tree of functions has narrower indents. */
const MOST_FUNCTION_INDENTS = 20;

/**
 * Gives the number of indents for a row, by the rows in sight. Most of a tree of functions is deep,
 * so there the first indents are dropped until the deepest of those rows fits.
 */
export function indentsAmong(inSight: readonly Item[], { data }: Report): (item: Item) => number {
  if (!data.auto) return ({ level }) => Math.min(level, MOST_INDENTS);
  const levels = inSight.map(({ level }) => level);
  const deepest = Math.max(...levels);
  const shared = Math.min(deepest - MOST_INDENTS, ...levels);
  const dropped = Math.max(0, shared, deepest - MOST_FUNCTION_INDENTS);
  return ({ level }) => Math.min(Math.max(level - dropped, 0), MOST_FUNCTION_INDENTS);
}

/** What follows a name: the marks of the text reports, and where the row stands. */
function marksOf(item: Item, report: Report): string {
  const remote = item.remote && !item.parent?.remote ? ' (remote)' : '';
  const outside = item.outside ? ' (outside the tree)' : '';
  return report.marks.after(item, item.remote) + remote + outside;
}

function nameCell(item: Item, indents: number, report: Report): HTMLElement {
  const { name, level } = item;
  const swatch = element('span', { className: 'swatch' });
  swatch.style.background = report.colorOf(item);
  const marks = element('span', { className: 'marks' }, marksOf(item, report));
  marks.onpointerenter = () => (marks.title = report.notesOn(item).join('\n'));
  const content = element(
    'div',
    {},
    element('span', { className: 'toggle' }),
    swatch,
    level > Math.min(indents, MOST_INDENTS)
      ? element('span', { className: 'muted' }, `[${level + 1}]`)
      : '',
    element(
      report.matches?.(item) ? 'mark' : 'span',
      { className: 'name', title: name },
      ...nameParts(item),
    ),
    marks,
  );
  content.style.setProperty('--level', String(indents));
  return element('th', { scope: 'row' }, content);
}

/** One row of a table. `open` is undefined for a row with no children. */
export function tableRow(
  item: Item,
  { open, indents }: { open: boolean | undefined; indents: number },
  columns: readonly Column[],
  report: Report,
): HTMLTableRowElement {
  const cells = columns.map(({ title, cell }) => {
    const made = element('td', {}, cell(item));
    if (title === 'calls' && item.partial) made.title = whyPartial(item) ?? '';
    if (title === '%' && !item.remote) {
      made.className = 'share';
      made.style.setProperty('--share', `${percentOf(item.busyNs, report.wholeNs) ?? 0}%`);
    }
    return made;
  });
  const properties = {
    className: item.hidden || item.remote ? 'muted' : '',
    ariaLevel: String(item.level + 1),
    ariaExpanded: open === undefined ? null : String(open),
    ariaSelected: String(item === report.selected),
  };
  return element('tr', properties, nameCell(item, indents, report), ...cells);
}
