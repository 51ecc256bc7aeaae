// Checks where the results are to go before the command runs, since a run can take hours.
import { accessSync, constants, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { badValue } from '../../base/arguments';
import { coded } from '../../base/errors';
import { checkPath, descriptorNamedBy, writeFailed } from '../../base/files';
import { quoted } from '../../base/text';
import { isWindowsDevice } from '../../base/windows-devices';
import { reportPath } from '../../exit/report-path';
import { appendRun, type RunOptions } from '../../history/runs/append';
import { checkReportOptions, type ReportOptions } from '../../report/options';
import { mergeSnapshots } from '../../snapshot/merge/snapshots';
import { outputOf } from '../output';
import type { GlobFlags } from './globs';

type RunFlags = Partial<Omit<RunOptions, 'totalNs' | 'snapshot'>>;

/** The flags of `tickwatch run`. */
export interface Flags extends ReportOptions, RunFlags {
  out?: string;
  history?: string;
}

/** Where the results go. */
export interface Outputs {
  out: string;
  /** `out` as the user wrote it, unless it had a field such as `%p`. */
  outName: string;
  options: ReportOptions;
  history: { path: string; run: RunOptions } | undefined;
  /** Present if functions are timed automatically. */
  globs?: GlobFlags;
}

function checkWritable(path: string): void {
  if (descriptorNamedBy(path) !== undefined || isWindowsDevice(path)) return;
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) throw new Error('it is a folder; give the path of a file');
    accessSync(stats ? path : dirname(path), constants.W_OK);
  } catch (cause) {
    throw writeFailed(quoted(path), cause);
  }
}

function checkHistory(
  file: string | undefined,
  run: RunFlags,
  command: readonly string[],
): Outputs['history'] {
  if (file === undefined) {
    if (Object.values<unknown>(run).every((value) => value === undefined)) return undefined;
    const message =
      'the flags that describe a run, such as --experiment, need --history FILE: add it';
    throw coded('ERR_TICKWATCH_BAD_USAGE', new Error(message));
  }
  const path = checkPath('--history', file);
  if (/\.gz$/i.test(path)) throw badValue('--history', 'a file that is not gzipped', file);
  checkWritable(path);
  const named = { ...run, experiment: run.experiment ?? command.join(' ') };
  // With no snapshot, this checks the rest and stores nothing.
  appendRun(path, { ...named, snapshot: null }, () => mergeSnapshots([]));
  return { path, run: named };
}

/** Checks the flags, and sorts them by what they are for. */
export function outputsOf(flags: Flags, command: readonly string[]): Outputs {
  const { out: file = 'stderr', history: historyFile, ...rest } = flags;
  const { experiment, comment, revision, jobId, flops, machine, ranks, ...options } = rest;
  checkReportOptions(options);
  const run = { experiment, comment, revision, jobId, flops, machine, ranks };
  const history = checkHistory(historyFile, run, command);
  const out = file === '-' ? 'stdout' : reportPath(checkPath('--out', file));
  if (out !== 'stdout' && out !== 'stderr') checkWritable(out);
  if (history && out === resolve(history.path)) {
    throw badValue('--out', 'another file than --history', file);
  }
  outputOf(out, history ? [history.path] : []);
  return { out, outName: file.includes('%') ? out : file, options, history };
}
