import { forEachBucket, LAST_BUCKET, ZERO_BUCKET } from '../model/histogram';
import type { Histogram } from '../model/types';

/** A count for every bucket, all 0 between merges. It is several times faster than a map. */
let bucketCounts: Float64Array | undefined;

/** The histogram of all the samples that the parts' histograms hold. */
export function mergeHistograms(parts: readonly { histogram?: Histogram }[]): Histogram {
  const counts = (bucketCounts ??= new Float64Array(LAST_BUCKET - ZERO_BUCKET + 1));
  const used: number[] = [];
  const add = (bucket: number, count: number): void => {
    const before = counts[bucket - ZERO_BUCKET] ?? 0;
    if (before === 0 && count > 0) used.push(bucket);
    counts[bucket - ZERO_BUCKET] = Math.min(before + count, Number.MAX_VALUE);
  };
  for (const { histogram } of parts) if (histogram) forEachBucket(histogram, add);
  const merged: Histogram = [];
  for (const bucket of Int32Array.from(used).sort()) {
    merged.push(bucket, counts[bucket - ZERO_BUCKET] ?? 0);
    counts[bucket - ZERO_BUCKET] = 0;
  }
  return merged;
}
