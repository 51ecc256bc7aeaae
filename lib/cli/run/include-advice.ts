// Works out the `--include` flags that would time the scripts of a run, and their packages.
import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { FileChoice, isOutside } from '../../auto/file-choice';
import { splitGlobs } from '../../auto/variables';
import { ON_WINDOWS } from '../../base/runtime';
import type { GlobFlags } from './globs';

const PACKAGE_MANAGER = /^(npm|npx|pnpm|pnpx|yarn|corepack)(-cli|-prefix|-[\d.]+)?\.[cm]?js$/;
/** The outermost one, since npm and pnpm put a package's dependencies beside it. */
const UP_TO_NODE_MODULES = /^(.*?\/)??node_modules(?=\/)/;
/** What a glob, or a list of them, would not take literally. */
const GLOB_SIGNS = /[,*!()[\]{}]/g;

/** The nearest folder above `path` that holds `name`. */
function folderWith(name: string, path: string): string | undefined {
  const folder = dirname(path);
  if (folder === path) return undefined;
  return existsSync(join(folder, name)) ? folder : folderWith(name, folder);
}

/** The folders that hold a script's code and its packages, apart from the working folder. */
function foldersOf(script: string, choice: FileChoice): string[] {
  const path = choice.shown(script);
  const [installed] = UP_TO_NODE_MODULES.exec(path) ?? [];
  if (installed !== undefined) return [resolve(installed)];
  const code = isOutside(path) ? [folderWith('package.json', script) ?? dirname(script)] : [];
  const project = folderWith('node_modules', script);
  return project === undefined ? code : [...code, join(project, 'node_modules')];
}

function globOf(folder: string, choice: FileChoice): string {
  const glob = choice.shown(folder).replace(GLOB_SIGNS, '?');
  return isOutside(glob) ? resolve(glob).replaceAll(sep, '/') : glob;
}

function forShell(word: string): string {
  if (/^[\w@./:~+-]+$/.test(word)) return word;
  return ON_WINDOWS ? `"${word}"` : `'${word.replaceAll("'", "'\\''")}'`;
}

/**
 * The flags to add, ready to paste; empty if none would time more than those that were given. After
 * a failure, only a script that was left untimed counts: a linter fails when it has done its work.
 * `areScriptsTimed` is true if the scripts are among the chosen files already.
 */
export function includeAdvice(
  scripts: string[],
  given: GlobFlags,
  hasFailed: boolean,
): { flags: string; areScriptsTimed: boolean } {
  const choiceWith = (...added: string[]): FileChoice =>
    new FileChoice({
      root: process.cwd(),
      include: splitGlobs([...(given.include ?? []), ...added].join()),
      exclude: splitGlobs(given.exclude?.join() ?? ''),
    });
  const choice = choiceWith();
  const launched = scripts.filter((script) => !PACKAGE_MANAGER.test(basename(script)));
  const untimed = launched.filter((script) => !choice.mayTime(script, ''));
  const programs = hasFailed ? untimed : launched.length > 0 ? launched : scripts;
  const folders = new Set(programs.flatMap((script) => foldersOf(script, choice)));
  const flags = [...folders].flatMap((folder) => {
    const [glob, anyFile] = [globOf(folder, choice), join(folder, 'any.js')];
    const helps = !choice.mayTime(anyFile, '') && choiceWith(glob).mayTime(anyFile, '');
    return helps ? `--include ${forShell(glob)}` : [];
  });
  return { flags: flags.join(' '), areScriptsTimed: launched.length > 0 && untimed.length === 0 };
}
