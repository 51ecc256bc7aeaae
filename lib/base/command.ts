import { ON_WINDOWS } from './runtime';

/** What to give to `spawn`. */
export interface Spawnable {
  command: string;
  args: readonly string[];
  options: { windowsVerbatimArguments?: boolean };
}

/** Not the user's PATHEXT, whose `.js` would hand a program to Windows Script Host. */
const EXTENSIONS = '.COM;.EXE;.BAT;.CMD';

/**
 * A command in a form that `spawn` can start. On Windows, `npm` and the commands that it installs
 * are batch files, which only cmd.exe runs, and so their arguments have to be escaped for it.
 */
export function spawnable(command: string, args: readonly string[]): Spawnable {
  const asGiven = { command, args, options: {} };
  if (!ON_WINDOWS) return asGiven;
  const { parse } = require('../vendor/cross-spawn') as typeof import('../vendor/cross-spawn');
  const parsed = parse(command, args, { env: { PATH: process.env.PATH, PATHEXT: EXTENSIONS } });
  // `spawn` says that it is missing, or finds what a search cannot see, such as a Store app's alias.
  if (parsed.file === undefined) return asGiven;
  if (!/\.(?:com|exe|bat|cmd)$/i.test(parsed.file)) {
    throw Object.assign(new Error(`${parsed.file} is not executable`), { code: 'EACCES' });
  }
  const { windowsVerbatimArguments } = parsed.options;
  return { command: parsed.command, args: parsed.args, options: { windowsVerbatimArguments } };
}

/** Whether a word is the name of a file that Node runs. */
export const isScript = (word: string): boolean => /\.[cm]?[jt]s$/i.test(word);
