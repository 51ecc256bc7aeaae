// What two snapshots tell of the shortest and the longest of the samples between them.
import { bucketFloor, sampleCount } from '../model/histogram';
import type { Bound, Histogram, Timer } from '../model/types';

export type Extremes = Pick<Timer, 'count' | 'minNs' | 'maxNs'>;

/** The sum of some samples, and how far rounding may have moved it. */
export interface Total {
  ns: number;
  errorNs: number;
}

/** Where a figure is known to lie. */
interface Range {
  low: number;
  high: number;
}

/** Where a total is rounded, a figure is exact if it is known to within this part of itself. */
export const ROUNDING = 1e-9;

const middleOf = ({ low, high }: Range): number => low + (high - low) / 2;

function narrow(range: Range, low: number, high: number): void {
  range.low = Math.min(Math.max(range.low, low), range.high);
  range.high = Math.max(Math.min(range.high, high), range.low);
}

function narrowToBucket(range: Range, bucket = 0): void {
  narrow(range, bucketFloor(bucket), bucketFloor(bucket + 1));
}

/** The other samples lie between the extremes, and all of them add up to the total. */
function narrowToTotal(min: Range, max: Range, count: number, { ns, errorNs }: Total): void {
  const [least, most, others] = [ns - errorNs, ns + errorNs, count - 1];
  narrow(min, least - others * max.high, most / count);
  narrow(max, least / count, most - others * min.low);
  if (others === 0) return;
  narrow(min, 0, (most - max.low) / others);
  narrow(max, (least - min.high) / others, Infinity);
}

/** Whether `later` can hold the samples of `earlier`, by their count and their extremes. */
export function canHold(later: Extremes, earlier: Extremes): boolean {
  if (earlier.count === 0) return true;
  return (
    later.count >= earlier.count && later.minNs <= earlier.minNs && later.maxNs >= earlier.maxNs
  );
}

/** Whether the extreme of `later` is known to be one of the samples that it has gained. */
export function isNewExtreme(key: 'minNs' | 'maxNs', later: Extremes, earlier: Extremes): boolean {
  if (earlier.count === 0) return true;
  return key === 'minNs' ? later.minNs < earlier.minNs : later.maxNs > earlier.maxNs;
}

/** The extremes of the samples that `later` has gained. `histogram` and `total` are of those. */
export function extremesBetween(
  later: Extremes,
  earlier: Extremes,
  histogram: Histogram,
  total?: Total,
): Extremes & { bounds: Bound[] } {
  const count = later.count - earlier.count;
  const bounds: Bound[] = [];
  if (count === 0) return { count, minNs: 0, maxNs: 0, bounds };
  const min = { low: later.minNs, high: later.maxNs };
  const max = { low: later.minNs, high: later.maxNs };
  if (isNewExtreme('minNs', later, earlier)) min.high = min.low;
  if (isNewExtreme('maxNs', later, earlier)) max.low = max.high;
  if (sampleCount(histogram) === count) {
    narrowToBucket(min, histogram[0]);
    narrowToBucket(max, histogram.at(-2));
  }
  if (total) narrowToTotal(min, max, count, total);
  if (count === 1) {
    narrow(min, max.low, max.high);
    narrow(max, min.low, min.high);
  }
  const isKnown = ({ low, high }: Range): boolean =>
    high - low <= (total?.errorNs ? ROUNDING * high : 0);
  if (!isKnown(max)) bounds.push('maxNs');
  if (!isKnown(min)) bounds.push('minNs');
  let maxNs = isKnown(max) && max.high < later.maxNs ? middleOf(max) : max.high;
  // The room that was left for rounding must not make one sample longer than all of them.
  if (total && maxNs <= total.ns * (1 + ROUNDING)) maxNs = Math.min(maxNs, total.ns);
  const minNs = isKnown(min) && min.low > later.minNs ? middleOf(min) : min.low;
  const isOne = count === 1 && bounds.length === 0;
  return { count, minNs: isOne ? maxNs : Math.min(minNs, maxNs), maxNs, bounds };
}
