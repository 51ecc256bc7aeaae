// Learns when a promise settles. A handler on the promise would hide an unhandled rejection, so
// the caller gets a derived promise, which raises it. One that a derived promise could not replace
// is given back as it is, and watched through a hook.
import { Adopting } from '../../base/adopting';
import { thenAsUntimed } from '../running/current';
import { isOfBaseClass, isOrdinaryPromise } from './detect';
import { HAS_SETTLED_HOOK, whenSettled } from './settled-hook';

/** Runs when the promise is fulfilled. It gets the value, if the promise is derived. */
type Fulfilled = (value?: unknown) => void;

/** The symbols that async hooks leave on every promise. A derived one gets its own. */
const RUNTIME_SYMBOLS = new Set<string | undefined>([
  'async_id_symbol',
  'trigger_async_id_symbol',
  'destroyed',
  'kResourceStore',
]);

// Until V8 has cached a promise's keys, which this does, it lists its names five times as slowly.
Object.keys(Promise.resolve());

/** Whether a derived promise would look the same. */
function isPlain(promise: Promise<unknown>): boolean {
  if (!isOfBaseClass(promise) || !Object.isExtensible(promise)) return false;
  if (Object.getOwnPropertyNames(promise).length > 0) return false;
  for (const symbol of Object.getOwnPropertySymbols(promise)) {
    if (!RUNTIME_SYMBOLS.has(symbol.description)) return false;
  }
  return true;
}

/** Remembers a promise's derived one, so that a cached promise is the same at every call. */
class Derivation extends Adopting {
  readonly #derived: Promise<unknown>;

  constructor(promise: object, derived: Promise<unknown>) {
    super(promise);
    this.#derived = derived;
  }

  static of(promise: object): Promise<unknown> | undefined {
    return #derived in promise ? promise.#derived : undefined;
  }
}

const passingValue =
  <T>(fulfilled: (value: T) => void) =>
  (value: T): T => {
    fulfilled(value);
    return value;
  };

const passingError =
  (rejected: () => void) =>
  (error: unknown): never => {
    rejected();
    throw error;
  };

/** Calls `then`, and lets a rejection go on to the promise that it gives. */
export function derive<T>(
  promise: PromiseLike<T>,
  fulfilled: (value: T) => void,
  rejected: () => void,
): PromiseLike<T> {
  return promise.then(passingValue(fulfilled), passingError(rejected));
}

/** Gives a derived promise the own properties that it lacks. */
export function copyProperties<T extends object>(from: object, to: T): T {
  for (const key of Reflect.ownKeys(from)) {
    const property = Reflect.getOwnPropertyDescriptor(from, key);
    if (property && !Object.hasOwn(to, key)) Reflect.defineProperty(to, key, property);
  }
  return to;
}

/** Whether `followPromise` and `watchPromise` can take it. */
export function canFollowPromise(value: object): value is Promise<unknown> {
  if (!isOrdinaryPromise(value)) return false;
  return HAS_SETTLED_HOOK || (isOfBaseClass(value) && !Object.hasOwn(value, 'then'));
}

/** The same as `followPromise`, but it gives the very same promise wherever the runtime allows. */
export function watchPromise(
  promise: Promise<unknown>,
  fulfilled: Fulfilled,
  rejected: () => void,
): PromiseLike<unknown> {
  if (!HAS_SETTLED_HOOK) return copyProperties(promise, derive(promise, fulfilled, rejected));
  whenSettled(promise, fulfilled, rejected);
  return promise;
}

/** What to return in place of a promise, until it settles. */
export function followPromise(
  promise: Promise<unknown>,
  fulfilled: Fulfilled,
  rejected: () => void,
): PromiseLike<unknown> {
  if (!isPlain(promise)) return watchPromise(promise, fulfilled, rejected);
  const known = Derivation.of(promise);
  if (known !== undefined) {
    // The first derived promise raises a rejection that nobody handles.
    promise.then(fulfilled, rejected);
    return known;
  }
  const derived = thenAsUntimed(promise, passingValue(fulfilled), passingError(rejected));
  new Derivation(promise, derived);
  return derived;
}
