// The statistics of the samples between two snapshots: the inverse of pooling them.
import { meanOf } from '../model/share';
import type { Bound, Histogram, SelfPerCall } from '../model/types';
import { extremesBetween, ROUNDING, type Total } from './extremes';

/** Statistics with the sum of their samples. */
export type Statistics = SelfPerCall & { totalNs: number };

export const NO_SAMPLES: Statistics = {
  count: 0,
  totalNs: 0,
  meanNs: 0,
  stdDevNs: 0,
  minNs: 0,
  maxNs: 0,
};

/** With a larger relative error in its square, a deviation's third digit could be wrong. */
const TOLERATED_ERROR = 1e-4;
/** The roundings that a figure goes through in being read, besides one for each new sample. */
const ROUNDINGS = 16;
/** Whole numbers that are not all the same have at least this sum of squared distances. */
const LEAST_WHOLE_SQUARES = 0.5;

/** A sum of squared distances from the mean, and its possible error, both over `scale` squared. */
interface Squares {
  sum: number;
  error: number;
  scale: number;
}

/**
 * The new samples' squares are a difference of the squares of all samples. For a few samples after
 * very many, or after an outlier, rounding can be all that is left of it.
 */
function squaresBetween(later: Statistics, earlier: Statistics, total: Total): Squares {
  // Dividing by a power of two is exact, and keeps the squares of huge deltas finite.
  const scale = 2 ** Math.floor(Math.log2(later.maxNs) - 1) || 1;
  const squaresOf = (of: Statistics): number => (of.count - 1) * (of.stdDevNs / scale) ** 2;
  const count = later.count - earlier.count;
  const all = squaresOf(later);
  const old = squaresOf(earlier);
  const [mean, oldMean] = [total.ns / count / scale, earlier.meanNs / scale];
  const distance = Math.abs(mean - oldMean);
  const sum = Math.max(0, all - old - distance ** 2 * count * (earlier.count / later.count));
  // The core measures each sample from a running mean, which drifts from the true one.
  const rounding = Number.EPSILON * Math.max(mean, oldMean);
  const drift = rounding * (Math.sqrt(later.count) + ROUNDINGS) + total.errorNs / count / scale;
  const error =
    Number.EPSILON * all * (count + ROUNDINGS) +
    rounding * Math.sqrt(all * later.count) * ROUNDINGS +
    count * drift * (2 * (distance + Math.sqrt(sum / count)) + drift);
  return { sum, error, scale };
}

/**
 * The statistics of the samples that `later` has gained, of which `histogram` may hold all or some.
 * `areWhole` says that every sample is a whole number of nanoseconds.
 */
export function statisticsBetween(
  later: Statistics,
  earlier: Statistics,
  histogram: Histogram,
  areWhole: boolean,
): Statistics & { bounds: Bound[] } {
  const count = later.count - earlier.count;
  if (count === 0 || earlier.count === 0) {
    const of = count === 0 ? NO_SAMPLES : later;
    const { totalNs, meanNs, stdDevNs, minNs, maxNs } = of;
    return { count, totalNs, meanNs, stdDevNs, minNs, maxNs, bounds: [] };
  }
  const totalNs = Math.max(0, later.totalNs - earlier.totalNs);
  const isExact =
    areWhole && Number.isSafeInteger(later.totalNs) && Number.isSafeInteger(earlier.totalNs);
  const errorNs = isExact ? 0 : Number.EPSILON * later.totalNs * (count + ROUNDINGS);
  const total = { ns: totalNs, errorNs };
  const { minNs, maxNs, bounds } = extremesBetween(later, earlier, histogram, total);
  const meanNs = meanOf(totalNs, count, minNs, maxNs);
  const gained = { count, totalNs, meanNs, stdDevNs: 0, minNs, maxNs, bounds };
  if (count === 1 || minNs === maxNs) return gained;
  if (count === 2 && isExact && bounds.length === 0) {
    gained.stdDevNs = (maxNs - minNs) / Math.SQRT2;
    return gained;
  }
  const { sum, error, scale } = squaresBetween(later, earlier, total);
  if (isExact && (sum + error) * scale * scale < LEAST_WHOLE_SQUARES) {
    return { ...gained, minNs: meanNs, maxNs: meanNs, bounds: [] };
  }
  const deviationOf = (squares: number): number => scale * Math.sqrt(squares / (count - 1));
  if (error <= TOLERATED_ERROR * sum) {
    gained.stdDevNs = deviationOf(sum);
    return gained;
  }
  // Samples deviate most if half of them are at each extreme.
  const rangeNs = maxNs - minNs + (isExact ? 0 : 2 * ROUNDING * maxNs);
  const widestNs = (rangeNs / 2) * Math.sqrt(count / (count - 1));
  const boundNs = deviationOf(sum + error);
  gained.stdDevNs = boundNs < widestNs ? boundNs : widestNs;
  bounds.push('stdDevNs');
  return gained;
}
