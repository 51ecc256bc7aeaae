import type { Histogram } from '../model/types';

/** The samples that `later` has gained. There is none if it has lost any. */
export function subtractHistograms(
  later: Histogram = [],
  earlier: Histogram = [],
): Histogram | undefined {
  const gained: Histogram = [];
  let from = 0;
  for (let at = 0; at < later.length; at += 2) {
    const bucket = later[at] ?? 0;
    let count = later[at + 1] ?? 0;
    for (; from < earlier.length && (earlier[from] ?? 0) <= bucket; from += 2) {
      const before = earlier[from + 1] ?? 0;
      if (earlier[from] === bucket) count -= before;
      else if (before > 0) return undefined;
    }
    if (count < 0) return undefined;
    if (count > 0) gained.push(bucket, count);
  }
  for (; from < earlier.length; from += 2) if (earlier[from + 1] !== 0) return undefined;
  return gained;
}
