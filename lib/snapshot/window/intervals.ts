import { percentile, sampleCount } from '../model/histogram';
import type { Interval } from '../model/types';
import { canHold, extremesBetween } from './extremes';
import { subtractHistograms } from './histograms';

const COUNTS = ['within', 'shorter', 'longer'] as const;

/** The intervals that ended between two snapshots. A new expected interval restarts their count. */
export function intervalsBetween(later: Interval, earlier: Interval | undefined): Interval {
  if (earlier === undefined || earlier.count === 0) return later;
  const { expectedNs } = later;
  const histogram = later.histogram ? subtractHistograms(later.histogram, earlier.histogram) : [];
  // Merged parts that disagree have an expected interval of 0, and go on counting.
  const isRestarted =
    (expectedNs !== 0 && expectedNs !== earlier.expectedNs) ||
    !canHold(later, earlier) ||
    COUNTS.some((key) => later[key] < earlier[key]);
  if (isRestarted || histogram === undefined) return later;
  const extremes = extremesBetween(later, earlier, histogram);
  const { count, minNs, maxNs, bounds } = extremes;
  const isComplete = sampleCount(histogram) === count;
  return {
    expectedNs,
    count,
    minNs,
    p50Ns: isComplete ? percentile(histogram, 50, extremes) : 0,
    maxNs,
    within: later.within - earlier.within,
    shorter: later.shorter - earlier.shorter,
    longer: later.longer - earlier.longer,
    ...(isComplete && { histogram }),
    ...(bounds.length > 0 && { bounds }),
  };
}
