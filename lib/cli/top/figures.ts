// What the figures of a window say, and which of them the program records.
import type { LiveWindow } from '../../live/watch';
import { wasUsed } from '../../snapshot/model/share';
import type { Snapshot, Timer } from '../../snapshot/model/types';

/** Whether a row had a call in the window. A partial row may have had some that were not counted. */
export const isActive = (row: Timer): boolean => wasUsed(row) || row.partial === true;

/**
 * For a stuck row, the mean time so far of its open calls, which the oldest has at least. A row is
 * stuck if none of its calls ended, or if others did while one was open for the whole window.
 */
export function stuckNs(row: Timer, { durationNs }: LiveWindow): number | undefined {
  if (row.open === 0) return undefined;
  const meanNs = row.openNs / row.open;
  return row.count === 0 || meanNs >= durationNs ? meanNs : undefined;
}

/** The settings that are off, to judge by the rows that would have their figures. */
export interface Lacks {
  running: boolean;
  percentiles: boolean;
  nested: boolean;
}

/** A window with no calls lacks nothing. */
export function lacksOf({ timers, tree }: Snapshot): Lacks {
  const used = timers.filter(wasUsed);
  const ended = used.filter((row) => row.count > 0);
  return {
    running: used.length > 0 && used.every((row) => row.runNs === undefined),
    percentiles: ended.length > 0 && ended.every((row) => row.p50Ns === undefined),
    nested: used.length > 0 && tree.length === 0,
  };
}
