import { element } from '../../browser/dom';
import { splitName } from '../function-name';
import { ancestorsOf, type Item } from '../items';
import { columnsOf, type Column } from './columns';
import { distribution } from './distribution';
import { neighbours } from './neighbours';
import { spreadOfName } from './ranks';
import type { Report } from './report';
import { figureList, note, onWidth } from './widgets';

/** A longer path loses its start. */
const MOST_ANCESTORS = { section: 8, function: 4 };
/** The figures that would all be the same for a single call. */
const PER_CALL = /^(mean|min|max|p\d+)$/;

function pathOf(item: Item): HTMLElement[] {
  const names = ancestorsOf(item).map((above) => splitName(above)?.own ?? above.name);
  if (names.length === 0) return [];
  const most = MOST_ANCESTORS[item.auto ? 'function' : 'section'];
  const shown = names.length > most ? ['…', ...names.slice(-most)] : names;
  return [element('p', { className: 'note path' }, `${shown.join(' › ')} ›`)];
}

function detailsOf(item: Item, columns: Column[], width: number, report: Report): Element[] {
  const figures = columns
    .filter(({ title }) => item.count !== 1 || !PER_CALL.test(title))
    .map(({ title, cell }): [string, string] => [title === '%' ? '% of run' : title, cell(item)])
    .filter(([, value]) => value !== '' && value !== '-');
  const parts: Element[] = [
    ...pathOf(item),
    element('h2', { tabIndex: -1 }, item.name),
    figureList(figures),
    ...report.notesOn(item).map(note),
  ];
  if (item.hidden) return parts;
  parts.push(...neighbours(item, report));
  parts.push(element('h3', {}, 'Distribution'), ...distribution(item, width, report));
  const spread = report.spreadOf(item);
  if (!spread) return parts;
  const whole = report.viewOf(item) === 'flat' || item.outside;
  const heading = whole ? 'Across ranks' : 'Across ranks, on all paths of this name';
  return [...parts, element('h3', {}, heading), ...spreadOfName(spread, width, report)];
}

/** The card with all that is known of the selected item. */
export function detailsCard(report: Report): HTMLElement {
  const body = element('div');
  const columns = { tree: columnsOf(report, 'tree'), flat: columnsOf(report, 'flat') };
  const draw = (): void => {
    const { selected } = report;
    if (!selected) return;
    const view = report.viewOf(selected);
    const hadFocus = body.contains(document.activeElement);
    body.replaceChildren(...detailsOf(selected, columns[view], body.clientWidth, report));
    // The link that was followed is gone, and Tab would start again at the top of the page.
    if (hadFocus) body.querySelector('h2')?.focus();
  };
  onWidth(body, draw);
  report.on('select', draw);
  return element('section', { id: 'details', className: 'card', ariaLabel: 'Details' }, body);
}
