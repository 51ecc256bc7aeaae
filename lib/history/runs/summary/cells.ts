// The terminal and the page show the same tables, so this file imports nothing of Node.
import type { Column } from '../../../report/grid';
import { formatCount, formatDuration, plural } from '../../../report/units';
import { addUp } from '../../lists';
import type { Spread } from '../significance';
import { formatChange, formatDate, WHOLE_RUN } from '../wording';
import type { Figures, Summary } from './figures';

const BARS = '▁▂▃▄▅▆▇█';
const MOST_BARS = 16;
/** The bars span at least this part of the largest time, so that mere jitter looks flat. */
const LEAST_SPAN = 0.1;

/** What the trend column means. */
export const TREND_NOTE =
  'Trend: the mean of the later half of the runs against the earlier half, called slower or faster where noise cannot explain it. Dates are UTC.';

/** The columns of `spreadCells`. */
export const SPREAD_COLUMNS: readonly Column[] = [
  { title: 'runs' },
  { title: 'mean' },
  { title: '± sd', priority: 3 },
];

/** The runs, the mean and the deviation. */
export function spreadCells({ runs, mean, stdDev }: Spread): string[] {
  return [formatCount(runs), formatDuration(mean), runs > 1 ? formatDuration(stdDev) : '-'];
}

/** The columns of `overviewCells`. */
export const OVERVIEW_COLUMNS: readonly Column[] = [
  { title: 'experiment' },
  ...SPREAD_COLUMNS,
  { title: 'best', priority: 4 },
  { title: 'best on', left: true, priority: 2 },
  { title: 'worst', priority: 4 },
  { title: 'worst on', left: true, priority: 2 },
];

/** The whole run of one experiment on one machine. `dateLength` can cut the dates to the day. */
export function overviewCells({ experiment, whole }: Summary, dateLength?: number): string[] {
  const extremes = [whole.best, whole.worst].flatMap(({ ns, at }) => [
    formatDuration(ns),
    formatDate(at).slice(0, dateLength),
  ]);
  return [experiment, ...spreadCells(whole.spread), ...extremes];
}

/** Times as bars, oldest first. In a long history a bar is the mean of several runs. */
function sparkline(timesNs: readonly number[]): string {
  const length = Math.min(timesNs.length, MOST_BARS);
  const edge = (bar: number): number => Math.floor((bar * timesNs.length) / length);
  const means = Array.from({ length }, (_, bar) => {
    const some = timesNs.slice(edge(bar), edge(bar + 1));
    return addUp(some) / some.length;
  });
  const [least, most] = [Math.min(...means), Math.max(...means)];
  const span = Math.max(most - least, LEAST_SPAN * most) || 1;
  return means.map((ns) => BARS[Math.round(((ns - least) / span) * (BARS.length - 1))]).join('');
}

/** The columns of `trendCells`. */
export const TREND_COLUMNS: readonly Column[] = [
  { title: 'name' },
  ...SPREAD_COLUMNS,
  { title: 'latest', priority: 2 },
  { title: 'old to new', left: true, priority: 4 },
  { title: 'trend' },
  { title: '', left: true },
];

/** The cells that show how one timer, or the whole run, changed over the runs. */
export function trendCells({ name, spread, timesNs, trend, verdict }: Figures): string[] {
  return [
    name ?? WHOLE_RUN,
    ...spreadCells(spread),
    formatDuration(timesNs.at(-1) ?? 0),
    timesNs.length > 1 ? sparkline(timesNs) : '',
    formatChange(trend),
    verdict ?? '',
  ];
}

/** A caution for a group whose figures span several numbers of ranks. */
export function mixedRanksNote({ scaling, trendRanks }: Summary): string[] {
  const trends = `Trends use those with ${plural(trendRanks, 'rank')}.`;
  return scaling.length > 1 ? [`These runs differ in their number of ranks. ${trends}`] : [];
}
