import { quoted } from '../../../base/text';
import { formatCount, formatDuration, plural } from '../../../report/units';
import { addUp, distinct } from '../../lists';
import { chartsOf } from './charts';
import type { PlotData } from './data';
import type { CycleSeries, Stretch } from './series';
import { smoothSeries } from './smooth';

/** More marks than this would hide the chart behind them. */
const MOST_MARKS = 50;
/** Rows overlap once they add up to this much more than the total. */
const OVERLAP = 1.02;

function ranksOf(stretches: readonly Stretch[]): string[] {
  const counts = distinct(stretches.map((it) => it.ranks)).sort((a, b) => a - b);
  const [least, most] = [counts[0], counts.at(-1)];
  if (least === undefined || most === undefined) return [];
  return [(least < most ? `${formatCount(least)} to ` : '') + plural(most, 'rank')];
}

function labelOf({ restart, ranks }: Stretch): string {
  const words = [restart && 'restart', ranks !== undefined && plural(ranks, 'rank')];
  return words.filter(Boolean).join(', ');
}

function factsOf(series: CycleSeries): string[] {
  const { x, stretches, totalName, totalNs } = series;
  const restarts = stretches.filter((it) => it.restart).length;
  const total = totalName === undefined ? 'the time that the timers cover' : quoted(totalName);
  return [
    plural(x.length, 'cycle'),
    ...ranksOf(stretches),
    ...(restarts > 0 ? [plural(restarts, 'restart')] : []),
    `the total is ${total}: ${formatDuration(addUp(totalNs))}`,
  ];
}

function cyclesAboveTotal({ timers, totalNs }: CycleSeries): number {
  const stacks = ['level', 'other'].map((group) => timers.filter((it) => it.group === group));
  const isAbove = (ns: number, at: number): boolean =>
    stacks.some((stack) => stack.reduce((sum, it) => sum + (it.meanNs[at] ?? 0), 0) > OVERLAP * ns);
  return totalNs.filter(isAbove).length;
}

function warningsOf(series: CycleSeries): string[] {
  const above = cyclesAboveTotal(series);
  const warnings: string[] = [];
  if (above > 0) {
    warnings.push(
      `In ${plural(above, 'cycle')} the stack is above the total: some timers overlap, or ran outside it. Use --match to leave those out.`,
    );
  }
  if (series.omitted > 0) {
    warnings.push(
      `Left out: the smallest ${plural(series.omitted, 'timer')}. Use --match to pick.`,
    );
  }
  return warnings;
}

/** All that the page shows of a log. It smooths `series` in place, over `smooth` cycles. */
export function describeSeries(series: CycleSeries, smooth: number): PlotData {
  // These come first, since smoothing does not quite keep a sum.
  const facts = factsOf(series);
  if (smooth > 1) {
    smoothSeries(series, smooth);
    facts.push(`smoothed over ${plural(smooth, 'cycle')} (Hann window)`);
  }
  const { x, stretches } = series;
  const xOf = (stretch: Stretch): number => x[stretch.index] ?? 0;
  const timers = series.timers.map(({ name, group, meanNs }) => {
    return { name, group, sumNs: addUp(meanNs) };
  });
  const shifts = stretches
    .map((stretch) => ({ x: xOf(stretch), by: xOf(stretch) - stretch.cycle }))
    .filter((shift, at, all) => shift.by !== (all[at - 1]?.by ?? 0));
  const marked = stretches.length > MOST_MARKS ? [] : stretches.slice(1);
  return {
    facts,
    warnings: warningsOf(series),
    domain: [x[0] ?? 0, x.at(-1) ?? 0],
    shifts,
    marks: marked.map((stretch) => ({ x: xOf(stretch), label: labelOf(stretch) })),
    timers,
    charts: chartsOf(series),
  };
}
