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
  if (read > 0) throw badFile(path, 'no cycle fits --from and --to; widen or drop them');
  throw badFile(path, 'it holds no cycles; give a file that a CycleLog has written to');
}

/** Reads a log, a cycle at a time, into what its page shows. */
export function plotData(path: string, options: PlotOptions, reading: Reading): PlotData {
  const { smooth = 1, match } = options;
  const series = collectSeries(chosenCycles(path, options, reading), nameFilter(match ?? []));
  if (series.timers.length === 0) {
    if (match) throw badFile(path, 'no timer fits --match; drop it to see all the names');
    throw badFile(
      path,
      "nothing was timed in its cycles; wrap the work of each in time('name', fn)",
    );
  }
  return describeSeries(series, smooth);
}

/** The page of a cycle log. */
export function plotPage(title: string, data: PlotData): string {
  return renderPage(title, require('./browser/bundle') as PageBundle, data);
}
