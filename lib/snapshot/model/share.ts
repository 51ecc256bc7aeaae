import type { Rank, Timer } from './types';

/** Adds up one figure of every item. */
export function sumOf<T>(items: readonly T[], figure: (item: T) => number): number {
  return items.reduce((sum, item) => sum + figure(item), 0);
}

/** The mean, which rounding of the total must not take outside the extremes. */
export function meanOf(totalNs: number, count: number, minNs: number, maxNs: number): number {
  return count === 0 ? 0 : Math.min(Math.max(totalNs / count, minNs), maxNs);
}

/** The ranks' summed wall time, which counts as 100% for shares. */
export function summedWallNs(snapshot: { ranks: readonly Rank[] }): number {
  return sumOf(snapshot.ranks, (rank) => rank.wallNs);
}

/** The part of `summedWallNs` during which anything was open. */
export function coveredNs(snapshot: { ranks: readonly Rank[] }): number {
  return sumOf(snapshot.ranks, (rank) => Math.min(rank.coveredNs, rank.wallNs));
}

/** A share in percent, or undefined where the whole is 0. Deltas can take it above 100. */
export function percentOf(partNs: number, wholeNs: number): number | undefined {
  return wholeNs > 0 ? (partNs / wholeNs) * 100 : undefined;
}

/** The summed time of a row's calls over its busy time: above 1 under recursion or overlap. */
export function overlapFactor(row: Timer): number {
  return row.busyNs > 0 ? (row.totalNs + row.openNs) / row.busyNs : 1;
}

/**
 * The part of a row's busy time that is its own. Where calls overlapped, their self time is a sum
 * that counts the same moments more than once, so its share of their summed time is taken instead.
 */
export function ownNs(row: Timer & { concurrent?: boolean }): number {
  const { busyNs, selfNs = busyNs, concurrent = false } = row;
  const overlapped = row.selfNs !== undefined && (concurrent || selfNs > busyNs);
  return Math.min(overlapped ? selfNs / Math.max(1, overlapFactor(row)) : selfNs, busyNs);
}

/** User plus system time, where that was measured. */
export function cpuNs({ cpuUserNs, cpuSystemNs = 0 }: Timer): number | undefined {
  return cpuUserNs === undefined ? undefined : cpuUserNs + cpuSystemNs;
}

/** The finished calls that this clock timed: the samples that are not deltas. */
export function clockedCalls(row: Timer): number {
  return row.count - (row.deltas ?? 0);
}

/** Whether any of a row's time passed on this clock. */
export function isClocked(row: Timer): boolean {
  return clockedCalls(row) + row.open > 0;
}

/** Whether a row has anything to tell, unlike that of a stopwatch that is new or was cleared. */
export function wasUsed(row: Timer): boolean {
  return row.count + row.open + (row.operations ?? 0) > 0;
}
