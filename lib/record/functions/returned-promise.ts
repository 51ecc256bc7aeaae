// Has a call last until a promise settles. The program keeps that very promise, and it gets no handler.
import { types } from 'node:util';
import { FAILED } from '../addon/flags';
import type { Call } from '../calls/call';
import { closeCall } from '../calls/open-close';
import { isObject, isOrdinaryPromise } from '../results/detect';
import { HAS_SETTLED_HOOK, whenSettled } from '../results/settled-hook';
import { CALLS_PER_PROMISE, type FunctionTimer } from './function-timer';
import { asOwnCode, warnOnce } from './own-code';

const { getPrototypeOf, hasOwn } = Object;
const { isPromise, isProxy } = types;

/** Whether it is a promise that settles whether or not it is awaited. */
export function isPromiseToWatch(value: unknown): value is Promise<unknown> {
  return isPromise(value) && asOwnCode(() => isOrdinaryPromise(value));
}

/** Whether a promise that is resolved with it may wait for it. It runs no getter and no trap. */
export function mayBeThenable(value: unknown): boolean {
  for (let owner = value; isObject(owner); owner = getPrototypeOf(owner)) {
    if (isProxy(owner) || hasOwn(owner, 'then')) return true;
  }
  return false;
}

/** Calls `settled` when a promise settles, or at once where that cannot be seen. */
export function watch(promise: Promise<unknown>, settled: (isRejected: boolean) => void): void {
  if (HAS_SETTLED_HOOK) {
    asOwnCode(() => {
      whenSettled(
        promise,
        () => {
          settled(false);
        },
        () => {
          settled(true);
        },
      );
    });
    return;
  }
  warnOnce(
    'A function that returns a promise is timed only until it returns: watching the promise ' +
      `would make a stack overflow fatal on Node ${process.versions.node}. Update Node.`,
  );
  settled(false);
}

/** Closes a call when the promise that its function has returned settles. */
export function closeWhenSettled(
  promise: Promise<unknown>,
  call: Call,
  timer: FunctionTimer,
): void {
  watch(promise, (isRejected) => {
    if (isRejected) call.flags |= FAILED;
    closeCall(call);
    timer.count(CALLS_PER_PROMISE);
  });
}
