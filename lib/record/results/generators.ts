// A generator is one call, paused whenever the generator is suspended. The caller gets the same
// object, with own versions of `next`, `return` and `throw`.
import { types } from 'node:util';
import type { Callable } from '../calls/invoke';
import { currentCall } from '../calls/context';
import { runAsPartOf } from '../calls/operations';
import type { Call } from '../calls/call';
import { closeCall, failCall, pauseCall, resumeCall } from '../calls/open-close';
import { switchTo, thread } from '../running/current';

type Step = IteratorResult<unknown>;
type Close = (call: Call) => unknown;

/** The call of one generator. It holds nothing of the generator, which can thus be collected. */
class Steps {
  /** How many steps are under way: an async generator queues them. */
  #underWay = 1;
  #done = false;
  readonly #isTask: boolean;
  stepped = false;

  constructor(readonly call: Call) {
    this.#isTask = call.canBeParent;
  }

  run(method: Callable, generator: unknown, args: unknown[]): unknown {
    const { call } = this;
    this.stepped = true;
    if (this.#underWay++ === 0 && !this.#done) {
      const parent = currentCall();
      call.canBeParent = this.#isTask;
      const { task } = call;
      // What was opened by hand in an earlier step may have been closed while it was suspended.
      if (task && !(task.innermost.canBeParent && task.innermost.task === task))
        task.innermost = call;
      resumeCall(call, parent);
    }
    return runAsPartOf(call, method, generator, args);
  }

  /** Whether more than one step is under way. */
  get overlapping(): boolean {
    return this.#underWay > 1;
  }

  /** Ends a step. */
  settle(done: boolean, close: Close = closeCall): void {
    this.#underWay--;
    if (done) {
      this.finish(close);
    } else if (this.#underWay === 0 && !this.#done) {
      pauseCall(this.call);
      this.call.canBeParent = false;
    }
  }

  finish(close: Close = closeCall): void {
    if (this.#done) return;
    this.#done = true;
    this.call.canBeParent = this.#isTask;
    close(this.call);
    abandoned.unregister(this);
  }
}

/** A generator that is dropped half-way gives the sample that it has so far. */
const abandoned = new FinalizationRegistry((steps: Steps) => {
  steps.finish();
});

function stepSync(steps: Steps, method: Callable, generator: unknown, args: unknown[]): Step {
  let step: Step | undefined;
  try {
    return (step = steps.run(method, generator, args) as Step);
  } finally {
    // A step from inside another is refused, and the generator goes on.
    if (step === undefined) steps.settle(!steps.overlapping, failCall);
    else steps.settle(step.done === true);
  }
}

function stepAsync(steps: Steps, method: Callable, generator: unknown, args: unknown[]): unknown {
  const consumer = thread.current;
  const next = (steps.run(method, generator, args) as Promise<Step>).then(
    (step) => {
      steps.settle(step.done === true);
      return step;
    },
    (error: unknown) => {
      steps.settle(true, failCall);
      throw error;
    },
  );
  switchTo(consumer);
  return next;
}

const followed = new WeakMap<object, Steps>();

/** Whether it is a generator that a section is timing. */
export const isTimedGenerator = (value: object): boolean => followed.has(value);

/**
 * Whether it is a generator whose steps can be timed. A timed one that is in use is left out:
 * handed through a timed function after every step, it would gain a layer each time.
 */
export function isNewGenerator(value: object): boolean {
  return (
    types.isGeneratorObject(value) &&
    followed.get(value)?.stepped !== true &&
    Object.isExtensible(value)
  );
}

/** Has each step of the generator timed, and gives it back. */
export function followGenerator(generator: Generator, call: Call): unknown {
  if (call.id === 0) {
    // An untracked call cannot pause.
    closeCall(call);
    return generator;
  }
  const steps = new Steps(call);
  steps.settle(false);
  const step = Symbol.asyncIterator in generator ? stepAsync : stepSync;
  for (const key of ['next', 'return', 'throw'] as const) {
    const method = Reflect.get(generator, key) as Callable;
    const value = (...args: unknown[]): unknown => step(steps, method, generator, args);
    Reflect.defineProperty(generator, key, { value, writable: true, configurable: true });
  }
  abandoned.register(generator, steps, steps);
  followed.set(generator, steps);
  return generator;
}
