import { bucketFloor, forEachBucket } from '../../snapshot/model/histogram';
import type { Histogram } from '../../snapshot/model/types';

/** The most bars of a histogram on the page. */
export const MOST_BINS = 36;

/** The samples above `fromNs`, up to and including `toNs`. */
export interface Bin {
  fromNs: number;
  toNs: number;
  count: number;
}

/**
 * Joins buckets into at most `most` bins of about equal width on a log axis, and leaves out the
 * empty ones. No bucket is split, so the counts are exact. Zero has no place on that axis, so
 * samples of no time are counted apart.
 */
export function binsOf(histogram: Histogram, most: number): { bins: Bin[]; zeros: number } {
  const filled: { bucket: number; count: number }[] = [];
  let zeros = 0;
  forEachBucket(histogram, (bucket, count) => {
    if (bucketFloor(bucket) === 0) zeros += count;
    else filled.push({ bucket, count });
  });
  const [first, last] = [filled[0]?.bucket ?? 0, filled.at(-1)?.bucket ?? 0];
  const logOf = (bucket: number): number => Math.log(bucketFloor(bucket));
  const step = (logOf(last + 1) - logOf(first)) / most;
  const binOf = (bucket: number): number => Math.floor((logOf(bucket) - logOf(first)) / step);

  const bins: Bin[] = [];
  let end = first;
  for (const { bucket, count } of filled) {
    const open = bins.at(-1);
    if (open && bucket < end) {
      open.count += count;
      continue;
    }
    let start = bucket;
    while (start > first && binOf(start - 1) === binOf(bucket)) start--;
    for (end = bucket + 1; end <= last && binOf(end) === binOf(bucket);) end++;
    bins.push({ fromNs: bucketFloor(start), toNs: bucketFloor(end), count });
  }
  return { bins, zeros };
}

/**
 * A histogram with the same bins and one bucket for each. Whole histograms would be most of a large
 * page. The first and the last bucket stay, because they set the bins' bounds.
 */
export function thinned(histogram: Histogram): Histogram {
  if (histogram.length <= 2 * MOST_BINS) return histogram;
  const { bins } = binsOf(histogram, MOST_BINS);
  const kept: Histogram = [];
  const filled = bins.map((): number[] => []);
  let at = 0;
  forEachBucket(histogram, (bucket, count) => {
    const floorNs = bucketFloor(bucket);
    if (floorNs >= (bins[at]?.toNs ?? Infinity)) at++;
    if (floorNs === 0) kept.push(bucket, count);
    else filled[at]?.push(bucket);
  });
  filled.forEach((buckets, place) => {
    // Another engine's logarithm could round a bucket at the edge into the next bin.
    const inner = place === filled.length - 1 ? -1 : buckets.length >> 1;
    kept.push(buckets.at(place === 0 ? 0 : inner) ?? 0, bins[place]?.count ?? 0);
  });
  return kept;
}
