// Running and waiting time, where it was measured.
import { ownNs, sumOf } from './share';
import type { Rank, Timer } from './types';

/** The part of a row's busy time in which none of its calls ran. Deltas are neither. */
export function waitedNs({ runNs, busyNs, deltas }: Timer): number | undefined {
  return runNs === undefined || deltas ? undefined : Math.max(0, busyNs - runNs);
}

/** The same, but none for a row whose busy time is only an upper bound. */
export function exactWaitedNs(row: Timer & { atMost?: boolean }): number | undefined {
  return row.atMost ? undefined : waitedNs(row);
}

/** What makes a row stand out: the time that its own code ran, or where that is unknown, took. */
export function ownWorkNs(row: Timer): number {
  return row.selfRunNs ?? ownNs(row);
}

/** Whether any of a rank's figures were recorded under the `running` setting. */
export function hasRunningTime({ idleNs, timers }: Rank): boolean {
  return idleNs !== undefined || timers.some((row) => row.runNs !== undefined);
}

/** The two fields that make a rank's times add up to its wall time. */
export function restOfWall(
  { wallNs, timers }: Pick<Rank, 'wallNs' | 'timers'>,
  measuredIdleNs: number,
): Required<Pick<Rank, 'untimedRunNs' | 'idleNs'>> {
  const restNs = Math.max(0, wallNs - sumOf(timers, (row) => row.selfRunNs ?? 0));
  const idleNs = Math.min(measuredIdleNs, restNs);
  return { untimedRunNs: restNs - idleNs, idleNs };
}

/** What threads did with their wall time. */
export interface ThreadTimes {
  timedNs: number;
  untimedNs: number;
  idleNs: number;
}

/** Summed over the ranks. There is none unless all of them have it. */
export function threadTimes(ranks: readonly Rank[]): ThreadTimes | undefined {
  const lacks = (rank: Rank): boolean =>
    rank.idleNs === undefined || rank.untimedRunNs === undefined;
  if (ranks.length === 0 || ranks.some(lacks)) return undefined;
  const untimedNs = sumOf(ranks, (rank) => rank.untimedRunNs ?? 0);
  const idleNs = sumOf(ranks, (rank) => rank.idleNs ?? 0);
  const timedNs = Math.max(0, sumOf(ranks, (rank) => rank.wallNs) - untimedNs - idleNs);
  return { timedNs, untimedNs, idleNs };
}
