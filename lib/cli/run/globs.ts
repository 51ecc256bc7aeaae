// Finds the globs that name nothing, such as a mistyped folder. That has to wait until the command
// has ended, since it may build the files that a glob names.
import { existsSync } from 'node:fs';
import { sep } from 'node:path';
import { splitGlobs } from '../../auto/variables';
import { quoted } from '../../base/text';
import type { Snapshot } from '../../snapshot/model/types';

/** The globs that the flags give. */
export interface GlobFlags {
  include?: string[];
  exclude?: string[];
}

/** A warning for each `--include` that starts with a file or folder that does not exist. */
export function globWarnings({ include = [] }: GlobFlags, { timers }: Snapshot): string[] {
  return splitGlobs(include.join()).flatMap((glob) => {
    const { picomatch } =
      require('../../vendor/picomatch') as typeof import('../../vendor/picomatch');
    const { base } = picomatch.scan(glob.replaceAll(sep, '/'));
    // A source map can name a file that is not on this machine.
    if (existsSync(base || '.') || timers.some(({ name }) => name.includes(` (${base}`))) return [];
    const advice = existsSync(`node_modules/${base}`)
      ? `For the package, use --include node_modules/${glob}`
      : 'Give a path that starts from the working folder.';
    return [`--include ${quoted(glob)} names no file. ${advice}`];
  });
}
