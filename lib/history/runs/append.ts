import { hostname } from 'node:os';
import {
  badValue,
  checkInteger,
  checkNumber,
  checkOptions,
  checkString,
} from '../../base/arguments';
import { checkPath } from '../../base/files';
import type { Snapshot } from '../../snapshot/model/types';
import { checkSnapshot } from '../../snapshot/model/validate';
import { appendRecord } from '../files/append';
import { currentRevision } from './revision';
import { runOf, type Run } from './run';
import { checkNewRun } from './shape';

/**
 * What `appendHistory` stores about one run of a program.
 *
 * @example
 * ```ts
 * import { appendHistory, type RunOptions } from 'tickwatch';
 *
 * const run: RunOptions = { experiment: 'build', machine: 'ci', revision: 'v2' };
 * appendHistory('runs.jsonl', run);
 * ```
 */
export interface RunOptions {
  /** What was run. Runs of one experiment on one machine are summed up together. */
  experiment: string;
  /** Any note about the run, stored as given. */
  comment?: string;
  /** By default the git commit of the working folder, where there is one. `''` stores none. */
  revision?: string;
  /** The job's name or number in a batch system. */
  jobId?: string | number;
  /** A figure for the work done, stored as given. */
  flops?: number;
  /** By default the host name. Give a fixed one where CI names its host anew for each job. */
  machine?: string;
  /**
   * How many threads or processes did the work. By default the number of threads in the snapshot,
   * or 1 where only `totalNs` is given.
   */
  ranks?: number;
  /**
   * How long the run took, in nanoseconds; by default the snapshot's wall time. If it is given
   * without `snapshot`, the run is stored with no timers.
   */
  totalNs?: number;
  /**
   * The figures to store; by default those of this moment. `null`, which `gatherSnapshot()` returns
   * in all processes but one, stores no run.
   */
  snapshot?: Snapshot | null;
}

const KEYS: readonly (keyof RunOptions)[] = [
  'experiment',
  'comment',
  'revision',
  'jobId',
  'flops',
  'machine',
  'ranks',
  'totalNs',
  'snapshot',
];

function checkName(which: string, value: unknown): string {
  if (value === '') throw badValue(which, 'a name', value);
  return checkString(which, value);
}

function checkJobId(which: string, value: unknown): string | number {
  return typeof value === 'number' ? checkNumber(which, value) : checkString(which, value);
}

function bareRun(experiment: string, totalNs: number): Run {
  const date = new Date().toISOString();
  return { version: 1, date, experiment, machine: '', ranks: 1, totalNs, timers: [] };
}

/** Adds one run to a history. `live` is called only where neither a snapshot nor a total is given. */
export function appendRun(path: unknown, run: unknown, live: () => Snapshot): void {
  const file = checkPath('path', path);
  const options = checkOptions('run', run, KEYS);
  const given = <T>(
    key: keyof RunOptions,
    check: (key: string, it: unknown) => T,
  ): T | undefined => (options[key] === undefined ? undefined : check(key, options[key]));
  const experiment = checkName('experiment', options.experiment);
  const machine = given('machine', checkName) ?? hostname();
  const ranks = given('ranks', (key, it) => checkInteger(key, it, 1));
  const totalNs = given('totalNs', checkNumber);
  const revision = given('revision', checkString);
  const notes = {
    comment: given('comment', checkString),
    jobId: given('jobId', checkJobId),
    flops: given('flops', checkNumber),
  };
  if (options.snapshot === null) return;
  const snapshot = given('snapshot', checkSnapshot);
  const { timers, ...measured } =
    !snapshot && totalNs !== undefined
      ? bareRun(experiment, totalNs)
      : runOf(snapshot ?? live(), experiment);
  const record: Run = {
    ...measured,
    machine,
    ranks: ranks ?? measured.ranks,
    totalNs: totalNs ?? measured.totalNs,
    revision: revision === '' ? undefined : (revision ?? currentRevision()),
    ...notes,
    timers,
  };
  const line = `${JSON.stringify(checkNewRun(record))}\n`;
  appendRecord(file, () => line);
}
