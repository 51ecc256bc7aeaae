// Tells which results stand for work that is still to come. It calls none of a result's methods,
// and so starts nothing. The questions can throw, for a proxy that is revoked.
import { types } from 'node:util';

const prototypeOf = Object.getPrototypeOf as (value: object) => object | null;

/** Whether it can have properties. */
export function isObject(value: unknown): value is object {
  return typeof value === 'object' ? value !== null : typeof value === 'function';
}

/** Asks a question about a result. A proxy that is revoked, or refuses to be asked, gives nothing. */
export function tryInspect<T>(question: (result: object) => T, result: unknown): T | undefined {
  try {
    return isObject(result) ? question(result) : undefined;
  } catch {
    return undefined;
  }
}

/** Whether it has a method of that name, or a getter that may give one. No getter is run. */
export function hasMethod(value: object, key: PropertyKey): boolean {
  if (!(key in value)) return false;
  for (let owner: object | null = value; owner; owner = prototypeOf(owner)) {
    const property = Object.getOwnPropertyDescriptor(owner, key);
    if (property) return 'get' in property || typeof property.value === 'function';
  }
  return true; // A proxy that says it has one.
}

/**
 * Whether it has none of the properties that the tests below look for, as most results do not. It reads
 * them, which takes a quarter of the time that `in` does.
 */
export function isPlainData(value: object): boolean {
  if (types.isProxy(value) || 'then' in value) return false;
  const it = value as Record<PropertyKey, unknown>;
  const steps = it[Symbol.asyncIterator] ?? it[Symbol.iterator];
  return (
    (steps ?? it.pipe ?? it.subscribe ?? it.getWriter ?? it.writable ?? it.spawnfile) === undefined
  );
}

/** Whether it is an `Error` of any realm, or inherits from this realm's as a `DOMException` does. */
export const isError = (value: object): boolean =>
  types.isNativeError(value) || value instanceof Error;

/** Whether it is the `Promise.prototype` of any realm. Only `Object.prototype` is above that. */
function isBasePrototype(prototype: object | null): boolean {
  if (prototype === Promise.prototype) return true;
  const above = prototype && prototypeOf(prototype);
  return above !== null && prototypeOf(above) === null;
}

/** Whether a promise is of the class `Promise` itself, in any realm. */
export const isOfBaseClass = (promise: object): boolean => isBasePrototype(prototypeOf(promise));

/**
 * Whether it is a promise that settles whether or not it is awaited. A subclass with a `then` of
 * its own may only start its work there.
 */
export function isOrdinaryPromise(value: object): value is Promise<unknown> {
  if (!types.isPromise(value)) return false;
  if (isOfBaseClass(value)) return true;
  let owner: object | null = value;
  while (owner && !Object.hasOwn(owner, 'then')) owner = prototypeOf(owner);
  return isBasePrototype(owner);
}

/** Whether it is a stream of `node:stream`, or of a library like it. */
export function isNodeStream(value: object): boolean {
  if (!hasMethod(value, 'pipe') || !hasMethod(value, 'emit')) return false;
  const { readable, writable } = value as Record<string, unknown>;
  return typeof readable === 'boolean' || typeof writable === 'boolean';
}

/** Whether it is a `ChildProcess`. */
export function isChildProcess(value: object): boolean {
  return 'spawnfile' in value && hasMethod(value, 'emit');
}

/** Whether it is a `Response` of `fetch`. */
export const isResponse = (value: object): value is { body: unknown } =>
  'bodyUsed' in value && 'status' in value && 'body' in value;

/** Whether it is a `ReadableStream`, a `WritableStream`, or a pair such as a `TransformStream`. */
export function isWebStream(value: object): boolean {
  if (hasMethod(value, 'getReader') || hasMethod(value, 'getWriter')) return true;
  if (!('writable' in value && 'readable' in value)) return false;
  const { readable } = value;
  return isObject(readable) && hasMethod(readable, 'getReader');
}

/** Whether it is an Observable. Clients of message queues have a `subscribe` method too. */
export function isObservable(value: object): boolean {
  if (!hasMethod(value, 'subscribe')) return false;
  const { observable = Symbol.for('observable') } = Symbol as { observable?: symbol };
  return [observable, '@@observable', 'pipe'].some((key) => hasMethod(value, key));
}

/** Whether it makes its items as they are asked for. A collection holds them already. */
export function isLazyIterable(value: object): boolean {
  if (hasMethod(value, Symbol.asyncIterator)) return true;
  if (!(Symbol.iterator in value) || 'length' in value || 'size' in value) return false;
  return !('has' in value) && hasMethod(value, Symbol.iterator);
}
