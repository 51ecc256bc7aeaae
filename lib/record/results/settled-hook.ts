// Learns when a promise settles without touching it, from V8's hook. The hook is called for every
// promise in the thread, so it is on only while one is being watched.
import { inMicrotask } from '../../base/microtask';
import { hooksMakeOverflowFatal, IS_NODE } from '../../base/runtime';
import { stateOf } from './promise-state';

/** Whether this runtime has the hook, and it is safe to use. */
export const HAS_SETTLED_HOOK = IS_NODE && !hooksMakeOverflowFatal();

type Listener = (isRejected: boolean) => void;

const waiting = new WeakMap<object, Listener[]>();
let watched = 0;
let stopHook: (() => void) | undefined;

function countOneLess(): void {
  if (--watched === 0) stopHook?.();
}

/** A promise that is dropped before it settles must not keep the hook on. */
const dropped = new FinalizationRegistry(countOneLess);

function onSettled(promise: object): void {
  const listeners = waiting.get(promise);
  if (listeners === undefined) return;
  waiting.delete(promise);
  dropped.unregister(listeners);
  // The promise gets its new state only after the hook. This microtask runs before its callbacks.
  inMicrotask(() => {
    const isRejected = stateOf(promise) === 'rejected';
    // A program can delete the iterator of arrays.
    for (let at = 0; at < listeners.length; at++) listeners[at]?.(isRejected);
  });
  countOneLess();
}

/** Calls one of the two when the promise settles, or now if it has. */
export function whenSettled(
  promise: Promise<unknown>,
  fulfilled: () => void,
  rejected: () => void,
): void {
  const listener: Listener = (isRejected) => {
    (isRejected ? rejected : fulfilled)();
  };
  const listeners = waiting.get(promise);
  const state = listeners ? 'pending' : stateOf(promise);
  if (listeners) {
    listeners.push(listener);
  } else if (state !== 'pending') {
    listener(state === 'rejected');
  } else {
    const { promiseHooks } = require('node:v8') as typeof import('node:v8');
    if (watched++ === 0) stopHook = promiseHooks.onSettled(onSettled) as () => void;
    const first = [listener];
    waiting.set(promise, first);
    dropped.register(promise, undefined, first);
  }
}
