import { twoTailed } from '../../vendor/student-t';
import { addUp } from '../lists';

/** The size, mean and sample deviation of one figure over several runs. */
export interface Spread {
  runs: number;
  mean: number;
  stdDev: number;
}

/** The accepted chance that noise alone makes any figure of a comparison look changed. */
const FALSE_ALARM_RATE = 0.05;
/** A relative difference below this comes from the order in which times were added up. */
const ROUNDING = 1e-12;

/**
 * The spread of one figure over several runs. The mean of no runs and the deviation of one run are
 * 0.
 */
export function spreadOf(values: readonly number[]): Spread {
  const runs = values.length;
  const mean = runs > 0 ? addUp(values) / runs : 0;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return { runs, mean, stdDev: runs > 1 ? Math.sqrt(squares / (runs - 1)) : 0 };
}

/** How much `after` is above `before`, in percent; undefined where `before` is 0. */
export function percentChange(before: Spread, after: Spread): number | undefined {
  const difference = after.mean - before.mean;
  if (Math.abs(difference) <= ROUNDING * before.mean) return 0;
  const percent = 100 * (difference / before.mean);
  return Number.isFinite(percent) ? percent : undefined;
}

function welch(a: Spread, b: Spread): number {
  const errorA = a.stdDev ** 2 / a.runs;
  const errorB = b.stdDev ** 2 / b.runs;
  const weightA = errorA / (errorA + errorB);
  const freedom = 1 / (weightA ** 2 / (a.runs - 1) + (1 - weightA) ** 2 / (b.runs - 1));
  return twoTailed((b.mean - a.mean) / Math.sqrt(errorA + errorB), freedom);
}

/**
 * The two-sided p-value of the difference between two means; undefined with one run a side.
 *
 * It is Welch's, but never below Student's pooled one. The two differ in that direction only when
 * the sides differ in size: there, a few runs that happen to agree would pass for certainty.
 * Welch's test needs two runs a side, so a single run is given the other side's noise.
 */
export function pValue(a: Spread, b: Spread): number | undefined {
  const freedom = a.runs + b.runs - 2;
  if (freedom < 1) return undefined;
  if (percentChange(a, b) === 0) return 1;
  const variance = ((a.runs - 1) * a.stdDev ** 2 + (b.runs - 1) * b.stdDev ** 2) / freedom;
  if (variance === 0) return 0;
  const error = Math.sqrt(variance * (1 / a.runs + 1 / b.runs));
  const pooled = twoTailed((b.mean - a.mean) / error, freedom);
  return a.runs > 1 && b.runs > 1 ? Math.max(welch(a, b), pooled) : pooled;
}

/** The tests that stand out from noise, given how many were made: Holm's step-down method. */
export function beyondNoise<Test extends { p: number | undefined }>(
  tests: readonly Test[],
): Set<Test> {
  const made = tests.filter(({ p }) => p !== undefined).sort((a, b) => (a.p ?? 1) - (b.p ?? 1));
  const first = made.findIndex(({ p = 1 }, index) => p * (made.length - index) > FALSE_ALARM_RATE);
  return new Set(first < 0 ? made : made.slice(0, first));
}
