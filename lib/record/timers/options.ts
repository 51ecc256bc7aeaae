import {
  badValue,
  checkChoice,
  checkFlag,
  checkNumber,
  checkOptions,
  checkStrings,
} from '../../base/arguments';
import { MAX_SAMPLE } from '../addon/native';

/** How a stopwatch or a section records. */
export interface StopWatchOptions {
  /** Keeps a histogram, for percentiles. By default the `percentiles` setting. */
  percentiles?: boolean;
  /** Adds the thread's user and system time. By default the `cpu` setting. */
  cpu?: boolean;
  /** It records if this is not above the `level` setting. By default 0. */
  level?: number;
  /** Names by which reports and clears can pick it. */
  groups?: string | readonly string[];
  /** Measures the time from each start to the next against this. */
  expectedIntervalNs?: number;
  /**
   * How it enters the call tree: `merge`, the default; `each`, a node for every call; `leaf`,
   * nothing under it is recorded; `none`, it stands outside the tree.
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
