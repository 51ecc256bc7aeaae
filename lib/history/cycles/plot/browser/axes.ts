import * as Plot from '@observablehq/plot';
import { formatAmount, formatCount, formatDuration, formatNumber } from '../../../../report/units';
import { tickOf } from '../../../browser/panel';
import type { Chart, PlotData } from '../data';

/** How each kind of figure is written. */
export const FORMATS: Record<Chart['unit'], (value: number) => string> = {
  time: (ns) => formatDuration(ns),
  percent: (percent) => `${formatNumber(percent)}%`,
  amount: formatAmount,
  ratio: formatNumber,
};

/** With more marks than this, their labels would collide. */
const MOST_LABELS = 4;

/** The number that the cycle at `x` has in the file. */
export function cycleAt({ shifts }: PlotData, x: number): string {
  return formatCount(x - (shifts.findLast((shift) => shift.x <= x)?.by ?? 0));
}

/** The cycle axis. A lone cycle stands in the middle. */
export function cycleScale(data: PlotData): Plot.ScaleOptions {
  const [first, last] = data.domain;
  const few = Array.from({ length: Math.min(last - first + 1, 9) }, (_, at) => first + at);
  return {
    type: 'linear',
    domain: first < last ? data.domain : [first - 1, last + 1],
    ticks: few.length < 9 ? few : 6,
    tickFormat: (x: number) => cycleAt(data, x),
    label: 'cycle',
    labelAnchor: 'center',
    labelArrow: 'none',
  };
}

/** The axis of the figures, from `least` to `most`. Where `least` is above 0, it is logarithmic. */
export function valueScale(unit: Chart['unit'], least: number, most: number): Plot.ScaleOptions {
  const tickFormat = (value: number): string => (value > 0 ? tickOf(FORMATS[unit](value)) : '0');
  const common = { grid: true, label: null, tickFormat };
  if (least === 0) return { ...common, domain: [0, most || 1], nice: 10, ticks: 5 };
  const low = Math.floor(Math.log10(least));
  const powers = Math.max(1, Math.ceil(Math.log10(most)) - low);
  const ticks = Array.from({ length: powers + 1 }, (_, at) => 10 ** (low + at));
  return { ...common, type: 'log', domain: [10 ** low, 10 ** (low + powers)], ticks };
}

/** A line at each restart, and at each change in the number of ranks. */
export function restartMarks({ marks, domain }: PlotData): Plot.Markish[] {
  const rules = Plot.ruleX(marks, { x: 'x', strokeOpacity: 0.5, strokeDasharray: '2 3' });
  if (marks.length > MOST_LABELS) return [rules];
  const labels = marks.map(({ x, label }) => {
    const textAnchor = x > (domain[0] + 3 * domain[1]) / 4 ? 'end' : 'middle';
    return Plot.text([label], { x, frameAnchor: 'top', dy: -14, textAnchor, fillOpacity: 0.7 });
  });
  return [rules, labels];
}
