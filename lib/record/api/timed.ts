import { badType } from '../../base/arguments';
import type { Callable } from '../calls/invoke';
import { checkName, cutName } from '../timers/name';
import {
  checkSectionOptions,
  type CheckedOptions,
  type SectionOptions,
} from '../timers/section-options';
import { wrap, type Naming } from '../wrap/wrapper';
import {
  isDecoratorInfo,
  memberName,
  ownName,
  type AnyClass,
  type DecoratorInfo,
} from './decorators';

type AnyFunction = ((...args: never) => unknown) | AnyClass;
type DecoratedContext =
  | ClassDecoratorContext
  | ClassMethodDecoratorContext<never>
  | ClassGetterDecoratorContext<never>
  | ClassSetterDecoratorContext<never, never>;

/**
 * The decorator that `timed(name, options)` returns. It times each call of a method, a getter, a
 * setter or a class's constructor, as a standard decorator or under `experimentalDecorators`.
 *
 * @example
 * ```ts
 * import { timed, type TimedDecorator } from 'tickwatch';
 *
 * const timedAsQuery: TimedDecorator = timed('query', { percentiles: true });
 * class Repo {@timedAsQuery load() {} }
 * new Repo().load();
 * ```
 */
export interface TimedDecorator {
  /**
   * Times a method, a getter, a setter or a constructor, as a standard decorator.
   *
   * @example
   * ```ts
   * import { timed } from 'tickwatch';
   *
   * class Repo {@timed('query') load() {} }
   * new Repo().load();
   * ```
   */
  <F extends AnyFunction>(method: F, context: { kind: DecoratedContext['kind'] }): F;
  /**
   * Times a method, a getter or a setter, under `experimentalDecorators`.
   *
   * @example
   * ```ts
   * import { timed } from 'tickwatch';
   *
   * class Repo {@timed('query') load() {} }
   * new Repo().load();
   * ```
   */
  <D extends PropertyDescriptor>(target: object, key: string | symbol, descriptor: D): D;
  /**
   * Times a class's constructor, under `experimentalDecorators` or as a plain call.
   *
   * @example
   * ```ts
   * import { StopWatch, timed } from 'tickwatch';
   *
   * const Repo = timed('connect')(class {});
   * new Repo();
   * console.log(StopWatch.get('connect').getCount()); // => 1
   * ```
   */
  <C extends AnyClass>(type: C): C;
}

const MEMBERS = 'a class, a method, a getter or a setter';

function isLegacyUse(args: unknown[]): boolean {
  const [target, key, descriptor] = args;
  if (args.length !== 3 || !['string', 'symbol', 'number'].includes(typeof key)) return false;
  if (typeof target !== 'function') return typeof target === 'object' && target !== null;
  // A static member, as against `timed(fn, name, options)`.
  return typeof descriptor === 'object' && descriptor !== null && 'configurable' in descriptor;
}

/** A standard decorator is not told its class, so that is found from the first call's receiver. */
function nameFromReceiver(context: DecoratorInfo): Naming {
  return (self) => {
    const key = context.name ?? '';
    let owner: unknown = self;
    // The furthest with that member declared it, unless a nearer one's is the one decorated here.
    for (let at: unknown = self; Object(at) === at; at = Object.getPrototypeOf(at)) {
      const property = Object.getOwnPropertyDescriptor(at, key);
      if (property === undefined) continue;
      owner = at;
      if (Object.values(property).some((it) => contexts.get(it as object) === context)) break;
    }
    return memberName(owner, key);
  };
}

const contexts = new WeakMap<object, DecoratorInfo>();

function decorate(args: unknown[], name: string | undefined, options: CheckedOptions): unknown {
  const [target, second, third] = args;
  if (isDecoratorInfo(second)) {
    if (typeof target !== 'function') throw badType('what @timed decorates', MEMBERS, second.kind);
    const own = second.kind === 'class' ? String(second.name) : nameFromReceiver(second);
    const wrapper = wrap(target as Callable, name ?? own, options, second.kind === 'class');
    contexts.set(wrapper, second);
    return wrapper;
  }
  if (args.length === 1 && typeof target === 'function') {
    return wrap(target as Callable, checkName(name ?? ownName(target), timed), options, true);
  }
  const descriptor = Object(third) as Record<string, unknown>;
  const parts = ['value', 'get', 'set'].filter((part) => typeof descriptor[part] === 'function');
  if (parts.length === 0) throw badType('what @timed decorates', MEMBERS, second);
  const section = name ?? memberName(target, second);
  // In place, since helpers that combine decorators may ignore what one returns.
  for (const part of parts) descriptor[part] = wrap(descriptor[part] as Callable, section, options);
  return descriptor;
}

