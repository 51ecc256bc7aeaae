// The end of a stopwatch: by `destroy()`, by `release()`, or by garbage collection.
import { quoted } from '../../base/text';
import { native } from '../addon/native';
import { countGone, countNew } from '../timers/live-count';
import { unshare } from '../timers/shared';
import { DESTROYED, MUTED, RELEASED, type Timer } from '../timers/timer';
import { isStarted, stop } from './start-stop';
import { discardCall } from './open-close';

/** Frees a stopwatch. Its own call, if that is open, gives no sample. */
export function dispose(timer: Timer, how: typeof RELEASED | typeof DESTROYED): void {
  if (timer.call !== undefined) discardCall(timer.call);
  else if (isStarted(timer) && timer.phase !== MUTED) native.discard(timer.callId, 0);
  timer.phase = how;
  timer.modeVersion = -1;
  timer.call = undefined;
  owners.unregister(timer);
  unshare(timer);
  countGone();
  // Last, so that a script that is ended here leaves no stopwatch with an id that is gone.
  if (timer.id !== 0) native.disposeTimer(timer.id, how === RELEASED);
}

/** Frees a stopwatch and leaves its figures under its name. A running one is stopped first. */
export function release(timer: Timer): void {
  if (isStarted(timer)) stop(timer);
  if (!timer.isGone()) dispose(timer, RELEASED);
}

const owners = new FinalizationRegistry((timer: Timer) => {
  // The time of a garbage collection says nothing about the work, so this gives no sample.
  if (isStarted(timer) && timer.phase !== MUTED) {
    native.warn(
      'dropped',
      `${quoted(timer.name)} was dropped while it was running: that call has no sample; ` +
        'call stop() or release() before you let go of a stopwatch',
    );
  }
  dispose(timer, RELEASED);
});

/** Counts a new independent stopwatch, and releases it once `owner` has been collected. */
export function ownedBy(owner: object, timer: Timer): Timer {
  countNew();
  owners.register(owner, timer, timer);
  return timer;
}
