import {
  badValue,
  checkChoice,
  checkFlag,
  checkNumber,
  checkOptions,
  checkStrings,
} from '../../base/arguments';
import { MAX_SAMPLE } from '../addon/native';

/**
 * How a stopwatch records. The options belong to the stopwatch, so those given to `time`, `timed`,
 * `scope` or `begin` stay with that name for later calls.
 *
 * @example
 * ```ts
 * import { StopWatch, type StopWatchOptions } from 'tickwatch';
 *
 * const options: StopWatchOptions = { percentiles: true, groups: 'db' };
 * new StopWatch('query', options).start().stop();
 * ```
 */
export interface StopWatchOptions {
  /** Keeps a histogram of the durations, for percentiles. By default the `percentiles` setting. */
  percentiles?: boolean;
  /**
   * Also measures the thread's user and system processor time, which costs system calls at each
   * start and stop. By default the `cpu` setting.
   */
  cpu?: boolean;
  /**
   * It records only if this is not above the `level` setting, so give finer detail a higher level.
   * By default 0.
   */
  level?: number;
  /** One or more group names, by which reports and `clearAll` can pick it. By default none. */
  groups?: string | readonly string[];
  /**
   * For periodic work: the nanoseconds expected from each start to the next. The `intervals` report
   * compares the real intervals with it. By default they are not measured.
   */
  expectedIntervalNs?: number;
  /**
   * How it appears in the call tree. It has no effect where no tree is built.
   * - `merge`, the default: its calls under one parent share a node.
   * - `each`: every call gets a node of its own.
   * - `leaf`: nothing inside it is recorded, as for a warm-up.
   * - `none`: it stands outside the tree.
   */
  tree?: 'merge' | 'each' | 'leaf' | 'none';
}

type Key = keyof StopWatchOptions;

function checkInterval(which: string, value: unknown): number {
  if (value === 0) throw badValue(which, 'above 0', value);
  return checkNumber(which, value, 0, MAX_SAMPLE);
}

const CHECKS: Record<Key, (which: string, value: unknown) => unknown> = {
  percentiles: checkFlag,
  cpu: checkFlag,
  level: (which, it) => checkNumber(which, it, -Infinity, Infinity),
  groups: (which, it) => (typeof it === 'string' ? it : checkStrings(which, it)),
  expectedIntervalNs: checkInterval,
  tree: (which, it) => checkChoice(which, it, ['merge', 'each', 'leaf', 'none']),
};

/** The names of the options. */
export const TIMER_KEYS = Object.keys(CHECKS) as Key[];

/** No option given. */
export const NO_OPTIONS: Readonly<StopWatchOptions> = {};

/** Checks options, and copies those that are given. */
export function checkTimerOptions(value: unknown): Readonly<StopWatchOptions> {
  if (value === undefined) return NO_OPTIONS;
  const given = checkOptions('options', value, TIMER_KEYS);
  const checked: Partial<Record<Key, unknown>> = {};
  for (const key of TIMER_KEYS) {
    const option = given[key];
    if (option !== undefined) checked[key] = CHECKS[key](key, option);
  }
  return checked as StopWatchOptions;
}

function isSameList(a: unknown, b: unknown): boolean {
  return (
    Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((it, i) => it === b[i])
  );
}

/** Whether options only repeat known ones. A section passes its options at every call. */
export function addsNothing(value: unknown, known: Readonly<StopWatchOptions>): boolean {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return false;
  const given = value as Record<string, unknown>;
  for (const key in given) {
    const had = known[key as Key];
    if (given[key] !== had && !isSameList(given[key], had)) return false;
  }
  return true;
}
