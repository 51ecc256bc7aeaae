// The work of one call that goes on after its function has returned, under the `until` option.
import { quoted } from '../../base/text';
import type { Callable } from '../calls/invoke';
import { runAsPartOf } from '../calls/operations';
import { isUnfinished, type Call } from '../calls/call';
import { closeCall, discardCall } from '../calls/open-close';
import { FAILED } from '../addon/flags';
import { native } from '../addon/native';
import type { Timer } from '../timers/timer';
import { standIn } from '../wrap/stand-in';
import { isError, tryInspect } from './detect';

/** Runs in place of a method. */
export type Replacement = (method: Callable, self: unknown, args: unknown[]) => unknown;

/** Adds a warning that starts with the name of a timer. It is given once for each name. */
export function warnOfTimer({ name }: Timer, rest: string): void {
  native.warn(`until ${name}`, `${quoted(name)} ${rest}`);
}

/** Warns that a section has returned something whose end cannot be seen. */
export function warnOfUnseenEnd(call: Call, what: string): void {
  warnOfTimer(
    call.timer,
    `returned ${what}, so the rest of its work was not timed: time the code that waits for it, ` +
      'as in async () => await …',
  );
}

/** The time of a garbage collection says nothing about the work, so this gives no sample. */
const dropped = new FinalizationRegistry((call: Call) => {
  if (!isUnfinished(call)) return;
  discardCall(call);
  warnOfTimer(
    call.timer,
    'waited for a result or a callback that was dropped before it finished, or was used in a way ' +
      'that cannot be seen: that call has no sample, and its time is too high. Finish or close ' +
      'the result, or time the code that waits for it',
  );
});

/** Only the callbacks that can finish it hold it. If the program drops those, its call is discarded. */
export class Work {
  finished = false;
  /** Whether it waits for one use of its result, which a later call of the function cannot share. */
  claimed = false;
  readonly #call: Call;
  #afterwards: (() => void)[] = [];

  constructor(call: Call) {
    this.#call = call;
    dropped.register(this, call, this);
  }

  /** Closes the call. Only the first time counts. */
  readonly finish = (): void => {
    if (this.finished) return;
    this.finished = true;
    closeCall(this.#call);
    dropped.unregister(this);
    for (const action of this.#afterwards.splice(0)) action();
  };

  get failed(): boolean {
    return (this.#call.flags & FAILED) !== 0;
  }

  /** Finishes work that has ended in an error. */
  readonly fail = (): void => {
    if (!this.finished) this.#call.flags |= FAILED;
    this.finish();
  };

  /** Closes the call with a warning, since there is no way to see its work end. */
  giveUp(cause: string): void {
    if (this.finished) return;
    this.finish();
    warnOfUnseenEnd(this.#call, cause);
  }

  /** Runs an action once it has finished. */
  afterwards(action: () => void): void {
    this.#afterwards.push(action);
  }

  /**
   * Gives an object a method of its own in place of the one that it has, or of `missing`, until
   * the work has finished. The object stays the same one, so its type and private fields do too.
   * It gives a function that undoes this earlier.
   */
  intercept(
    object: object,
    key: PropertyKey,
    replacement: Replacement,
    missing?: Callable,
  ): (() => void) | undefined {
    if (this.finished) return undefined;
    const found: unknown = Reflect.get(object, key);
    const method = typeof found === 'function' ? (found as Callable) : missing;
    if (method === undefined) return undefined;
    const own = Reflect.getOwnPropertyDescriptor(object, key);
    const value = standIn(method, {
      call: (self, args) =>
        this.finished ? Reflect.apply(method, self, args) : replacement(method, self, args),
    });
    const property = { value, writable: true, configurable: true, enumerable: own?.enumerable };
    if (!Reflect.defineProperty(object, key, property)) {
      this.giveUp('a frozen object');
      return undefined;
    }
    const restore = (): void => {
      // Somebody else may have replaced it since.
      if (Reflect.getOwnPropertyDescriptor(object, key)?.value !== value) return;
      if (own) Reflect.defineProperty(object, key, own);
      else Reflect.deleteProperty(object, key);
    };
    this.afterwards(restore);
    return restore;
  }

  /** The same for a method such as `subscribe`, which starts new work at each call. The first is timed. */
  interceptStart(object: object, key: PropertyKey, replacement: Replacement): void {
    const restore = this.intercept(object, key, (method, self, args) => {
      if (this.claimed) return Reflect.apply(method, self, args);
      this.claimed = true;
      restore?.();
      return replacement(method, self, args);
    });
  }

  /** Calls a function so that the sections in it are the call's children. It fails if that throws. */
  attempt(fn: Callable, self: unknown, args: unknown[]): unknown {
    let threw = true;
    try {
      const result = runAsPartOf(this.#call, fn, self, args);
      threw = false;
      return result;
    } finally {
      // Not `catch`, so that Node still shows where the error was thrown.
      if (threw) this.fail();
    }
  }

  /**
   * A replacement that finishes the work, and then calls the method. An error as its first
   * argument is a failure, as in Node's callbacks and a stream's `destroy`.
   */
  readonly finishFirst: Replacement = (method, self, args) => {
    if (tryInspect(isError, args[0])) this.fail();
    else this.finish();
    return Reflect.apply(method, self, args);
  };
}
