// Sees a thenable settle that is no ordinary promise. A query builder starts its query in `then`,
// and again at each further call, so only the program may call that.
import { types } from 'node:util';
import type { Callable } from '../calls/invoke';
import { hasMethod, isObject } from './detect';
import { canFollowPromise, copyProperties, derive, followPromise } from './promises';
import type { Work } from './work';

/** Whether it comes from a promise library such as Bluebird or Q, and so is running already. */
export function isLibraryPromise(thenable: object): thenable is Promise<unknown> {
  if (types.isPromise(thenable)) return false;
  const type: unknown = Reflect.getPrototypeOf(thenable)?.constructor;
  const hasStatic = (key: string): boolean => isObject(type) && Object.hasOwn(type, key);
  return (
    ['resolve', 'reject', 'all'].every(hasStatic) ||
    ['isPending', 'isFulfilled', 'isRejected'].every((key) => hasMethod(thenable, key))
  );
}

/**
 * What to return in place of a library's promise. Its many methods do not go through `then`, so
 * the caller gets a promise that the library derives from it.
 */
export function followLibraryPromise(
  promise: Promise<unknown>,
  work: Work,
  fulfilled: (value: unknown) => void,
): unknown {
  let hasValue = false;
  const passValue = (value: unknown): void => {
    hasValue = true;
    fulfilled(value);
  };
  const derived = derive(promise, passValue, work.fail) as Promise<unknown>;
  if (!hasMethod(derived, 'finally')) return copyProperties(promise, derived);
  // Only `finally` hears of a promise that is cancelled.
  const finishUnlessFulfilled = (): void => {
    if (!hasValue) work.finish();
  };
  return copyProperties(promise, derived.finally(finishUnlessFulfilled));
}

/** Waits for the program to ask for a thenable's outcome. `fulfilled` gets its value first. */
export function followThenable(
  thenable: object,
  work: Work,
  fulfilled: (value: unknown) => void,
): void {
  let asked = false;
  work.intercept(thenable, 'then', (then, self, [onValue, onError, ...rest]) => {
    asked = true;
    const passValue: Callable = function (...args) {
      fulfilled(args[0]);
      return typeof onValue === 'function'
        ? (Reflect.apply(onValue, this, args) as unknown)
        : args[0];
    };
    const passError: Callable = function (...args) {
      work.fail();
      if (typeof onError === 'function') return Reflect.apply(onError, this, args) as unknown;
      throw args[0];
    };
    return work.attempt(then, self, [passValue, passError, ...rest]);
  });
  // These give a promise of the outcome too, and need not go through `then`.
  for (const key of ['catch', 'finally', 'exec', 'execute']) {
    work.intercept(thenable, key, (method, self, args) => {
      const result = work.attempt(method, self, args);
      const follows = !asked && isObject(result) && canFollowPromise(result);
      return follows ? followPromise(result, work.finish, work.fail) : result;
    });
  }
}
