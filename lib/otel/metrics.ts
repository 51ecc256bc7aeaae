// The metrics, in the SDK's data model. Their names, units and attribute are kept for good.
import type { DataPoint, Histogram, MetricData } from '@opentelemetry/sdk-metrics';
import type { Collection, Series } from './series';
import { BOUNDS_SECONDS, type Totals } from './totals';

// The values of the SDK's enums. Only its types are imported, so no copy of it has to be found.
/* eslint-disable @typescript-eslint/no-unsafe-enum-assignment -- tsc checks these numbers. */
const [HISTOGRAM, GAUGE, SUM] = [0, 2, 3] as const;
const [INT, DOUBLE] = [0, 1] as const;
const CUMULATIVE = 1;

const COUNTER = { dataPointType: SUM, isMonotonic: true } as const;
const UP_DOWN_COUNTER = { dataPointType: SUM, isMonotonic: false } as const;

type Metric = (collection: Collection) => MetricData;
type Value<T> = (series: Series) => T | undefined;

const timeOf = (ms: number): [number, number] => [Math.floor(ms / 1e3), (ms % 1e3) * 1e6];
const seconds = (ns: number | undefined): number | undefined => ns && ns / 1e9;

/** A point for each name that has the figure. */
function pointsOf<T>({ series, endMs }: Collection, valueOf: Value<T>): DataPoint<T>[] {
  const points: DataPoint<T>[] = [];
  for (const [name, one] of series) {
    const value = valueOf(one);
    if (value === undefined) continue;
    const attributes = { 'tickwatch.name': name };
    points.push({ startTime: timeOf(one.startMs), endTime: timeOf(endMs), attributes, value });
  }
  return points;
}

function described(
  name: string,
  unit: string,
  description: string,
): Pick<MetricData, 'descriptor' | 'aggregationTemporality'> {
  const valueType = unit === 's' ? DOUBLE : INT;
  return { descriptor: { name, unit, description, valueType }, aggregationTemporality: CUMULATIVE };
}

function numbers(
  name: string,
  type: typeof COUNTER | typeof UP_DOWN_COUNTER | { dataPointType: typeof GAUGE },
  unit: string,
  description: string,
  valueOf: Value<number>,
): Metric {
  return (collection) => ({
    ...described(name, unit, description),
    ...type,
    dataPoints: pointsOf(collection, valueOf),
  });
}

/** A name without percentiles has no point: a lone bucket would skew quantiles over several names. */
function histogramOf({ totals }: Series): Histogram | undefined {
  if (totals.buckets === undefined) return undefined;
  const count = totals.buckets.reduce((sum, part) => sum + part, 0);
  // Copies, since the next collection is compared with these totals.
  const buckets = { boundaries: [...BOUNDS_SECONDS], counts: [...totals.buckets] };
  // Where the buckets hold only some of the calls, the sum of just those is not known.
  return count === totals.count
    ? { buckets, count, sum: totals.totalNs / 1e9 }
    : { buckets, count };
}

const durations: Metric = (collection) => ({
  ...described('tickwatch.call.duration', 's', 'Time of the calls made with percentiles enabled.'),
  dataPointType: HISTOGRAM,
  dataPoints: pointsOf(collection, histogramOf),
});

const calls = (name: string, description: string, key: 'count' | 'failed'): Metric =>
  numbers(name, COUNTER, '{call}', description, ({ totals }) => totals[key]);

const time = (
  name: string,
  description: string,
  key: Extract<keyof Totals, `${string}Ns`>,
): Metric => numbers(name, COUNTER, 's', description, ({ totals }) => seconds(totals[key]));

const METRICS: readonly Metric[] = [
  calls('tickwatch.calls', 'Finished calls.', 'count'),
  calls('tickwatch.failed_calls', 'Finished calls that threw or rejected.', 'failed'),
  time('tickwatch.call.time', 'Summed time of the finished calls.', 'totalNs'),
  durations,
  numbers(
    'tickwatch.call.open',
    UP_DOWN_COUNTER,
    '{call}',
    'Calls open now.',
    ({ row }) => row.open,
  ),
  time('tickwatch.self.time', 'Time of calls with no child open.', 'selfNs'),
  time('tickwatch.run.time', 'Time in which calls or their children had the thread.', 'runNs'),
  time('tickwatch.self_run.time', 'Time in which calls themselves had the thread.', 'selfRunNs'),
  numbers(
    'tickwatch.partial',
    { dataPointType: GAUGE },
    '',
    '1 if the function stopped being timed, so that its figures lack calls.',
    ({ row }) => (row.partial ? 1 : undefined),
  ),
];

/** The metrics that have any points. */
export function metricsOf(collection: Collection): MetricData[] {
  return METRICS.map((metric) => metric(collection)).filter((it) => it.dataPoints.length > 0);
}
