// How the stand-in for a class is made. Its instances must have it as their `constructor`, the
// original must stay as it is, and what libraries have noted about the original must still apply.
// A subclass does all three.
import type { Callable } from '../calls/invoke';
import { copyMetadata } from './metadata';
import { originalOf, sourceOf, standIn, type Changes } from './stand-in';

const DECLARES_PRIVATE_STATIC = /\bstatic\s*(?:(?:async|get|set|accessor)\s*)?\*?\s*#/;

/** The `prototype` of a function, if that is an object. */
export function prototypeOfInstances(fn: object): object | undefined {
  const prototype: unknown = Reflect.getOwnPropertyDescriptor(fn, 'prototype')?.value;
  return typeof prototype === 'object' && prototype !== null ? prototype : undefined;
}

/** Whether it is written with the keyword `class`. */
export const isClass = (fn: Callable): boolean =>
  /^class\b/.test(sourceOf(fn)) && prototypeOfInstances(fn) !== undefined;

/** Whether it is a class in any spelling, or a built-in such as `String`. */
export function makesInstances(fn: Callable): boolean {
  return isClass(fn) || Reflect.ownKeys(prototypeOfInstances(fn) ?? {}).length > 1;
}

/**
 * Whether the constructor may notice a subclass: it asks which class is being made and expects the
 * original, or it calls MobX's `makeAutoObservable`, which refuses every subclass.
 */
function noticesSubclass(original: Callable, replacesIt: boolean): boolean {
  const source = sourceOf(original);
  if (source.includes('makeAutoObservable')) return true;
  const compared = source.matchAll(/\.constructor\s*[!=]==?\s*([\w$]+)/g);
  const asks =
    source.includes('new.target') || [...compared].some(([, it]) => it === original.name);
  return asks && !replacesIt;
}

/** Gives static methods, getters and setters that use private members the original as `this`. */
function privateAccess(): (part: unknown) => unknown {
  const replaced = new WeakMap<object, Callable>();
  return (part) => {
    if (typeof part !== 'function') return part;
    const member = part as Callable;
    if (!replaced.has(member)) {
      const call: Changes['call'] = (self, args) => Reflect.apply(member, originalOf(self), args);
      const needsIt = !prototypeOfInstances(member) && sourceOf(member).includes('#');
      replaced.set(member, needsIt ? standIn(member, { call }) : member);
    }
    return replaced.get(member);
  };
}

/** Runs `make`, which constructs an instance, as a timed call, and gives the instance. */
export type Constructing = (make: () => object) => object;

/**
 * The stand-in for a class. `replacesIt` says that the class's own name will mean the stand-in, as
 * under a decorator, and no longer the original.
 */
export function classStandIn(
  original: Callable,
  call: Changes['call'],
  constructing: Constructing,
  replacesIt: boolean,
): Callable {
  const source = sourceOf(original);
  const base = prototypeOfInstances(original) ?? null;
  const hasPrivateStatic = DECLARES_PRIVATE_STATIC.test(source);
  // A subclass has no private static members, so `this.constructor` must not lead to one.
  const isSubclass = !(hasPrivateStatic && source.includes('.constructor'));
  // Then an instance is made by the original, and gets its prototype afterwards.
  const buildsAsOriginal = !isSubclass || noticesSubclass(original, replacesIt);
  const prototype = Object.create(base) as object;
  const withPrivateAccess = privateAccess();

  const made = standIn(original, {
    call,
    isSubclass,
    replace(key, part) {
      if (key !== 'prototype') return hasPrivateStatic ? withPrivateAccess(part) : part;
      return isSubclass && part === base ? prototype : part;
    },
    construct(args, newTarget) {
      const asOriginal = buildsAsOriginal && newTarget === made;
      const target = asOriginal ? original : newTarget;
      const instance = constructing(() => Reflect.construct(original, args, target) as object);
      if (asOriginal && isSubclass && Reflect.getPrototypeOf(instance) === base) {
        // A frozen instance refuses this, and keeps the original's prototype.
        Reflect.setPrototypeOf(instance, prototype);
      }
      return instance;
    },
  });

  // Libraries list a class's methods from the own properties of its prototype.
  const members: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(base ?? {});
  const constructor = { value: made, writable: true, configurable: true };
  Object.defineProperties(prototype, { ...members, constructor });
  if (base) copyMetadata(base, prototype);
  return made;
}
