import { bucketFloor, forEachBucket } from '../../snapshot/model/histogram';
import type { Histogram } from '../../snapshot/model/types';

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
