// The lists of callers and callees in the details.
import { button, element } from '../../browser/dom';
import { formatCount } from '../../units';
import type { Calls, Neighbour } from '../call-graph';
import type { Item } from '../items';
import { atLeast, callsText } from '../partial';
import { nameParts } from './name';
import type { Report } from './report';
import { note } from './widgets';

/** The entries that a list starts with. Recursive calls come last, so they have their own limit. */
const MOST_TIMED = 6;
const MOST_RECURSIVE = 3;
const PARTIAL_HELP = 'Some of these calls were not counted.';
const OVERLAP_HELP = 'The paths that are summed here may overlap.';
const RECURSIVE_HELP = 'The time of a recursive call is in that of the outer call.';

function line(name: HTMLElement, calls: Calls, time: string, help = ''): HTMLElement {
  const title = calls.partial ? PARTIAL_HELP : '';
  const count = element('span', { className: 'count', title }, callsText(calls));
  return element('li', {}, name, count, element('span', { className: 'time', title: help }, time));
}

function nameOf({ name, item }: Neighbour, report: Report): HTMLElement {
  if (!item) return element('span', { className: 'who muted' }, name);
  const onclick = (event: Event): void => {
    event.preventDefault();
    report.select(item);
  };
  const parts = [...nameParts({ name, auto: item.auto }), item.remote ? ' (remote)' : ''];
  return element('a', { className: 'who', href: '#details', title: name, onclick }, ...parts);
}

function entry(it: Neighbour, report: Report): HTMLElement {
  const name = nameOf(it, report);
  if (it.ns === undefined) return line(name, it, 'recursive', RECURSIVE_HELP);
  if (!it.atMost) return line(name, it, atLeast(it) + report.time(it.ns));
  // Missing calls make the sum too small and an overlap too large, so with both it is no bound.
  return line(name, it, (it.partial ? '~' : '≤') + report.time(it.ns), OVERLAP_HELP);
}

function list(id: string, all: Neighbour[], last: HTMLElement[], report: Report): HTMLElement {
  const first = [
    ...all.filter(({ ns }) => ns !== undefined).slice(0, MOST_TIMED),
    ...all.filter(({ ns }) => ns === undefined).slice(0, MOST_RECURSIVE),
  ];
  const entries = element('ul', { className: 'neighbours' });
  const fill = (shown: Neighbour[]): void => {
    entries.replaceChildren(...shown.map((it) => entry(it, report)), ...last);
  };
  fill(first);
  if (first.length === all.length) return element('div', { id }, entries);
  const showAll = `Show all ${formatCount(all.length)}`;
  const more = button(showAll, () => {
    const open = more.ariaExpanded !== 'true';
    fill(open ? all : first);
    more.ariaExpanded = String(open);
    more.textContent = open ? 'Show fewer' : showAll;
  });
  more.ariaExpanded = 'false';
  return element('div', { id }, entries, more);
}

function whereMissing({ data, callGraph }: Report): string {
  if (data.narrowedBy.length > 0) return 'not in the tree shown';
  return callGraph.hasOther ? 'summed in (other)' : 'outside the tree';
}

/** Who calls a row's name and whom it calls. Nothing without a tree. */
export function neighbours(item: Item, report: Report): HTMLElement[] {
  if (!report.data.nested && !item.remote) return [];
  const { callers, callees, missing } = report.callGraph.around(item);
  const where = whereMissing(report);
  const lacking = missing
    ? [line(element('span', { className: 'who muted' }, where), missing, '')]
    : [];
  const ofOnePath = item.path ?? (report.viewOf(item) === 'tree' && !item.outside);
  const heading = (text: string): HTMLElement =>
    element('h3', {}, ofOnePath ? `${text}, on all paths of this name` : text);
  const parts = [heading('Callers'), list('callers', callers, lacking, report), heading('Callees')];
  if (callees.length > 0) parts.push(list('callees', callees, [], report));
  if (missing) parts.push(note(`Not known for the ${callsText(missing)} ${where}.`));
  else if (callees.length === 0) parts.push(note('None in this report.'));
  return parts;
}
