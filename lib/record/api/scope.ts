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

/** A section that is open until `end()`, or until the block of its `using` is left. */
export interface Scope extends Disposable {
  /** Ends the section, and gives its time in nanoseconds. */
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
      misuse('NOT_STARTED', call.timer.name, 'has already ended');
      return 0;
    }
    this.#ended = true;
    return closeCall(call);
  }

  [DISPOSE](): void {
    if (!this.#ended) this.end();
  }
}

/** Opens a section: `using step = scope('step')`, or `step.end()` by hand. */
export function scope(name: string, options?: StopWatchOptions): Scope {
  checkString('name', name);
  const skipped = !settings.enabled && options === undefined;
  return new OpenScope(skipped ? undefined : forSection(name, options, scope));
}
