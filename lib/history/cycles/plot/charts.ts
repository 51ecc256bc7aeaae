import type { Chart, Trace } from './data';
import type { CycleSeries, TimerSeries } from './series';
import { bucketsOf, extremes, thinLine, thinStack, type Bucket } from './thin';

/** A timer's figure in each cycle; NaN where it has none. */
type Measure = (timer: TimerSeries, totalNs: Float64Array) => Float64Array;

interface ChartSpec extends Omit<Chart, 'panels'> {
  value: Measure;
  band?: [Measure, Measure];
  /** Which timers the chart shows; by default all. */
  appliesTo?: (timer: TimerSeries) => boolean;
}

/** About one for each pixel across a chart. */
const MOST_BUCKETS = 800;
/** The most buckets for all timers together. Each adds about 400 bytes to the page. */
const BUCKET_BUDGET = 17_000;

function ratio(above: Float64Array, below: Float64Array, scale: number, none = NaN): Float64Array {
  const ratios = new Float64Array(above.length);
  for (let at = 0; at < ratios.length; at++) {
    const divisor = below[at] ?? 0;
    ratios[at] = divisor > 0 ? (scale * (above[at] ?? 0)) / divisor : none;
  }
  return ratios;
}

const shareOf =
  (figure: 'meanNs' | 'minNs' | 'maxNs', none?: number): Measure =>
  (timer, totalNs) =>
    ratio(timer[figure], totalNs, 100, none);

const gapOf = ({ minNs, maxNs }: TimerSeries): Float64Array =>
  maxNs.map((ns, at) => Math.max(0, ns - (minNs[at] ?? 0)));

const counts = (timer: TimerSeries): boolean => timer.operations.some((count) => count > 0);

const CHART_SPECS: readonly ChartSpec[] = [
  {
    id: 'time',
    title: 'Mean time, min to max',
    unit: 'time',
    stacked: false,
    value: (timer) => timer.meanNs,
    band: [(timer) => timer.minNs, (timer) => timer.maxNs],
  },
  {
    id: 'share',
    title: 'Share of the total, min to max',
    unit: 'percent',
    stacked: false,
    value: shareOf('meanNs'),
    band: [shareOf('minNs'), shareOf('maxNs')],
    appliesTo: (timer) => timer.group !== 'total',
  },
  {
    id: 'stacked-time',
    title: 'Stacked times',
    unit: 'time',
    stacked: true,
    value: (timer) => timer.meanNs,
  },
  {
    id: 'stacked-share',
    title: 'Stacked shares of the total',
    unit: 'percent',
    stacked: true,
    value: shareOf('meanNs', 0),
  },
  {
    id: 'operations',
    title: 'Stacked operations',
    unit: 'amount',
    stacked: true,
    value: (timer) => timer.operations,
    appliesTo: counts,
  },
  {
    id: 'rate',
    title: 'Operations per rank per second',
    unit: 'amount',
    stacked: false,
    value: (timer) => ratio(timer.perRank, timer.meanNs, 1e9),
    appliesTo: counts,
  },
  { id: 'imbalance', title: 'Imbalance: max − min', unit: 'time', stacked: false, value: gapOf },
  {
    id: 'relative-imbalance',
    title: 'Imbalance ÷ mean',
    unit: 'ratio',
    stacked: false,
    value: (timer) => ratio(gapOf(timer), timer.meanNs, 1),
  },
];

/**
 * The values at `indexes`, rounded to five digits. The page shows three, so five keep its sums
 * right and the page small.
 */
function pick(values: Float64Array, indexes: readonly number[]): (number | null)[] {
  return indexes.map((at) => {
    const value = values[at] ?? NaN;
    return Number.isFinite(value) ? Number(value.toPrecision(5)) : null;
  });
}

function tracesOf(
  spec: ChartSpec,
  timers: readonly TimerSeries[],
  series: CycleSeries,
  buckets: readonly Bucket[],
): Trace[] {
  const xOf = (indexes: readonly number[]): number[] => indexes.map((at) => series.x[at] ?? 0);
  const measured = timers.map((timer) => ({ timer, values: spec.value(timer, series.totalNs) }));
  const layers = measured.filter(({ timer }) => spec.stacked && timer.group !== 'total');
  const columns = layers.map(({ values }) => values);
  const shared = layers.length > 0 ? thinStack(columns, buckets) : [];
  return measured.map(({ timer, values }) => {
    const kept = columns.includes(values) ? shared : thinLine(values, buckets);
    const trace = { timer: series.timers.indexOf(timer), x: xOf(kept), y: pick(values, kept) };
    const [low, high] = spec.band?.map((measure) => measure(timer, series.totalNs)) ?? [];
    if (!low || !high) return trace;
    const lows = buckets.map((bucket) => extremes(low, bucket)[0]);
    const highs = buckets.map((bucket) => extremes(high, bucket)[1]);
    return { ...trace, band: { x: xOf(highs), low: pick(low, lows), high: pick(high, highs) } };
  });
}

/** The eight charts of a log, thinned to what a screen can show. */
export function chartsOf(series: CycleSeries): Chart[] {
  const most = Math.min(MOST_BUCKETS, Math.floor(BUCKET_BUDGET / series.timers.length));
  const buckets = bucketsOf(series.x.length, most);
  return CHART_SPECS.map((spec) => {
    const { id, title, unit, stacked, appliesTo = () => true } = spec;
    const applicable = series.timers.filter(appliesTo);
    const groups = (['level', 'other'] as const).filter((group) =>
      applicable.some((timer) => timer.group === group),
    );
    if (groups.length === 0 && applicable.length > 0) groups.push('other');
    const panels = groups.map((group) => {
      const timers = applicable.filter((timer) => timer.group === group || timer.group === 'total');
      return { group, traces: tracesOf(spec, timers, series, buckets) };
    });
    return { id, title, unit, stacked, panels };
  });
}
