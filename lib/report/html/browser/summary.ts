import { coveredNs, percentOf } from '../../../snapshot/model/share';
import { element } from '../../browser/dom';
import { clocksOf, elapsedNs } from '../../run-facts';
import { formatCount, formatPercent } from '../../units';
import { hottest } from '../items';
import type { Report } from './report';
import { figureList } from './widgets';

/** The run in a few figures. */
export function summary(report: Report): HTMLElement {
  const { data, wholeNs, time } = report;
  const withShare = (ns: number): string =>
    wholeNs > 0 ? `${time(ns)} (${formatPercent(percentOf(ns, wholeNs))}%)` : '';
  const several = data.ranks.length > 1;
  const label = data.ranks[0]?.label ?? '';
  const hot = hottest(report.flat.all);
  const figures: [string, string][] = [
    ['wall time', time(elapsedNs(data))],
    [`over ${formatCount(data.ranks.length)} ranks`, several ? time(wholeNs) : ''],
    ['timed', withShare(coveredNs(data))],
    ['untimed', withShare(wholeNs - coveredNs(data))],
    [
      hot?.selfNs === undefined ? 'most time' : 'most self time',
      hot?.hidden ? '' : (hot?.name ?? ''),
    ],
    ['rank', several || label === 'main' ? '' : label],
    ['measured by', clocksOf(data.ranks, false)],
    ['taken', data.takenAt.replace(/T(\d\d:\d\d).*Z$/, ' $1 UTC')],
    ['narrowed by', data.narrowedBy.join('; ')],
  ];
  const list = figureList(figures.filter(([, value]) => value !== ''));
  return element('section', { id: 'summary', className: 'card', ariaLabel: 'Summary' }, list);
}

/** The snapshot's warnings, if it has any. */
export function warnings({ data }: Report): HTMLElement[] {
  if (data.warnings.length === 0) return [];
  const list = element('ul', { tabIndex: 0 });
  for (const text of data.warnings) {
    list.append(element('li', {}, element('strong', {}, 'Warning: '), text));
  }
  return [element('section', { id: 'warnings', className: 'card', ariaLabel: 'Warnings' }, list)];
}
