import { checkFunction, checkString } from '../../base/arguments';
import type { Callable } from '../calls/invoke';
import { run, runUntil } from '../calls/run';
import { checkUntil, type SectionOptions, type Until } from '../timers/section-options';
import { settings } from '../settings/settings';
import { forSection } from '../timers/shared';
import type { Timer } from '../timers/timer';

/** Times a function that has no arguments of its own. Under `callback`, it is given one to call. */
export function timeUntil(until: Until, timer: Timer | undefined, fn: Callable): unknown {
  const args = until === 'callback' ? [(): void => undefined] : [];
  return timer ? runUntil(until, timer, fn, undefined, args) : fn(...args);
}

/** Times a function as a section that lasts until it calls `done`, and gives what it returns. */
export function time<T>(
  name: string,
  fn: (done: () => void) => T,
  options: SectionOptions & { until: 'callback' },
): T;
/**
 * Times a function as a section, and gives what it returns. If that is a promise, the section
 * lasts until it settles.
 */
export function time<T>(name: string, fn: () => T, options?: SectionOptions): T;
export function time(name: string, fn: (done: () => void) => unknown, options?: unknown): unknown {
  if (typeof name !== 'string' || typeof fn !== 'function' || options !== undefined) {
    return timeWithOptions(name, fn as Callable, options);
  }
  if (settings.enabled === false) return (fn as Callable)();
  return run(forSection(name, undefined, time), fn as Callable, undefined, undefined);
}

function timeWithOptions(name: string, fn: Callable, options: unknown): unknown {
  checkString('name', name);
  checkFunction('fn', fn);
  if (typeof options !== 'object' || options === null || !('until' in options)) {
    return run(forSection(name, options, time), fn, undefined, undefined);
  }
  const { until: given, ...others } = options;
  const until = checkUntil(given);
  const timer = forSection(name, others, time);
  return until ? timeUntil(until, timer, fn) : run(timer, fn, undefined, undefined);
}
