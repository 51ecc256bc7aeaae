// The `until` option: when a call ends, if not at the return of its function.
import type { Callable } from '../calls/invoke';
import type { Call } from '../calls/call';
import { closeCall, failCall } from '../calls/open-close';
import type { Until } from '../timers/section-options';
import { standIn } from '../wrap/stand-in';
import { FINISHED, follow } from './follow';
import { followIterable } from './iterables';
import {
  hasMethod,
  isChildProcess,
  isLazyIterable,
  isNodeStream,
  isObservable,
  isResponse,
  isWebStream,
  tryInspect,
} from './detect';
import { followObservable } from './observables';
import { canFollowPromise, followPromise, watchPromise } from './promises';
import { followNodeStream, followWebStream } from './streams';
import { followLibraryPromise, followThenable, isLibraryPromise } from './thenables';
import { warnOfTimer, warnOfUnseenEnd, Work } from './work';

/** Takes what the function returned, and gives what its caller gets, or `FINISHED`. */
export type Follower = (result: unknown) => unknown;

/** The work that each result is being followed for. */
const followed = new WeakMap<object, Work>();

type Way = (result: object, work: Work) => void;

const asThenable: Way = (result, work) => {
  followThenable(result, work, (value) => {
    followValue(value, work);
  });
};

const asResponse: Way = (result, work) => {
  followValue((result as { body: unknown }).body, work);
};

/** The ways in which a result can finish. A query may be both awaited and iterated. */
function waysOf(result: object): Way[] {
  const ways = hasMethod(result, 'then') ? [asThenable] : [];
  if (isNodeStream(result) || isChildProcess(result)) ways.push(followNodeStream);
  else if (isResponse(result)) ways.push(asResponse);
  else if (isWebStream(result)) ways.push(followWebStream);
  else if (isObservable(result)) ways.push(followObservable);
  else if (isLazyIterable(result)) ways.push(followIterable);
  return ways;
}

/** Follows a result, or the value that one was fulfilled with, and leaves it the same object. */
function followValue(value: unknown, work: Work): void {
  const ways = tryInspect(waysOf, value) ?? [];
  const earlier = followed.get(value as object);
  if (ways.length === 0) {
    work.finish();
  } else if (earlier && !earlier.finished && !earlier.claimed) {
    if (earlier !== work)
      earlier.afterwards(() => {
        (earlier.failed ? work.fail : work.finish)();
      });
  } else {
    followed.set(value as object, work);
    try {
      for (const way of ways) way(value as object, work);
    } catch {
      work.giveUp('an object that refuses to be watched');
    }
  }
}

function untilDone(call: Call): Follower {
  return (result) => {
    if (!tryInspect(waysOf, result)?.length) {
      const isEmitter = tryInspect((it) => hasMethod(it, 'emit'), result);
      if (isEmitter) warnOfUnseenEnd(call, 'an event emitter that is no stream');
      return FINISHED;
    }
    const work = new Work(call);
    const promise = result as Promise<unknown>;
    const fulfilled = (value: unknown): void => {
      followValue(value, work);
    };
    if (tryInspect(canFollowPromise, result)) return followPromise(promise, fulfilled, work.fail);
    if (tryInspect(isLibraryPromise, result)) return followLibraryPromise(promise, work, fulfilled);
    followValue(result, work);
    return result;
  };
}

function untilReturn(call: Call): Follower {
  return (result) =>
    tryInspect(canFollowPromise, result)
      ? watchPromise(
          result as Promise<unknown>,
          () => closeCall(call),
          () => {
            failCall(call);
          },
        )
      : FINISHED;
}

/** Many functions give a promise when they get no callback. */
function withoutCallback(call: Call): Follower {
  return (result) => {
    const followed = follow(result, call);
    if (followed !== FINISHED) return followed;
    warnOfTimer(
      call.timer,
      "has { until: 'callback' }, but its last argument was no function: such calls were timed " +
        'until they returned. Pass the callback last, or drop that option',
    );
    return FINISHED;
  };
}

function untilCallback(call: Call, args: unknown[]): Follower {
  const callback = args.at(-1);
  if (typeof callback !== 'function') return withoutCallback(call);
  const work = new Work(call);
  args[args.length - 1] = standIn(callback as Callable, {
    call: (self, given) => work.finishFirst(callback as Callable, self, given),
  });
  return (result) => result;
}

/** Prepares a call that is about to open. It may replace the last of the arguments. */
export function planUntil(until: Until, call: Call, args: unknown[]): Follower {
  if (until === 'callback') return untilCallback(call, args);
  return until === 'done' ? untilDone(call) : untilReturn(call);
}
