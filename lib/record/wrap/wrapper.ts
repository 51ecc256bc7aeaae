// A stand-in that times the calls of its original.
import { invoke, type Callable } from '../calls/invoke';
import { run, runUntil } from '../calls/run';
import { settings } from '../settings/settings';
import type { CheckedOptions } from '../timers/section-options';
import { forCheckedName } from '../timers/shared';
import type { Timer } from '../timers/timer';
import { classStandIn, isClass, makesInstances, type Constructing } from './classes';
import { standIn, type Changes } from './stand-in';

/** The name of a wrapper's section, or how to find it from the receiver of the first call. */
export type Naming = string | ((self: unknown) => string);

const wrappers = new WeakSet<object>();

/** Whether `wrap` made this function. */
export const isWrapper = (fn: object): boolean => wrappers.has(fn);

/** Finds a wrapper's timer at its first call, with the settings at that time. */
function timerFinder(naming: Naming, { options }: CheckedOptions): (self: unknown) => Timer {
  let known: Timer | undefined;
  const lookUp = (self: unknown): Timer => {
    if (typeof naming !== 'string') naming = naming(self);
    const timer = forCheckedName(naming, options);
    // Past the cap on names it gets the row that all share, and must look again after a clear.
    if (timer.name === naming) known = timer;
    return timer;
  };
  return (self) => (known !== undefined && !known.isGone() ? known : lookUp(self));
}

/**
 * Wraps a function or a class. `isClassDecorator` says that it is a class, whatever it was compiled
 * to, and that the wrapper will take its name in the program.
 */
export function wrap(
  fn: Callable,
  naming: Naming,
  checked: CheckedOptions,
  isClassDecorator = false,
): Callable {
  const { until } = checked;
  const timerFor = timerFinder(naming, checked);
  const call: Changes['call'] = (self, args) => {
    if (settings.enabled === false) return invoke(fn, self, args);
    if (until === undefined) return run(timerFor(self), fn, self, args);
    return runUntil(until, timerFor(self), fn, self, args);
  };

  const constructing: Constructing = (make) => {
    if (settings.enabled === false) return make();
    // An instance is kept from `run`, which would take one with `then` for work still to come.
    let instance: unknown;
    run(timerFor(undefined), () => void (instance = make()), undefined, undefined);
    return instance as object;
  };

  const wrapper: Callable = (isClassDecorator ? makesInstances(fn) : isClass(fn))
    ? classStandIn(fn, call, constructing, isClassDecorator)
    : standIn(fn, {
        call,
        construct(args, newTarget) {
          const target = newTarget === wrapper ? fn : newTarget;
          return constructing(() => Reflect.construct(fn, args, target) as object);
        },
        // That form gives a promise in place of taking a callback.
        changePromiseForm: (form) =>
          wrap(form, naming, until === 'callback' ? { ...checked, until: undefined } : checked),
      });
  wrappers.add(wrapper);
  return wrapper;
}
