import { checkChoice, checkOptions } from '../../base/arguments';
import { checkTimerOptions, TIMER_KEYS, type StopWatchOptions } from './options';

const UNTIL = ['return', 'done', 'callback'] as const;

/** When a section around a function ends. */
export type Until = (typeof UNTIL)[number];

/**
 * The options of `time` and `timed`, which put a section, a timed stretch of code, around a
 * function. They are those of a stopwatch, and `until`.
 *
 * @example
 * ```ts
 * import { Readable } from 'node:stream';
 * import { time, type SectionOptions } from 'tickwatch';
 *
 * const options: SectionOptions = { until: 'done', percentiles: true };
 * await time('read', () => Readable.from(['a', 'b']), options).toArray();
 * ```
 */
export interface SectionOptions extends StopWatchOptions {
  /**
   * When the timing ends. By default, when the function returns or its promise settles. Unlike the
   * other options, it holds for this call or wrapper alone, and does not stay with the name.
   * - `done`: when the result has finished, be it a thenable, a stream, an iterable or an
   *   Observable.
   * - `callback`: when the function's last argument is called. `time` passes it one for this.
   * - `return`: as by default, but the result is left untouched, and a stream gives no warning.
   */
  until?: 'return' | 'done' | 'callback';
}

/** A section's checked options, apart from those that go to its timer. */
export interface CheckedOptions {
  until: Until | undefined;
  options: StopWatchOptions | undefined;
}

/** The names of a section's options. */
export const SECTION_KEYS = [...TIMER_KEYS, 'until' as const];

/** Checks the `until` option. */
export function checkUntil(value: unknown): Until | undefined {
  return value === undefined ? value : checkChoice('until', value, UNTIL);
}

/** Checks a section's options. `others` are further keys, which the caller checks. */
export function checkSectionOptions(value: unknown, others: string[] = []): CheckedOptions {
  if (value === undefined) return { until: undefined, options: undefined };
  const given = checkOptions('options', value, [...SECTION_KEYS, ...others]);
  const options = Object.fromEntries(TIMER_KEYS.map((key) => [key, given[key]]));
  return { until: checkUntil(given.until), options: checkTimerOptions(options) };
}
