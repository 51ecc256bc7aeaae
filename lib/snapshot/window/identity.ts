// What makes a rank or a row the same one in two snapshots.
import type { Rank, Timer } from '../model/types';

/** The label of the rank that a cluster's exited workers share. */
export const EXITED_WORKERS = 'exited cluster workers';

/** Whether it is the rank of the threads past the limit, or that of the exited workers. */
export const isShared = (rank: Rank): boolean => rank.threadId < 0;

/**
 * The ranks in order, each under a key that it has in other snapshots too. The label cannot be the
 * key, because merging changes labels. Ranks in different containers can have the same pid, thread
 * id and host, so such ranks are numbered.
 */
export function ranksByKey(ranks: readonly Rank[]): Map<string, Rank> {
  const copies = new Map<string, number>();
  return new Map(
    ranks.map((rank) => {
      const identity = `${rank.pid} ${rank.threadId} ${rank.host}`;
      const copy = (copies.get(identity) ?? 0) + 1;
      copies.set(identity, copy);
      return [`${copy} ${identity}`, rank];
    }),
  );
}

type Counted = Pick<Timer, 'count' | 'epoch'>;

/** Whether a name was cleared or destroyed between two of its flat rows. */
export function nameWasCleared(later: Counted, earlier: Counted): boolean {
  return later.epoch !== earlier.epoch || later.count < earlier.count;
}
