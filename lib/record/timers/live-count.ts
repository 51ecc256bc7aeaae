// Counts this thread's live timers, so that a leak ends in an error that explains it.
import { coded } from '../../base/errors';
import { noteUse } from '../settings/first-use';

const MAX_LIVE = 3_000_000;
let live = 0;

/** Counts one more, or throws. A temporary one never throws. */
export function countNew(isTemporary = false): void {
  if (live >= MAX_LIVE && !isTemporary) {
    const message =
      `this thread has ${MAX_LIVE} live stopwatches. Call release() on those that are finished, ` +
      'or share one per name through StopWatch.get()';
    throw coded('ERR_TICKWATCH_TOO_MANY_STOPWATCHES', new RangeError(message));
  }
  live++;
  noteUse();
}

/** Counts one fewer. */
export function countGone(): void {
  live--;
}
