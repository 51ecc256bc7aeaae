import { grid } from '../../../report/grid';
import type { Screen } from '../../../report/options';
import { formatCount, formatNumber } from '../../../report/units';
import { groupBy } from '../../../snapshot/model/grouping';
import { paragraphs, prose } from '../prose';
import * as cells from './cells';
import type { Summary } from './figures';

const TONES = { slower: 'red', faster: 'green' } as const;
/** On a narrower screen, dates lose their time of day so that they can stay. */
const WIDE_SCREEN = 110;
const DAY_LENGTH = 10;

function scalingOf(summary: Summary, screen: Screen): string[] {
  const [fewest, next] = summary.scaling;
  if (!fewest || !next) return [];
  const rows = summary.scaling.map(({ ranks, spread }) => {
    const ratio = fewest.spread.mean / spread.mean;
    const speedUp = Number.isFinite(ratio) ? `${formatNumber(ratio)}×` : '-';
    return { cells: [formatCount(ranks), ...cells.spreadCells(spread), speedUp] };
  });
  const columns = [{ title: 'ranks' }, ...cells.SPREAD_COLUMNS, { title: 'speed-up' }];
  const note = cells.mixedRanksNote(summary).flatMap((text) => prose(text, screen, 'yellow'));
  return [...note, ...grid(columns, rows, screen)];
}

function trendsOf(summary: Summary, screen: Screen): string[] {
  const rows = [summary.whole, ...summary.timers].map((figures) => ({
    cells: cells.trendCells(figures),
    tone: figures.verdict && TONES[figures.verdict],
  }));
  const heading = prose(`${summary.experiment} on ${summary.machine}`, screen, 'bold');
  return [...heading, ...grid(cells.TREND_COLUMNS, rows, screen)];
}

/** For a terminal or a log: each machine's experiments, then the trends of each. */
export function historyTable(summaries: readonly Summary[], screen: Screen): string {
  const dateLength = screen.width < WIDE_SCREEN ? DAY_LENGTH : undefined;
  const machines = groupBy(summaries, (summary) => summary.machine);
  const overviews = Array.from(machines, ([machine, some]) => {
    const rows = some.map((summary) => ({ cells: cells.overviewCells(summary, dateLength) }));
    const heading = prose(`machine ${machine}`, screen, 'bold');
    return [...heading, ...grid(cells.OVERVIEW_COLUMNS, rows, screen)];
  });
  const details = summaries.flatMap((it) => [trendsOf(it, screen), scalingOf(it, screen)]);
  return paragraphs([...overviews, ...details, prose(cells.TREND_NOTE, screen, 'dim')]);
}
