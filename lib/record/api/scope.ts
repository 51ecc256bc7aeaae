import { checkString } from '../../base/arguments';
import { enclosing, IN_MUTED } from '../calls/operations';
import type { Call } from '../calls/call';
import { closeCall, openByHand } from '../calls/open-close';
import { misuse } from '../settings/misuse';
import { settings } from '../settings/settings';
import { forSection } from '../timers/shared';
import type { Timer } from '../timers/timer';
import type { StopWatchOptions } from '../timers/options';
import { DISPOSE } from './dispose-key';

/**
 * A stretch of code that is being timed, as `scope()` returns it. It lasts until `end()`, or until
 * the block of its `using` is left.
 *
 * @example
 * ```ts
 * import { scope, type Scope } from 'tickwatch';
 *
 * const step: Scope = scope('sort');
 * [3, 1, 2].sort();
 * step.end();
 * ```
 */
export interface Scope extends Disposable {
  /**
   * Stops timing, records the duration, and returns it in nanoseconds. A second call is the misuse
   * `ERR_TICKWATCH_NOT_STARTED`, but leaving a `using` block after it is fine.
   *
   * @example
   * ```ts
   * import { scope } from 'tickwatch';
   *
   * const step = scope('sort');
   * [3, 1, 2].sort();
   * console.log(`took ${step.end()} ns`);
   * ```
   */
  end(): number;
}

/** Opens a section by hand. It has no call if its timer does not record. */
export function openSection(timer: Timer | undefined): Call | undefined {
  if (!timer?.isOn()) return undefined;
  if (enclosing.callId === IN_MUTED) enclosing.callId = 0;
  return openByHand(timer, 0);
}

/** The scope of one call of a timer. */
export class OpenScope implements Scope {
  #ended = false;
  readonly #call: Call | undefined;

  constructor(timer: Timer | undefined) {
    this.#call = openSection(timer);
  }

  end(): number {
    const call = this.#call;
    if (call === undefined) return 0;
    if (this.#ended) {
      misuse('NOT_STARTED', call.timer.name, 'has already ended; call end() once for each scope()');
      return 0;
    }
    this.#ended = true;
    return closeCall(call);
  }

  [DISPOSE](): void {
    if (!this.#ended) this.end();
  }
}

/**
 * Starts timing a section, a named stretch of code, which lasts until `end()` is called on the
 * result or the block of its `using` is left. It records into `StopWatch.get(name)`, and any number
 * may be open on one name. `using` needs Node 24, or a compiler such as TypeScript.
 *
 * In a call tree, async functions that run at the same time each need `time` or `timed` around
 * them, or their scopes are taken for children of one another.
 *
 * @example
 * ```ts
 * import { scope, StopWatch } from 'tickwatch';
 *
 * function sorted(values: number[]) {
 *   using step = scope('sort');
 *   return values.sort();
 * }
 * sorted([3, 1, 2]);
 * console.log(StopWatch.get('sort').getCount()); // => 1
 * ```
 */
export function scope(name: string, options?: StopWatchOptions): Scope {
  checkString('name', name);
  const skipped = !settings.enabled && options === undefined;
  return new OpenScope(skipped ? undefined : forSection(name, options, scope));
}
