// With no `tickwatch run` above it, the first process takes that part: its children leave their
// figures in a folder, and its report at exit has them all.
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { canSignal } from '../base/processes';
import { amendReport } from '../exit/arrange';
import { RUN_FOLDER_VARIABLE } from '../exit/run-folder';

const FOLDER_PREFIX = 'tickwatch-auto-';

/** Call it once this process has arranged its own report, or it would take itself for a child. */
export function gatherChildren(): void {
  const unique = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  const folder = join(resolve(tmpdir()), FOLDER_PREFIX + unique);
  process.env[RUN_FOLDER_VARIABLE] = folder;
  amendReport((own) => {
    if (!existsSync(folder)) return own;
    try {
      return (require('../ranks/run/parts') as typeof import('../ranks/run/parts')).mergeParts(
        folder,
        [own],
      );
    } finally {
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  });
}

/** The first child makes the folder, so that a program with no children leaves none if it is killed. */
export function makeFolderForParent(): void {
  const folder = process.env[RUN_FOLDER_VARIABLE] ?? '';
  const name = basename(folder);
  // Nobody would remove it after the parent has ended.
  if (name.startsWith(FOLDER_PREFIX) && canSignal(parseInt(name.slice(FOLDER_PREFIX.length)))) {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
  }
}

const PRELOAD =
  /^(?:--import|--require|-r)[= ](?:tickwatch\/auto|.*[\\/]dist[\\/]auto[\\/]index\.js)$/;

/**
 * `fork` hands Node's flags on. A child with an environment of its own would take itself for the first
 * process, and write a report where its parent reads. The others have NODE_OPTIONS.
 */
export function dropOwnFlag(): void {
  const flags = process.execArgv;
  for (let at = flags.length - 1; at >= 0; at--) {
    if (PRELOAD.test(flags[at] ?? '')) flags.splice(at, 1);
    else if (PRELOAD.test(flags.slice(at, at + 2).join(' ')) && !flags[at]?.includes('='))
      flags.splice(at, 2);
  }
}
