// The call of an async function or a generator, whose code can leave the stack and come back. No
// hook sees it leave, so the rewritten code says when it does.
import { ASYNC_FUNCTION } from '../addon/flags';
import { isUnfinished, type Call } from '../calls/call';
import { currentCall } from '../calls/context';
import { discardCall, pauseCall, resumeCall } from '../calls/open-close';
import type { Task } from '../calls/task';
import { innermostIn, switchTo } from '../running/current';
import { FunctionCall } from './function-call';
import type { FunctionTimer } from './function-timer';
import { warnOfError } from './own-code';
import { forget, keepUntilDropped } from './paused-generators';
import { isPromiseToWatch, mayBeThenable, watch } from './returned-promise';
import { withSteps } from './steps';

/** An async generator is a generator. */
export type Sort = 'async' | 'generator';

/** What the rewritten code is about to do with a value. With none, its code has just resumed. */
export type Point =
  | 'await'
  | 'yield'
  | 'for await'
  | 'yield*'
  | 'async yield*'
  | 'step'
  | 'async step'
  | 'finally'
  | 'before await using'
  | 'after await using';

/** Takes a value at a point, and gives what the code goes on with. Where nothing is timed, `v => v` does. */
export type Pass = (value?: unknown, point?: Point) => unknown;

export class SuspendingCall extends FunctionCall {
  private isPaused = false;
  private hasYielded = false;
  /** Whether it was ended at a `yield`, as by a `break` in its consumer. That is no failure. */
  private wasLeft = false;

  constructor(
    timer: FunctionTimer,
    call: Call,
    caller: Task,
    private readonly sort: Sort,
    private readonly ownPromise: object | undefined,
  ) {
    super(timer, call, caller);
  }

  /** The function that the rewritten code calls at each point. */
  passer(): Pass {
    return (value, point) => {
      try {
        return this.pass(value, point);
      } catch (error) {
        warnOfError(error);
        return value;
      }
    };
  }

  override close(result: unknown): void {
    super.close(result === this && (this.wasLeft || this.isPaused) ? undefined : result);
    try {
      if (this.hasYielded) forget(this, this.call);
    } catch {
      // The stack is full. Closing the call a second time does nothing.
    }
  }

  protected override promiseToWatch(result: unknown): Promise<unknown> | undefined {
    if (this.sort === 'generator' || result === this) return undefined;
    if (isPromiseToWatch(result)) return result;
    const { ownPromise } = this;
    return mayBeThenable(result) && isPromiseToWatch(ownPromise) ? ownPromise : undefined;
  }

  private pass(value: unknown, point: Point | undefined): unknown {
    switch (point) {
      case 'await':
        this.wait();
        return value;
      case 'yield':
        this.pause();
        return value;
      case 'for await':
        return withSteps(value, this.passer(), 'await');
      case 'yield*':
        return withSteps(value, this.passer(), 'step');
      case 'async yield*':
        return withSteps(value, this.passer(), 'async step');
      case 'step':
        // A step that throws does not suspend.
        if (value !== undefined) this.pause();
        return value;
      case 'async step':
        this.endAsyncStep(value);
        return value;
      // A block disposes of its resources in reverse order, and awaits between these two.
      case 'after await using':
        return { [Symbol.dispose]: () => this.passer()(0, 'await') };
      case 'before await using':
        return { [Symbol.dispose]: this.passer() };
      default:
        this.wasLeft ||= point === 'finally' && this.isPaused;
        this.resume();
        return value;
    }
  }

  private wait(): void {
    this.noteOutlasting();
    this.call.flags |= ASYNC_FUNCTION;
    this.giveUpThread();
  }

  private pause(): void {
    const { call, timer } = this;
    this.giveUpThread();
    if (this.isPaused || !isUnfinished(call)) return;
    this.isPaused = true;
    timer.count(1, true);
    // An untracked call cannot pause.
    if (timer.isStopped || call.id === 0) {
      discardCall(call);
      return;
    }
    pauseCall(call);
    call.canBeParent = false;
    if (!this.hasYielded) keepUntilDropped(this, call);
    this.hasYielded = true;
  }

  private resume(): void {
    const { call } = this;
    if (this.isOnStack) return;
    const parent = this.isPaused ? currentCall() : undefined;
    this.isPaused = false;
    if (!isUnfinished(call)) return;
    this.enter();
    if (parent !== undefined) {
      call.canBeParent = call.task !== undefined;
      resumeCall(call, parent);
    }
    if (call.runner !== undefined) switchTo(innermostIn(call.runner));
  }

  private endAsyncStep(step: unknown): void {
    this.wait();
    // The step of an iterator that is not async has come already.
    if (step !== undefined && !mayBeThenable(step)) this.pause();
    if (!isPromiseToWatch(step)) return;
    watch(step, (isRejected) => {
      if (!isRejected) this.pause();
    });
  }
}
