// A stand-in is a function that looks exactly like another, the original, and runs other code when
// it is called. It is a proxy, since a plain function can hide neither its source nor its own keys.
import type { Callable } from '../calls/invoke';
import { blankFor } from './blank';
import { copyMetadata } from './metadata';

/** How a stand-in differs from its original. */
export interface Changes {
  /** What a call does. */
  call: (self: unknown, args: unknown[]) => unknown;
  /** What `new` does. By default it goes to the original. */
  construct?: (args: unknown[], newTarget: Callable) => object;
  /** What to show for the value, getter or setter of one of the original's own properties. */
  replace?: (key: string | symbol, part: unknown) => unknown;
  /** Makes the same change to the function that `util.promisify` takes in place of this one. */
  changePromiseForm?: (form: Callable) => Callable;
  /** Makes it a subclass of the original. Static getters and setters then get it as `this`. */
  isSubclass?: boolean;
}

type Key = string | symbol;

const PROMISE_FORM = Symbol.for('nodejs.util.promisify.custom');
const PARTS = ['value', 'get', 'set'] as const;

const originals = new WeakMap<object, Callable>();

/** The function that this one stands in for. Anything else is given back as it is. */
export function originalOf<T>(value: T): T | Callable {
  return originals.get(value as object) ?? value;
}

/** The source of the function behind all stand-ins. None of its own code is run. */
export function sourceOf(fn: Callable): string {
  const original = originals.get(fn);
  return original ? sourceOf(original) : Function.prototype.toString.call(fn);
}

/** The inherited methods that would give a stand-in away, made to ask its original. */
const ASKING_ORIGINAL = {
  toString(this: Callable): string {
    return originals.get(this)?.toString() ?? sourceOf(this);
  },
  [Symbol.hasInstance](this: Callable, value: unknown): boolean {
    return value instanceof originalOf(this);
  },
};

/**
 * The proxy's traps. Every property lives on the original. The language checks a proxy's answers
 * against its target, the blank, so that is given each property before it is reported.
 */
class Traps implements ProxyHandler<Callable> {
  readonly apply: (blank: Callable, self: unknown, args: unknown[]) => unknown;
  readonly #original: Callable;
  readonly #changes: Changes;
  #promiseForm: { original: unknown; changed: unknown } | undefined;
  readonly standIn: Callable;

  constructor(original: Callable, changes: Changes) {
    const { call } = changes;
    this.apply = (_blank, self, args) => call(self, args);
    this.#original = original;
    this.#changes = changes;
    this.standIn = new Proxy(blankFor(original), this);
  }

  construct(_blank: Callable, args: unknown[], newTarget: object): object {
    const { construct } = this.#changes;
    if (construct) return construct(args, newTarget as Callable);
    return Reflect.construct(this.#original, args, this.#self(newTarget) as Callable) as object;
  }

  get(_blank: Callable, key: Key, receiver: unknown): unknown {
    if (key === PROMISE_FORM) return this.#getPromiseForm();
    const own = this.#own(key);
    if (own) return own.get ? own.get.call(this.#self(receiver)) : own.value;
    const givesAway = key === 'toString' || key === Symbol.hasInstance;
    if (givesAway && receiver === this.standIn && key in this.#original) {
      return Reflect.get(ASKING_ORIGINAL, key);
    }
    return Reflect.get(this.#original, key, this.#self(receiver));
  }

  set(_blank: Callable, key: Key, value: unknown, receiver: unknown): boolean {
    const own = this.#own(key);
    if (!own?.set) return Reflect.set(this.#original, key, value, this.#self(receiver));
    own.set.call(this.#self(receiver), value);
    return true;
  }

  has(blank: Callable, key: Key): boolean {
    this.#update(blank, key);
    return key in this.#original;
  }

  getOwnPropertyDescriptor(blank: Callable, key: Key): PropertyDescriptor | undefined {
    return this.#update(blank, key);
  }

  defineProperty(blank: Callable, key: Key, property: PropertyDescriptor): boolean {
    // `util.promisify` makes a function its own promise form, and the original must not lead here.
    const toItself = key === PROMISE_FORM && property.value === this.standIn;
    const stored = toItself ? { ...property, value: this.#original } : property;
    const done = Reflect.defineProperty(this.#original, key, stored);
    this.#update(blank, key);
    return done;
  }

  deleteProperty(blank: Callable, key: Key): boolean {
    const done = Reflect.deleteProperty(this.#original, key);
    this.#update(blank, key);
    return done;
  }

  ownKeys(blank: Callable): Key[] {
    this.isExtensible(blank);
    return Reflect.ownKeys(this.#original);
  }

  getPrototypeOf(): object | null {
    return this.#changes.isSubclass ? this.#original : Reflect.getPrototypeOf(this.#original);
  }

  setPrototypeOf(_blank: Callable, prototype: object | null): boolean {
    return prototype === this.getPrototypeOf() || Reflect.setPrototypeOf(this.#original, prototype);
  }

  preventExtensions(blank: Callable): boolean {
    return Reflect.preventExtensions(this.#original) && !this.isExtensible(blank);
  }

  isExtensible(blank: Callable): boolean {
    if (Reflect.isExtensible(this.#original)) return true;
    // The blank must now have the same prototype and keys, and take no more either.
    Reflect.setPrototypeOf(blank, this.getPrototypeOf());
    for (const key of Reflect.ownKeys(this.#original)) this.#update(blank, key);
    Reflect.preventExtensions(blank);
    for (const key of Reflect.ownKeys(blank)) this.#update(blank, key);
    return false;
  }

  #getPromiseForm(): unknown {
    const original: unknown = Reflect.get(this.#original, PROMISE_FORM);
    const change = this.#changes.changePromiseForm;
    if (original === this.#original) return this.standIn;
    if (typeof original !== 'function' || change === undefined) return original;
    if (this.#promiseForm?.original !== original) {
      this.#promiseForm = { original, changed: change(original as Callable) };
    }
    return this.#promiseForm.changed;
  }

  /** The `this` for the original's own code. */
  #self(receiver: unknown): unknown {
    return !this.#changes.isSubclass && receiver === this.standIn ? this.#original : receiver;
  }

  /** An own property of the original, as the stand-in shows it. */
  #own(key: Key): PropertyDescriptor | undefined {
    const own = Reflect.getOwnPropertyDescriptor(this.#original, key);
    if (key === PROMISE_FORM && own && 'value' in own) own.value = this.#getPromiseForm();
    const { replace } = this.#changes;
    if (own === undefined || replace === undefined) return own;
    const parts: Partial<Record<(typeof PARTS)[number], unknown>> = own;
    for (const part of PARTS) if (part in own) parts[part] = replace(key, parts[part]);
    return own;
  }

  /** The same, after making the blank agree with it. */
  #update(blank: Callable, key: Key): PropertyDescriptor | undefined {
    const own = this.#own(key);
    if (own) Reflect.defineProperty(blank, key, own);
    else if (!Reflect.isExtensible(blank)) Reflect.deleteProperty(blank, key);
    return own;
  }
}

/** Makes a stand-in. It shares the original's properties, both ways, and has its metadata. */
export function standIn(original: Callable, changes: Changes): Callable {
  const made = new Traps(original, changes).standIn;
  originals.set(made, original);
  copyMetadata(original, made);
  return made;
}
