import { isBound } from './bounds';
import type { Histogram, Timer } from './types';

/** How many samples there are, and their extremes. */
type Samples = Pick<Timer, 'count' | 'minNs' | 'maxNs' | 'bounds'>;

/** The bucket of zero, which is the first. */
export const ZERO_BUCKET = -65473;
/** The bucket of the largest number. */
export const LAST_BUCKET = 65535;
const BUCKETS_PER_OCTAVE = 64;
/** Below this bucket lie only zero and the subnormal numbers. */
const FIRST_NORMAL_BUCKET = -1022 * BUCKETS_PER_OCTAVE;

/**
 * A bucket's exclusive lower bound. Its inclusive upper bound is the lower bound of the next
 * bucket.
 */
export function bucketFloor(bucket: number): number {
  if (bucket < FIRST_NORMAL_BUCKET) return 0;
  const octave = Math.floor(bucket / BUCKETS_PER_OCTAVE);
  return 2 ** octave * (1 + (bucket - octave * BUCKETS_PER_OCTAVE) / BUCKETS_PER_OCTAVE);
}

/** Calls `visit` for each bucket, smallest first. */
export function forEachBucket(
  histogram: Histogram,
  visit: (bucket: number, count: number) => void,
): void {
  for (let i = 0; i < histogram.length; i += 2) visit(histogram[i] ?? 0, histogram[i + 1] ?? 0);
}

/** How many samples a histogram holds. */
export function sampleCount(histogram: Histogram): number {
  let total = 0;
  for (let i = 1; i < histogram.length; i += 2) total += histogram[i] ?? 0;
  return total;
}

/**
 * The nearest-rank percentile, `p` from 0 to 100: the middle of the bucket that holds that rank,
 * which is within 0.79% of the sample. `of` gives the extremes of `of.count` samples.
 */
export function percentile(histogram: Histogram, p: number, of: Samples): number {
  const total = sampleCount(histogram);
  if (total === 0) return 0;
  // The factor keeps a product such as 16.1 × 1000 / 100 from being rounded up past its rank.
  const rank = Math.max(1, Math.ceil(((p * total) / 100) * (1 - 2 * Number.EPSILON)));
  if (total === of.count && rank === 1 && !isBound(of, 'minNs')) return of.minNs;
  if (total === of.count && rank === total && !isBound(of, 'maxNs')) return of.maxNs;
  let at = 0;
  for (let seen = histogram[1] ?? 0; seen < rank; seen += histogram[at + 1] ?? Infinity) at += 2;
  const bucket = histogram[at] ?? 0;
  const middle = (bucketFloor(bucket) + bucketFloor(bucket + 1)) / 2;
  return Math.min(Math.max(middle, of.minNs), of.maxNs);
}

/** The three percentiles that a timer carries. */
export function percentileFields(
  histogram: Histogram,
  of: Samples,
): { p50Ns: number; p90Ns: number; p99Ns: number; histogram: Histogram } {
  return {
    p50Ns: percentile(histogram, 50, of),
    p90Ns: percentile(histogram, 90, of),
    p99Ns: percentile(histogram, 99, of),
    histogram,
  };
}
