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

/**
 * Calls `fn` with a callback, and records the time until that is called under `name`. Returns what
 * `fn` returns. The call counts as failed if the callback gets an `Error` first.
 *
 * @example
 * ```ts
 * import { time } from 'tickwatch';
 *
 * time('wait', (done) => setTimeout(done, 5), { until: 'callback' });
 * ```
 */
export function time<T>(
  name: string,
  fn: (done: () => void) => T,
  options: SectionOptions & { until: 'callback' },
): T;
/**
 * Calls `fn`, records how long it took under `name`, and returns its result. If that is a promise,
 * the time runs until it settles. A call that throws or rejects is recorded too, and the error goes
 * on unchanged. For a stream, an Observable or a callback, see the `until` option.
 *
 * Such a timed stretch of code is called a section. It records into `StopWatch.get(name)`, and any
 * number may be open on one name. With the `nested` setting on, the sections that `fn` opens become
 * its children, also after an `await`.
 *
 * @example
 * ```ts
 * import { readdir } from 'node:fs/promises';
 * import { report, time } from 'tickwatch';
 *
 * const files = await time('list', () => readdir('.'));
 * time('sort', () => files.sort());
 * console.log(report());
 * ```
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
