import { threadTimes } from '../../../snapshot/model/running';
import { coveredNs, percentOf } from '../../../snapshot/model/share';
import { element } from '../../browser/dom';
import { clocksOf, elapsedNs } from '../../run-facts';
import { formatCount, formatPercent } from '../../units';
import { hottest, type Item } from '../items';
import type { Report } from './report';
import { figureList } from './widgets';

function titleOfHottest(item: Item | undefined): string {
  if (item?.selfRunNs !== undefined) return 'own code ran most';
  return item?.selfNs === undefined ? 'most time' : 'most self time';
}

/** The run in a few figures. */
export function summary(report: Report): HTMLElement {
  const { data, wholeNs, time } = report;
  const withShare = (ns: number): string =>
    wholeNs > 0 ? `${time(ns)} (${formatPercent(percentOf(ns, wholeNs))}%)` : '';
  const several = data.ranks.length > 1;
  const label = data.ranks[0]?.label ?? '';
  const hot = hottest(report.flat.all);
  const threads = threadTimes(data.ranks);
  const figures: [string, string][] = [
    ['wall time', time(elapsedNs(data))],
    [`over ${formatCount(data.ranks.length)} ranks`, several ? time(wholeNs) : ''],
    ['timed', withShare(coveredNs(data))],
    ['untimed', threads ? '' : withShare(wholeNs - coveredNs(data))],
    ['ran in sections', threads ? withShare(threads.timedNs) : ''],
    ['ran outside them', threads ? withShare(threads.untimedNs) : ''],
    ['idle', threads ? withShare(threads.idleNs) : ''],
    [titleOfHottest(hot), hot?.hidden ? '' : (hot?.name ?? '')],
    ['rank', several || label === 'main' ? '' : label],
    ['measured by', clocksOf(data.ranks, false)],
    ['taken', data.takenAt.replace(/T(\d\d:\d\d).*Z$/, ' $1 UTC')],
    ['narrowed by', data.narrowedBy.join('; ')],
  ];
  const list = figureList(figures.filter(([, value]) => value !== ''));
  return element('section', { id: 'summary', className: 'card', ariaLabel: 'Summary' }, list);
}

/** What the figures clearly show, if anything. */
export function findings({ data }: Report): HTMLElement[] {
  if (data.findings.length === 0) return [];
  const list = element('ul', {}, ...data.findings.map((text) => element('li', {}, text)));
  return [element('section', { id: 'findings', className: 'card', ariaLabel: 'Findings' }, list)];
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
