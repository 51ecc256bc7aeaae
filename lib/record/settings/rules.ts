// What each setting accepts, from code and from the environment.
import {
  badType,
  checkChoice,
  checkFlag,
  checkInteger,
  checkNumber,
  checkOptions,
  checkStrings,
} from '../../base/arguments';
import { messageOf, warnProcess } from '../../base/errors';
import { lazy } from '../lazy';
import type { Settings } from './settings';

/**
 * What `configure` takes: any of the settings. Those left out keep their values.
 *
 * @example
 * ```ts
 * import { configure, type SettingChanges } from 'tickwatch';
 *
 * const changes: SettingChanges = { nested: true, only: 'db.*, -db.ping' };
 * configure(changes);
 * ```
 */
export type SettingChanges = Partial<Omit<Settings, 'only' | 'report'>> & {
  /**
   * The names that record, as a list or as one string with commas. `*` matches any text, and a
   * leading `-` excludes. By default empty, which means all.
   */
  only?: string | readonly string[];
  /**
   * Where to write a report at exit: `stdout`, `stderr`, or a file whose extension gives the
   * format. By default `null`, for none. Set it on the main thread. In a path, `%p` is the pid and
   * `%r` the MPI rank.
   */
  report?: string | URL | null;
};

/** The clocks, in the order of `ClockSetting` in the core. */
export const CLOCKS = ['auto', 'tsc', 'monotonic'] as const;

// As in native/core/caps.h.
const MAX_DEPTH = 1000;
const MAX_TIMELINE = 10_000_000;

interface Rule<T> {
  check(which: string, value: unknown): T;
  /** Turns a variable's trimmed text into what `check` takes. What it cannot read it passes on. */
  read(text: string): unknown;
}

function readFlag(text: string): boolean | string {
  if (/^(1|true|on|yes|y)$/i.test(text)) return true;
  return /^(0|false|off|no|n)$/i.test(text) ? false : text;
}

function readNumber(text: string): number | string {
  if (/^(inf|infinity|all)$/i.test(text)) return Infinity;
  const number = Number(text.replace(/(?<=\d)[_,](?=\d{3}(\D|$))/g, ''));
  return Number.isNaN(number) ? text : number;
}

function readDestination(text: string): string | null {
  if (/^(stdout|stderr)$/i.test(text)) return text.toLowerCase();
  const flag = /^none$/i.test(text) ? false : readFlag(text);
  // Nobody who types 1 wants a file of that name.
  return typeof flag === 'string' ? flag : flag ? 'stderr' : null;
}

function checkPatterns(which: string, value: unknown): string[] {
  if (value === null) return [];
  if (typeof value !== 'string') return checkStrings(which, value);
  return value.split(',').flatMap((pattern) => pattern.trim() || []);
}

function checkReport(which: string, value: unknown): string | null {
  if (value === null || value === false) return null;
  const dest = lazy.destination().checkDestination(which, value);
  if (typeof dest !== 'string') throw badType(which, '"stdout", "stderr" or a path', value);
  return dest;
}

const lowerCase = (text: string): string => text.toLowerCase();
const flag: Rule<boolean> = { check: checkFlag, read: readFlag };
const count = (min: number, max = Infinity): Rule<number> => ({
  check: (which, it) => (it === max ? max : checkInteger(which, it, min, max)),
  read: readNumber,
});

const RULES: { [Key in keyof Settings]: Rule<Settings[Key]> } = {
  enabled: flag,
  nested: flag,
  followAwait: flag,
  maxDepth: count(1, MAX_DEPTH),
  level: { check: (which, it) => checkNumber(which, it, -Infinity, Infinity), read: readNumber },
  only: { check: checkPatterns, read: (text) => text },
  percentiles: flag,
  cpu: flag,
  clock: { check: (which, it) => checkChoice(which, it, CLOCKS), read: lowerCase },
  fenced: flag,
  onMisuse: {
    check: (which, it) =>
      typeof it === 'function'
        ? (it as Settings['onMisuse'])
        : checkChoice(which, it, ['throw', 'warn', 'ignore'] as const),
    read: lowerCase,
  },
  maxNames: count(0),
  report: { check: checkReport, read: readDestination },
  reportOnSignal: flag,
  logCalls: {
    check: (which, it) =>
      it === null || it === false ? null : lazy.destination().checkDestination(which, it),
    read: readDestination,
  },
  timeline: count(0, MAX_TIMELINE),
  running: flag,
  live: flag,
};

const KEYS = Object.keys(RULES) as (keyof Settings)[];

/** Checks all of the changes, so that a bad one leaves every setting as it was. */
export function checkChanges(changes: unknown): Partial<Settings> {
  const given = checkOptions('settings', changes, KEYS);
  const checked: Partial<Record<keyof Settings, unknown>> = {};
  for (const key of KEYS) {
    const value = given[key];
    if (value !== undefined) checked[key] = RULES[key].check(key, value);
  }
  return checked as Partial<Settings>;
}

/** The settings that the environment gives. A bad value warns and is left out. */
export function readEnvironment(): Partial<Settings> {
  const found: Partial<Record<keyof Settings, unknown>> = {};
  for (const key of KEYS) {
    const variable = `TICKWATCH_${key.replace(/[A-Z]/g, '_$&').toUpperCase()}`;
    const text = process.env[variable]?.trim();
    if (!text) continue;
    try {
      found[key] = RULES[key].check(variable, RULES[key].read(text));
    } catch (error) {
      warnProcess('TICKWATCH_BAD_SETTING', `${messageOf(error)}. It is ignored.`);
    }
  }
  return found as Partial<Settings>;
}
