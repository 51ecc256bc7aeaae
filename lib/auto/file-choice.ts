// Which files are timed: those of the working folder, as `--include` and `--exclude` change that.
import { realpathSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { ROOT } from '../base/location';

/** What the choice is made from. It is plain data, so that it can go to another thread. */
export interface Globs {
  root: string;
  include: string[];
  exclude: string[];
}

/** Takes a path as `shown` gives it. */
type Test = (path: string) => boolean;

const OWN_CODE = join(ROOT ?? '', 'dist') + sep;

const isInPackage: Test = (path) => /(^|\/)node_modules(\/|$)/.test(path);
export const isOutside: Test = (path) =>
  path === '..' || path.startsWith('../') || isAbsolute(path);
/** Whether it is timed when there are no globs. */
const isOwn: Test = (path) => !isInPackage(path) && !isOutside(path);

function realPathOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

export class FileChoice {
  private readonly includes: Test[];
  private readonly excludes: Test[];

  constructor(readonly globs: Globs) {
    const include = globs.include.map((glob) => ({
      test: this.testOf(glob),
      path: this.shown(glob),
    }));
    // A glob reaches into node_modules only by naming it.
    this.includes = include.map(({ test, path: glob }) =>
      isInPackage(glob) ? test : (path) => test(path) && !isInPackage(path),
    );
    // One that picks among the program's own files narrows those. Any other adds to them.
    if (!include.some(({ path }) => isOwn(path))) this.includes.push(isOwn);
    this.excludes = globs.exclude.map((glob) => this.testOf(glob));
  }

  /** A path as rows show it: from the working folder, and with `/` on Windows too. */
  shown(file: string): string {
    const { root } = this.globs;
    return relative(root, resolve(root, file)).replaceAll(sep, '/');
  }

  /** Whether a file that Node loads is worth parsing. A compiled one may come from an included one. */
  mayTime(file: string, text: string): boolean {
    if (!isAbsolute(file) || file.startsWith(OWN_CODE)) return false;
    const path = this.shown(file);
    return (
      !this.isExcluded(path) &&
      (this.isIncluded(path) || (isOwn(path) && text.includes('sourceMappingURL=')))
    );
  }

  /** Whether to time the functions of a loaded file that its source map traces to `origin`. */
  times(file: string, origin: string): boolean {
    const [loaded, original] = [this.shown(file), this.shown(origin)];
    const isBundledPackage = isInPackage(original) && !isInPackage(loaded);
    if (this.isExcluded(original)) return false;
    return this.isIncluded(original) || (this.isIncluded(loaded) && !isBundledPackage);
  }

  private isIncluded(path: string): boolean {
    return this.includes.some((test) => test(path));
  }

  private isExcluded(path: string): boolean {
    return this.excludes.some((test) => test(path));
  }

  /** A folder stands for all that is in it. Node loads a file by its real path, past any link. */
  private testOf(given: string): Test {
    const { picomatch } = require('../vendor/picomatch') as typeof import('../vendor/picomatch');
    const path = this.shown(given);
    const { base, glob } = picomatch.scan(path);
    const fits = picomatch(glob ? [glob, `${glob}/**`] : '**', { dot: true });
    const folders = [base, this.shown(realPathOf(resolve(this.globs.root, base)))];
    const isUnder = (folder: string, file: string): boolean =>
      folder === ''
        ? !isOutside(file) && fits(file)
        : file.startsWith(`${folder}/`) && fits(file.slice(folder.length + 1));
    // A name such as `[id].js` is a glob too.
    return (file) =>
      file === path || folders.some((it) => (!glob && it === file) || isUnder(it, file));
  }
}
