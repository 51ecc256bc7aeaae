// One call of a rewritten function, from the first line of its body to its `finally`. It takes the
// same steps as calls/run.ts, but is not around the function, and never replaces its result.
import { FAILED, HAS_CALL_BY_HAND, OUTLASTS_FUNCTION } from '../addon/flags';
import type { Call } from '../calls/call';
import type { Carrier } from '../calls/carriers';
import { neededCarrier } from '../calls/context';
import { closeCall } from '../calls/open-close';
import { mergeInto, ownerOf, Task } from '../calls/task';
import { switchTo, thread, type Runner } from '../running/current';
import type { FunctionTimer } from './function-timer';
import { warnOfError } from './own-code';
import { closeWhenSettled, isPromiseToWatch } from './returned-promise';

/** The innermost of the calls whose code is on the stack. */
const stack: { top: FunctionCall | undefined } = { top: undefined };

export class FunctionCall {
  protected isOnStack = false;
  /** Who had the thread before its code last got it. */
  protected interrupted: Runner | undefined = undefined;
  private below: FunctionCall | undefined = undefined;
  private carrier: Carrier | undefined = undefined;
  private saved: unknown = undefined;
  /** The task that called it, until its code first leaves the stack. */
  private caller: Task | undefined;

  constructor(
    protected readonly timer: FunctionTimer,
    protected readonly call: Call,
    caller: Task,
  ) {
    this.caller = caller;
    if (call.canBeParent === false) return;
    call.task = new Task(call, call, 0);
    // `end` and `endAll` must find the same sections as they do when no function is timed.
    call.task.mergedInto = ownerOf(caller);
  }

  /** Call it before its code runs. */
  enter(): void {
    const { task } = this.call;
    if (task !== undefined) {
      const carrier = neededCarrier();
      this.saved = carrier.enter(task);
      this.carrier = carrier;
    }
    this.interrupted = thread.current;
    this.below = stack.top;
    this.isOnStack = true;
    stack.top = this;
  }

  /** The function has ended. Its result is this object itself if it threw. */
  close(result: unknown): void {
    try {
      if (stack.top !== this) this.endInnerCalls();
      if (result === this) this.call.flags |= FAILED;
      const promise = this.promiseToWatch(result);
      if (promise === undefined) this.finish();
      else this.finishWith(promise);
    } catch (error) {
      try {
        warnOfError(error);
      } catch {
        // The stack is full. The call below this one does what is left.
      }
    }
  }

  protected promiseToWatch(result: unknown): Promise<unknown> | undefined {
    return typeof result === 'object' && isPromiseToWatch(result) ? result : undefined;
  }

  protected finish(): void {
    const { call, caller } = this;
    closeCall(call);
    if (caller === undefined) {
      this.giveUpThread();
    } else {
      if ((call.flags & HAS_CALL_BY_HAND) !== 0 && call.task) mergeInto(caller, call.task);
      this.leave();
    }
    this.timer.count(1);
  }

  /** Call it when its code stops running, while its call goes on. */
  protected giveUpThread(): void {
    if (!this.isOnStack) return;
    if (stack.top !== this) this.endInnerCalls();
    this.caller = undefined;
    switchTo(this.interrupted);
    this.leave();
  }

  protected noteOutlasting(): void {
    this.call.flags |= OUTLASTS_FUNCTION;
    this.timer.outlasts = true;
  }

  private finishWith(promise: Promise<unknown>): void {
    this.noteOutlasting();
    this.giveUpThread();
    closeWhenSettled(promise, this.call, this.timer);
  }

  private leave(): void {
    const { task } = this.call;
    if (task !== undefined) this.carrier?.leave(task, this.saved);
    stack.top = this.below;
    this.isOnStack = false;
    this.below = this.carrier = this.saved = this.interrupted = undefined;
  }

  /** A stack overflow or a `node:vm` timeout can end a function without closing its call. */
  private endInnerCalls(): void {
    if (!this.isOnStack) return;
    for (let inner = stack.top; inner !== this && inner !== undefined; inner = stack.top) {
      inner.call.flags |= FAILED;
      inner.finish();
    }
  }
}
