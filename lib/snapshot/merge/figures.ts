import { percentile, percentileFields, sampleCount } from '../model/histogram';
import { meanOf } from '../model/share';
import type { Bound, Interval, SelfPerCall, Timer } from '../model/types';
import { mergeHistograms } from './histograms';
import { add, Totals } from './totals';
import { wholeFigures } from './whole';

/** The figures that are plain sums, and that a row need not have. */
const OPTIONAL_SUMS = ['selfNs', 'deltas', 'operations', 'cpuUserNs', 'cpuSystemNs'] as const;
/** What holds for the whole if it holds for any part. */
const MARKS = ['cpuShared', 'auto', 'partial'] as const;

function finiteSum<T>(parts: readonly T[], figure: (part: T) => number): number {
  let sum = 0;
  for (const part of parts) sum = add(sum, figure(part));
  return sum;
}

function extremesOf(parts: readonly { minNs: number; maxNs: number }[]): {
  minNs: number;
  maxNs: number;
} {
  let minNs = parts[0]?.minNs ?? 0;
  let maxNs = 0;
  for (const part of parts) {
    minNs = Math.min(minNs, part.minNs);
    maxNs = Math.max(maxNs, part.maxNs);
  }
  return { minNs, maxNs };
}

/** The statistics of several sets of samples taken together. No set may be empty. */
function pool(parts: readonly SelfPerCall[], totalNs: number): SelfPerCall {
  const count = finiteSum(parts, (part) => part.count);
  const { minNs, maxNs } = extremesOf(parts);
  const meanNs = meanOf(totalNs, count, minNs, maxNs);
  if (count < 2 || minNs >= maxNs) return { count, meanNs, stdDevNs: 0, minNs, maxNs };
  // Dividing by a power of two is exact, and keeps the squares of huge deltas finite.
  const scale = 2 ** Math.floor(Math.log2(maxNs) - 1) || 1;
  const squares = finiteSum(
    parts,
    (part) =>
      (part.count - 1) * (part.stdDevNs / scale) ** 2 +
      part.count * ((part.meanNs - meanNs) / scale) ** 2,
  );
  return { count, meanNs, stdDevNs: scale * Math.sqrt(squares / (count - 1)), minNs, maxNs };
}

/** Among rows that tie for an extreme, the earliest call wins, whatever their order. */
function callsOfExtremes(
  sampled: readonly Timer[],
  minNs: number,
  maxNs: number,
): { minAtCall: number; maxAtCall: number } {
  let minAtCall = sampled.length > 0 ? Infinity : 0;
  let maxAtCall = minAtCall;
  for (const row of sampled) {
    if (row.minNs === minNs) minAtCall = Math.min(minAtCall, row.minAtCall);
    if (row.maxNs === maxNs) maxAtCall = Math.min(maxAtCall, row.maxAtCall);
  }
  return { minAtCall, maxAtCall };
}

/** A figure that is only a bound in any part is only a bound in the whole. */
export function mergeBounds(parts: readonly { bounds?: Bound[] }[]): { bounds?: Bound[] } {
  const all: Bound[] = [];
  for (const { bounds } of parts) if (bounds) for (const bound of bounds) all.push(bound);
  return all.length > 0 ? { bounds: [...new Set(all)].sort() } : {};
}

function mergePercentiles(
  rows: readonly Timer[],
  sampled: readonly Timer[],
  merged: Pick<Timer, 'count' | 'minNs' | 'maxNs' | 'bounds'>,
): Partial<Timer> {
  const only = sampled.length === 1 ? sampled[0] : undefined;
  // Percentiles without a histogram cannot be merged, so they are kept only if no other row has
  // samples.
  if (only?.p50Ns !== undefined && only.histogram === undefined) {
    return { p50Ns: only.p50Ns, p90Ns: only.p90Ns, p99Ns: only.p99Ns };
  }
  if (rows.every((row) => row.histogram === undefined)) return {};
  return percentileFields(mergeHistograms(rows), merged);
}

function mergeSelfPerCall(all: readonly SelfPerCall[]): SelfPerCall {
  const parts = all.filter((part) => part.count > 0);
  const totalNs = finiteSum(parts, (part) => part.count * part.meanNs);
  return { ...pool(parts, totalNs), ...mergeBounds(parts) };
}

/**
 * Merges interval statistics. Each part counted its intervals against its own expected interval, so
 * the counts can be added even if the expected intervals differ.
 */
function mergeIntervals(all: readonly Interval[]): Interval {
  const parts = all.filter((part) => part.count > 0);
  if (parts.length === 1 && parts[0]) return parts[0];
  const agreed = (among: readonly Interval[], key: 'expectedNs' | 'p50Ns'): number =>
    among.every((part) => part[key] === among[0]?.[key]) ? (among[0]?.[key] ?? 0) : 0;
  const merged: Interval = {
    expectedNs: agreed(parts.length > 0 ? parts : all, 'expectedNs'),
    count: finiteSum(parts, (part) => part.count),
    ...extremesOf(parts),
    p50Ns: agreed(parts, 'p50Ns'),
    within: finiteSum(parts, (part) => part.within),
    shorter: finiteSum(parts, (part) => part.shorter),
    longer: finiteSum(parts, (part) => part.longer),
  };
  const histogram = mergeHistograms(parts);
  const bounds = mergeBounds(parts);
  if (sampleCount(histogram) < merged.count) return { ...merged, ...bounds };
  const p50Ns = percentile(histogram, 50, { ...merged, ...bounds });
  return { ...merged, p50Ns, histogram, ...bounds };
}

/**
 * The one row that a single recorder of all these rows' samples would give. `ofNode` has the further
 * fields of a node, which in a file come before `failed`.
 */
export function mergeFigures(name: string, rows: readonly Timer[], ofNode?: object): Timer {
  const sampled = rows.filter((row) => row.count > 0);
  const totals = new Totals(rows);
  const { open, openNs, totalNs, busyNs } = totals;
  const { count, meanNs, stdDevNs, minNs, maxNs } = pool(sampled, totalNs);
  const { minAtCall, maxAtCall } = callsOfExtremes(sampled, minNs, maxNs);
  const bounds = mergeBounds(rows);
  const merged: Timer = {
    name,
    count,
    open,
    openNs,
    totalNs,
    busyNs,
    meanNs,
    stdDevNs,
    minNs,
    maxNs,
    minAtCall,
    maxAtCall,
  };
  for (const key of OPTIONAL_SUMS) if (totals[key] !== undefined) merged[key] = totals[key];
  if (totals.selfPerCalls) merged.selfPerCall = mergeSelfPerCall(totals.selfPerCalls);
  Object.assign(merged, mergePercentiles(rows, sampled, { count, minNs, maxNs, ...bounds }));
  if (totals.intervals) merged.interval = mergeIntervals(totals.intervals);
  if (totals.groups) merged.groups = [...totals.groups].sort();
  if (totals.show) merged.show = [...totals.show].sort();
  Object.assign(merged, ofNode, wholeFigures(rows));
  for (const mark of MARKS) if (totals[mark]) merged[mark] = true;
  return Object.assign(merged, bounds);
}
