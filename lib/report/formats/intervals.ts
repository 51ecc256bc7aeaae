import { percentOf, summedWallNs } from '../../snapshot/model/share';
import type { Interval, Snapshot } from '../../snapshot/model/types';
import { hiddenName } from '../../snapshot/select/hidden';
import { arrange, selectTimers } from '../../snapshot/select/rows';
import { boundSign, ONLY_BOUNDS } from '../bound-signs';
import { grid, type Column, type GridRow } from '../grid';
import type { Layout } from '../options';
import { frame } from '../text/frame';
import { formatCount, formatDuration, formatPercent } from '../units';

const COLUMNS: Column[] = [
  { title: 'name' },
  { title: 'expected', priority: 7 },
  { title: 'intervals', priority: 4 },
  { title: 'min', priority: 2, note: ONLY_BOUNDS },
  { title: 'median', priority: 6 },
  { title: 'max', priority: 5, note: ONLY_BOUNDS },
  { title: 'within', priority: 1 },
  { title: '% within' },
  { title: 'shorter', priority: 3 },
  { title: 'longer', priority: 3 },
];

function cellsOf(interval: Interval, layout: Layout): string[] {
  const { count, within, expectedNs, minNs, p50Ns } = interval;
  const measured = (ns: number): string => (count > 0 ? formatDuration(ns, layout) : '-');
  const percent = percentOf(within, count);
  return [
    // A merge gives 0 where its parts expected different intervals.
    expectedNs > 0 ? formatDuration(expectedNs, layout) : '-',
    formatCount(count),
    boundSign(interval, 'minNs', layout.ascii) + measured(minNs),
    // It gives 0 too for the median of parts that have no histogram.
    p50Ns === 0 && minNs > 0 ? '-' : measured(p50Ns),
    boundSign(interval, 'maxNs', layout.ascii) + measured(interval.maxNs),
    formatCount(within),
    // Never round up to 100% if any interval was outside the tolerance.
    formatPercent(percent !== undefined && within < count ? Math.min(percent, 99.9) : percent),
    formatCount(interval.shorter),
    formatCount(interval.longer),
  ];
}

/** The time from each start to the next, for the stopwatches that expect a certain interval. */
export function render(snapshot: Snapshot, layout: Layout): string {
  const all = selectTimers(snapshot, { ...layout, top: undefined, threshold: undefined });
  const { shown, hidden } = arrange(
    all.filter((row) => row.interval),
    layout,
    summedWallNs(snapshot),
  );
  const rows = shown.flatMap(({ name, interval }): GridRow[] =>
    interval ? [{ cells: [name, ...cellsOf(interval, layout)] }] : [],
  );
  if (hidden.length > 0) rows.push({ cells: [hiddenName(hidden.length)], tone: 'dim' });
  const expectsAny = snapshot.timers.some((row) => row.interval);
  const notes = new Set([
    'Intervals run from start to start. within: at most 2% off the expected.',
  ]);
  if (shown.some((row) => row.interval?.bounds?.length)) notes.add(ONLY_BOUNDS);
  return frame(snapshot, layout, {
    lines: rows.length > 0 ? grid(COLUMNS, rows, layout, notes) : [],
    whenEmpty: expectsAny
      ? undefined
      : 'No stopwatch has the option expectedIntervalNs. Give it to one, and record again.',
    notes,
  });
}
