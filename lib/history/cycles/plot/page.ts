import { nameFilter } from '../../../base/patterns';
import { renderPage, type PageBundle } from '../../../report/page';
import { badFile } from '../../../snapshot/read/bad-file';
import type { Reading } from '../../files/reading';
import { streamCycles, type LoggedCycle } from '../parser';
import type { PlotData } from './data';
import { describeSeries } from './describe';
import { collectSeries } from './series';

/** What to plot of a log. */
export interface PlotOptions {
  /** The width of the Hann window, in cycles. */
  smooth?: number;
  /** The first cycle. */
  from?: number;
  /** The last cycle. */
  to?: number;
  /** Name patterns. */
  match?: readonly string[];
}

function* chosenCycles(
  path: string,
  { from = 0, to = Infinity }: PlotOptions,
  reading: Reading,
): Generator<LoggedCycle> {
  let [read, chosen] = [0, 0];
  for (const cycle of streamCycles(path, reading)) {
    read++;
    if (cycle.cycle < from || cycle.cycle > to) continue;
    chosen++;
    yield cycle;
  }
  if (chosen > 0) return;
  throw badFile(path, read > 0 ? 'no cycle fits --from and --to' : 'it holds no cycles');
}

/** Reads a log, a cycle at a time, into what its page shows. */
export function plotData(path: string, options: PlotOptions, reading: Reading): PlotData {
  const { smooth = 1, match } = options;
  const series = collectSeries(chosenCycles(path, options, reading), nameFilter(match ?? []));
  if (series.timers.length === 0) {
    throw badFile(path, match ? 'no timer fits --match' : 'nothing was timed in its cycles');
  }
  return describeSeries(series, smooth);
}

/** The page of a cycle log. */
export function plotPage(title: string, data: PlotData): string {
  return renderPage(title, require('./browser/bundle') as PageBundle, data);
}
