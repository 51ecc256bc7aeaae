import { badType, checkString } from '../../base/arguments';
import { quoted } from '../../base/text';
import type { Callable } from '../calls/invoke';
import { native } from '../addon/native';
import { checkSectionOptions, SECTION_KEYS, type SectionOptions } from '../timers/section-options';
import { makesInstances, prototypeOfInstances } from '../wrap/classes';
import { isWrapper, wrap } from '../wrap/wrapper';
import { isDecoratorInfo, memberName, ownName, type AnyClass } from './decorators';

/**
 * The options of `timedMethods`. All but `name` apply to the timing of each method.
 *
 * @example
 * ```ts
 * import { timedMethods, type TimedMethodsOptions } from 'tickwatch';
 *
 * const options: TimedMethodsOptions = { name: 'cache', percentiles: true };
 * timedMethods({ get() {} }, options).get(); // Recorded as "cache.get".
 * ```
 */
export interface TimedMethodsOptions extends SectionOptions {
  /** What stands before the dot in `Name.method`. By default the name of the class. */
  name?: string;
}

interface Method {
  /** The object that gets the timed method. */
  owner: object;
  key: string | symbol;
  property: PropertyDescriptor;
}

function ownMethods(owner: object): Method[] {
  return Reflect.ownKeys(owner).flatMap((key) => {
    const property = Reflect.getOwnPropertyDescriptor(owner, key);
    const value: unknown = property?.value;
    const isMethod = typeof value === 'function' && !makesInstances(value as Callable);
    // A function's `caller` is whatever called it.
    return property &&
      isMethod &&
      key !== 'constructor' &&
      !(key === 'caller' && typeof owner === 'function')
      ? { owner, key, property }
      : [];
  });
}

/** An object's methods, with those that it inherits from anything but `Object.prototype`. */
function methodsOfObject(object: object): Method[] {
  const methods = ownMethods(object);
  const seen = new Set(Reflect.ownKeys(object));
  let above = Reflect.getPrototypeOf(object);
  for (; above && Reflect.getPrototypeOf(above); above = Reflect.getPrototypeOf(above)) {
    for (const { key, property } of ownMethods(above)) {
      // The object gets its own, so that other instances stay untimed. `Object.keys` skips it.
      const own = { ...property, enumerable: false, configurable: true };
      if (!seen.has(key)) methods.push({ owner: object, key, property: own });
    }
    for (const key of Reflect.ownKeys(above)) seen.add(key);
  }
  return methods;
}

function methodsOf(target: object): Method[] {
  if (typeof target !== 'function') return methodsOfObject(target);
  return [...ownMethods(target), ...ownMethods(prototypeOfInstances(target) ?? {})];
}

function checkMethodOptions(given: unknown): [ReturnType<typeof checkSectionOptions>, string?] {
  const options = checkSectionOptions(given, ['name']);
  const { name } = (given ?? {}) as { name?: unknown };
  return name === undefined ? [options] : [options, checkString('name', name)];
}

function timeAll(target: unknown, given: unknown): unknown {
  if (Object(target) !== target) throw badType('classOrObject', 'a class or an object', target);
  const [options, givenName] = checkMethodOptions(given);
  const type = typeof target === 'function' ? target : (target as object).constructor;
  const name = givenName ?? ownName(type);
  const methods = methodsOf(target as object);
  const refused = methods.filter(({ owner, key, property }) => {
    const method = property.value as Callable;
    if (isWrapper(method)) return false;
    const value = wrap(method, memberName(owner, key, name), options);
    return !Reflect.defineProperty(owner, key, { ...property, value });
  });
  if (methods.length === 0 || refused.length > 0) {
    const cause =
      methods.length === 0 ? 'found no method on' : 'cannot replace the read-only methods of';
    native.warn(
      `methods ${name}`,
      `timedMethods ${cause} ${quoted(name)}: wrap its functions with timed() where they are used`,
    );
  }
  return target;
}

/** Options, as against an object to time: it has only their keys, and no function. */
function looksLikeOptions(value: unknown): boolean {
  if (typeof value !== 'object' || value === null || methodsOfObject(value).length > 0)
    return false;
  const keys = Object.keys(value);
  return keys.length === 0 || [...SECTION_KEYS, 'name'].some((key) => keys.includes(key));
}

/**
 * Makes a class decorator that times every method that the class declares, as `Name.method`. Write
 * `@timedMethods({ name: 'db' })` above the class, or call the result with the class.
 *
 * @example
 * ```ts
 * import { StopWatch, timedMethods } from 'tickwatch';
 *
 * class Repo {
 *   load() {}
 * }
 * timedMethods({ name: 'db' })(Repo);
 * new Repo().load();
 * console.log(StopWatch.get('db.load').getCount()); // => 1
 * ```
 */
export function timedMethods(
  options?: TimedMethodsOptions,
): <C extends AnyClass>(type: C, context?: { kind: 'class' }) => C;
/**
 * Times every method of a class or an object as `Name.method`. It replaces the methods in place and
 * returns its argument. `@timedMethods` is also a class decorator.
 *
 * For a class, it times the instance and static methods that the class itself declares. For an
 * object, it times its own functions and those that it inherits, and leaves other instances alone.
 * Constructors, getters, setters and methods that are timed already are skipped.
 *
 * @example
 * ```ts
 * import { StopWatch, timedMethods } from 'tickwatch';
 *
 * class Repo {
 *   load() {}
 * }
 * timedMethods(Repo);
 * new Repo().load();
 * console.log(StopWatch.get('Repo.load').getCount()); // => 1
 * ```
 */
export function timedMethods<T extends object>(
  classOrObject: T,
  options?: TimedMethodsOptions | { kind: 'class' },
): T;
export function timedMethods(...args: unknown[]): unknown {
  const [first, second] = args;
  if (args.length === 0 || (args.length === 1 && looksLikeOptions(first))) {
    checkMethodOptions(first);
    return (...use: unknown[]) => decorate(use, first);
  }
  return isDecoratorInfo(second) || args.length > 2
    ? decorate(args, undefined)
    : timeAll(first, second);
}

function decorate([target, context, ...rest]: unknown[], options: unknown): unknown {
  if (isDecoratorInfo(context) ? context.kind !== 'class' : rest.length > 0) {
    const got = isDecoratorInfo(context) ? context.name : context;
    throw badType('what @timedMethods decorates', 'a class', got);
  }
  return timeAll(target, options);
}
