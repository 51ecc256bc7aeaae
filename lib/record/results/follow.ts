// What becomes of a timed function's result when the section has no `until` option: a promise or a
// generator is followed, and any other work that is still to come gets a warning.
import { types } from 'node:util';
import type { Callable } from '../calls/invoke';
import type { Call } from '../calls/call';
import { closeCall, failCall } from '../calls/open-close';
import { ASYNC_FUNCTION } from '../addon/flags';
import { thenAsUntimed } from '../running/current';
import type { Timer } from '../timers/timer';
import { followGenerator, isNewGenerator, isTimedGenerator } from './generators';
import * as detect from './detect';
import { canFollowPromise, followPromise } from './promises';
import { hasEnded } from './streams';
import { warnOfTimer } from './work';

/** What following a result gives if it has no work to come. The call then ends at once. */
export const FINISHED = Symbol('finished');

/** Takes a result, and gives what the function's caller gets in its place, or `FINISHED`. */
type Follow = (result: never, call: Call) => unknown;

function onFulfilled(this: Call, value: unknown): unknown {
  closeCall(this);
  warnIfUnfinished(value, this.timer);
  return value;
}

function onRejected(this: Call, error: unknown): never {
  failCall(this);
  throw error;
}

/** An async function's promise is new and plain, so it needs none of the checks on other promises. */
function followAsyncFunction(promise: Promise<unknown>, call: Call): unknown {
  call.flags |= ASYNC_FUNCTION;
  return thenAsUntimed(promise, onFulfilled.bind(call), onRejected.bind(call));
}

function followOtherPromise(promise: Promise<unknown>, call: Call): unknown {
  return followPromise(promise, onFulfilled.bind(call), () => {
    failCall(call);
  });
}

function wayToFollow(result: object, from: Callable | undefined): Follow | undefined {
  try {
    if (!('then' in result)) {
      return 'next' in result && isNewGenerator(result) ? followGenerator : undefined;
    }
    if (types.isAsyncFunction(from)) return followAsyncFunction;
    return canFollowPromise(result) ? followOtherPromise : undefined;
  } catch {
    return undefined; // A proxy that is revoked, or refuses to be asked.
  }
}

/**
 * Has the call last through a promise or a generator, and gives what to return in its place. For
 * any other result it gives `FINISHED`. `from` is the function that returned it.
 */
export function follow(result: unknown, call: Call, from?: Callable): unknown {
  const way = detect.isObject(result) ? wayToFollow(result, from) : undefined;
  return way === undefined ? FINISHED : way(result as never, call);
}

/** The built-in iterators of collections, such as an `Array Iterator`, do no work of their own. */
function iteratesCollection(value: object): boolean {
  const tag: unknown = Object.getOwnPropertyDescriptor(
    Object.getPrototypeOf(value) ?? value,
    Symbol.toStringTag,
  )?.value;
  return typeof tag === 'string' && tag.endsWith(' Iterator');
}

/** What a warning calls the result, if it stands for work that is still to come. */
function describeUnfinished(result: object): string | undefined {
  if (Array.isArray(result) || ArrayBuffer.isView(result) || detect.isPlainData(result))
    return undefined;
  if (detect.isNodeStream(result)) return hasEnded(result) ? undefined : 'a stream';
  if (detect.hasMethod(result, 'then')) return 'a thenable';
  if (detect.isChildProcess(result)) return hasEnded(result) ? undefined : 'a child process';
  if (detect.isWebStream(result)) return 'a stream';
  if (detect.isObservable(result)) return 'an Observable';
  if (!detect.isLazyIterable(result)) return undefined;
  return isTimedGenerator(result) || iteratesCollection(result) ? undefined : 'an iterable';
}

/** Warns, once for each name, if the call that has just closed left work to come in its result. */
export function warnIfUnfinished(result: unknown, timer: Timer): void {
  const what = detect.tryInspect(describeUnfinished, result);
  if (what === undefined) return;
  warnOfTimer(
    timer,
    `returned ${what}, whose work was not timed. To time it, pass { until: 'done' }, or wait for ` +
      "it inside, as in async () => await …; to time only the call, pass { until: 'return' }",
  );
}