/**
 * Returns a function that stands in for `fn` and times each call under `name`, by default the
 * function's own name. It keeps `this`, the arguments, the result, errors and properties. A call
 * that returns a promise is timed until that settles. Given a class, it times the constructor.
 *
 * `@timed` is also a decorator for methods, getters, setters and classes.
 *
 * @example
 * ```ts
 * import { StopWatch, timed } from 'tickwatch';
 *
 * const parse = timed((text: string) => text.split(','), 'parse');
 * parse('a,b');
 * console.log(StopWatch.get('parse').getCount()); // => 1
 * ```
 */
export function timed<F extends AnyFunction>(fn: F, name?: string, options?: SectionOptions): F;
/**
 * Returns a function that stands in for `fn` and times each call under the function's own name,
 * with options.
 *
 * This is also the standard decorator `@timed`. It times a method, a getter or a setter as
 * `Class.member`, and a class's constructor under the name of the class. On a class, write it below
 * any other decorators.
 *
 * @example
 * ```ts
 * import { timed } from 'tickwatch';
 *
 * const parse = timed(JSON.parse, { percentiles: true });
 * parse('{}'); // Recorded as "parse".
 *
 * class Repo {@timed load() {} }
 * new Repo().load(); // Recorded as "Repo.load".
 * ```
 */
export function timed<F extends AnyFunction>(
  fn: F,
  options: SectionOptions | { kind: DecoratedContext['kind'] },
): F;
/**
 * The decorator `@timed` under `experimentalDecorators`. It times each call of a method, a getter
 * or a setter as `Class.member`.
 *
 * @example
 * ```ts
 * import { StopWatch, timed } from 'tickwatch';
 *
 * class Repo {@timed load() {} }
 * new Repo().load();
 * console.log(StopWatch.get('Repo.load').getCount()); // => 1
 * ```
 */
export function timed<D extends PropertyDescriptor>(
  target: object,
  key: string | symbol,
  descriptor: D,
): D;
/**
 * Makes a decorator that times each call of a method, a getter, a setter or a constructor under
 * `name`. With no name, a member is timed as `Class.member`.
 *
 * @example
 * ```ts
 * import { StopWatch, timed } from 'tickwatch';
 *
 * class Repo {@timed('save', { percentiles: true }) async put() {} }
 * await new Repo().put();
 * console.log(StopWatch.get('save').getCount()); // => 1
 * ```
 */
export function timed(name?: string, options?: SectionOptions): TimedDecorator;
/**
 * Makes a decorator with options. It times each call of a method, a getter or a setter as
 * `Class.member`, or of a constructor under the name of its class.
 *
 * @example
 * ```ts
 * import { report, timed } from 'tickwatch';
 *
 * class Repo {@timed({ groups: 'db' }) load() {} }
 * new Repo().load();
 * console.log(report({ groups: 'db' }));
 * ```
 */
export function timed(options: SectionOptions): TimedDecorator;
export function timed(...args: unknown[]): unknown {
  if (isDecoratorInfo(args[1]) || isLegacyUse(args))
    return decorate(args, undefined, checkSectionOptions(undefined));
  const fn = typeof args[0] === 'function' ? (args.shift() as Callable) : undefined;
  const hasOnlyOptions = args.length === 1 && typeof args[0] === 'object' && args[0] !== null;
  const [name, given] = hasOnlyOptions ? [undefined, args[0]] : args;
  const options = checkSectionOptions(given);
  if (fn !== undefined) {
    return wrap(
      fn,
      checkName(name === undefined || name === '' ? ownName(fn) : name, timed),
      options,
    );
  }
  if (
    typeof name !== 'string' &&
    (name !== undefined || (args.length === 1 && given === undefined))
  ) {
    throw badType('the first argument of timed', 'a function, a name or options', name);
  }
  return (...use: unknown[]) => decorate(use, name ? cutName(name) : undefined, options);
}
