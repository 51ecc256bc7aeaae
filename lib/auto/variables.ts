// The environment variables of automatic timing. They carry it to child processes too.
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { badValue } from '../base/arguments';
import { ON_WINDOWS } from '../base/runtime';
import type { Globs } from './file-choice';

/** What decides how files are rewritten. It is plain data, so that it can go to another thread. */
export interface AutoOptions extends Globs {
  /** A folder, or null for no cache. */
  cache: string | null;
}

/** The settings that automatic timing needs, unless their variables say otherwise. */
export const SETTINGS = [
  ['nested', 'TICKWATCH_NESTED', true],
  ['percentiles', 'TICKWATCH_PERCENTILES', true],
  ['running', 'TICKWATCH_RUNNING', true],
  ['maxDepth', 'TICKWATCH_MAX_DEPTH', 1000],
] as const;

/** Whether a variable has a value. */
export const isSet = (variable: string): boolean => Boolean(process.env[variable]?.trim());

/** Refuses what would be taken for something else. */
export function checkGlob(which: string, glob: string): string {
  if (/^\s*(!|$)/.test(glob))
    throw badValue(which, 'a glob that is not empty and has no leading !', glob);
  return glob;
}

/** Splits a list at the commas that are not inside braces or square brackets. */
export function splitGlobs(list: string): string[] {
  return list.split(/,(?![^{]*\}|[^[]*\])/).flatMap((glob) => glob.trim() || []);
}

function globsIn(variable: string): string[] {
  return splitGlobs(process.env[variable] ?? '').map((glob) => checkGlob(variable, glob));
}

function cacheFolder(root: string): string | null {
  const { TICKWATCH_CACHE = '', XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const given = TICKWATCH_CACHE.trim();
  if (/^(0|false|off|no|n|none)$/i.test(given)) return null;
  if (!/^(|1|true|on|yes|y)$/i.test(given)) return resolve(root, given);
  try {
    return resolve(
      (ON_WINDOWS ? LOCALAPPDATA : XDG_CACHE_HOME) || join(homedir(), '.cache'),
      'tickwatch',
    );
  } catch {
    return null; // The user has no home folder.
  }
}

/** The options that the environment gives. */
export function readOptions(): AutoOptions {
  const root = process.env.TICKWATCH_AUTO_FOLDER ?? process.cwd();
  const [include, exclude] = [globsIn('TICKWATCH_INCLUDE'), globsIn('TICKWATCH_EXCLUDE')];
  return { root, include, exclude, cache: cacheFolder(root) };
}

/**
 * The variables that have each Node below this process timed, with globs relative to `root`. They use
 * `--require`, since under `--import` a CommonJS program runs its first microtasks in another order.
 */
export function variablesForChildren(root: string): Record<string, string> {
  const flag = `--require "${join(__dirname, 'index.js').replace(/["\\]/g, '\\$&')}"`;
  const { NODE_OPTIONS = '' } = process.env;
  return {
    NODE_OPTIONS: NODE_OPTIONS.includes(flag) ? NODE_OPTIONS : `${flag} ${NODE_OPTIONS}`.trim(),
    TICKWATCH_AUTO_FOLDER: root,
  };
}
