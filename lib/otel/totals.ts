// The figures of a name that only grow until a clear.
import { BOUNDS } from '../report/formats/prometheus';
import { bucketFloor } from '../snapshot/model/histogram';
import type { Histogram, Timer } from '../snapshot/model/types';

const SUMS = ['count', 'totalNs', 'failed', 'selfNs', 'runNs', 'selfRunNs'] as const;

export interface Totals extends Pick<Timer, (typeof SUMS)[number]> {
  /** The samples up to and including each of `BOUNDS_SECONDS`, then those above the last. */
  buckets?: number[];
}

/** Those of the Prometheus format, which lie on edges of tickwatch's buckets. */
export const BOUNDS_SECONDS = BOUNDS.map(({ bucket }) => bucketFloor(bucket) / 1e9);

function bucketsOf(histogram: Histogram): number[] {
  let at = 0;
  const takeBelow = (bucket: number): number => {
    let count = 0;
    for (; (histogram[at] ?? Infinity) < bucket; at += 2) count += histogram[at + 1] ?? 0;
    return count;
  };
  return [...BOUNDS.map(({ bucket }) => takeBelow(bucket)), takeBelow(Infinity)];
}

export function totalsOf(row: Timer): Totals {
  const { count, totalNs, failed, selfNs, runNs, selfRunNs, histogram } = row;
  const buckets = histogram && bucketsOf(histogram);
  return { count, totalNs, failed, selfNs, runNs, selfRunNs, buckets };
}

/** What `later` has beyond `earlier`. A figure that `later` lacks stays out. */
export function subtractTotals(later: Totals, earlier: Totals): Totals {
  const buckets = later.buckets?.map((count, at) => count - (earlier.buckets?.[at] ?? 0));
  const rest = { ...later, buckets };
  for (const key of SUMS) {
    const figure = later[key];
    if (figure !== undefined) rest[key] = figure - (earlier[key] ?? 0);
  }
  return rest;
}

/** Whether any figure that both have is lower in `later`. */
export function hasFallen(later: Totals, earlier: Totals): boolean {
  return (
    SUMS.some((key) => (later[key] ?? Infinity) < (earlier[key] ?? 0)) ||
    (later.buckets ?? []).some((count, at) => count < (earlier.buckets?.[at] ?? 0))
  );
}
