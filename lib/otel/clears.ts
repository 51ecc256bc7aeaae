// Finds out which names were cleared between two snapshots, and on which threads.
import type { Rank, Timer } from '../snapshot/model/types';

/** What is kept of a snapshot's ranks until the next one, by thread id. */
export type Threads = ReadonlyMap<number, Thread>;

interface Thread extends Pick<Rank, 'clears' | 'wallNs'> {
  rows: ReadonlyMap<string, Timer>;
}

/** What became of one row of the earlier snapshot. */
export interface Outcome {
  row: Timer;
  /** Whether any of its figures may have been cleared. */
  cleared: boolean;
  /** Whether any of them may still be in the later snapshot. */
  kept: boolean;
}

const OVERFLOW_ID = -1;

export function threadsOf(ranks: readonly Rank[]): Threads {
  return new Map(
    ranks.map(({ threadId, clears, wallNs, timers }) => [
      threadId,
      { clears, wallNs, rows: new Map(timers.map((row) => [row.name, row])) },
    ]),
  );
}

/**
 * Whether one clear reached every thread. The overflow rank's `clears` is only the highest of its
 * threads, so its wall time has to show it. The rank of a thread that has ended is dropped.
 */
function wereAllCleared(earlier: Threads, later: Threads): boolean {
  return [...earlier].every(([id, before]) => {
    const after = later.get(id);
    if (after === undefined) return true;
    return id === OVERFLOW_ID ? after.wallNs < before.wallNs : after.clears !== before.clears;
  });
}

/** The outcome of each row of each thread in `earlier`. */
export function outcomesOf(earlier: Threads, later: Threads): Outcome[] {
  const overflow = wereAllCleared(earlier, later) ? undefined : later.get(OVERFLOW_ID);
  return [...earlier].flatMap(([id, before]) => {
    const after = later.get(id);
    return Array.from(before.rows.values(), (row): Outcome => {
      const inOverflow = overflow?.rows.has(row.name) ?? false;
      // A lower limit on ranks moves threads to the overflow rank, with all their figures.
      // One that has ever cleared anything can so start a new series.
      if (after === undefined) return { row, cleared: !inOverflow, kept: inOverflow };
      const now = after.rows.get(row.name);
      const cleared =
        now === undefined || after.clears !== before.clears || now.epoch !== row.epoch;
      // The overflow rank does not say which of its threads was cleared. To count the figures of
      // all the others a second time would be worse than to miss the calls of one interval.
      if (id === OVERFLOW_ID) return { row, cleared: cleared || !inOverflow, kept: inOverflow };
      return { row, cleared, kept: !cleared };
    });
  });
}
