import { csvLine, type CsvCell } from '../../../report/csv-line';
import type { Figures, Summary } from './figures';

const COLUMNS: Record<string, (figures: Figures, summary: Summary) => CsvCell> = {
  machine: (_, summary) => summary.machine,
  experiment: (_, summary) => summary.experiment,
  timer: (figures) => figures.name,
  runs: ({ spread }) => spread.runs,
  meanNs: ({ spread }) => spread.mean,
  stdDevNs: ({ spread }) => (spread.runs > 1 ? spread.stdDev : undefined),
  bestNs: ({ best }) => best.ns,
  bestDate: ({ best }) => new Date(best.at).toISOString(),
  worstNs: ({ worst }) => worst.ns,
  worstDate: ({ worst }) => new Date(worst.at).toISOString(),
  latestNs: (figures) => figures.timesNs.at(-1),
  trendPercent: (figures) => figures.trend,
  verdict: (figures) => figures.verdict,
};

/** A row for the whole run of each group, with no timer named, and then one for each timer. */
export function historyCsv(summaries: readonly Summary[]): string {
  const rows = summaries.flatMap((summary) =>
    [summary.whole, ...summary.timers].map((figures) =>
      Object.values(COLUMNS).map((cell) => cell(figures, summary)),
    ),
  );
  return [Object.keys(COLUMNS), ...rows].map(csvLine).join('');
}
