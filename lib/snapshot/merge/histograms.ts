import { forEachBucket, LAST_BUCKET, ZERO_BUCKET } from '../model/histogram';
import type { Histogram } from '../model/types';
import { add } from './totals';

/** A count for every bucket, all 0 between merges. It is several times faster than a map. */
let bucketCounts: Float64Array | undefined;

/** The lowest and highest buckets in use, apart from that of zero, which lies far below the rest. */
function rangeOf(histograms: readonly Histogram[]): { lowest: number; highest: number } {
  let lowest = LAST_BUCKET;
  let highest = ZERO_BUCKET;
  for (const histogram of histograms) {
    lowest = Math.min(lowest, histogram[histogram[0] === ZERO_BUCKET ? 2 : 0] ?? lowest);
    highest = Math.max(highest, histogram.at(-2) ?? highest);
  }
  return { lowest, highest };
}

/** The histogram of all the samples that the parts' histograms hold. */
export function mergeHistograms(parts: readonly { histogram?: Histogram }[]): Histogram {
  const histograms = parts.map((part) => part.histogram ?? []);
  const { lowest, highest } = rangeOf(histograms);
  const counts = (bucketCounts ??= new Float64Array(LAST_BUCKET - ZERO_BUCKET + 1));
  const put = (bucket: number, count: number): void => {
    counts[bucket - ZERO_BUCKET] = add(counts[bucket - ZERO_BUCKET], count);
  };
  for (const histogram of histograms) forEachBucket(histogram, put);
  const merged: Histogram = [];
  const take = (bucket: number): void => {
    const count = counts[bucket - ZERO_BUCKET] ?? 0;
    if (count > 0) merged.push(bucket, count);
    counts[bucket - ZERO_BUCKET] = 0;
  };
  take(ZERO_BUCKET);
  for (let bucket = lowest; bucket <= highest; bucket++) take(bucket);
  return merged;
}
