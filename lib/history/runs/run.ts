import { isBound } from '../../snapshot/model/bounds';
import type { Snapshot, Timer } from '../../snapshot/model/types';
import { distinct } from '../lists';

/**
 * One run of a program, as `appendHistory` stores it and `readHistory` returns it.
 *
 * @example
 * ```ts
 * import { appendHistory, readHistory, type Run } from 'tickwatch';
 *
 * appendHistory('runs.jsonl', { experiment: 'build', revision: 'v2' });
 * const runs: Run[] = readHistory('runs.jsonl');
 * for (const { date, totalNs } of runs) console.log(`${date}: ${totalNs / 1e6} ms`);
 * ```
 */
export interface Run {
  /** The format version. */
  version: 1;
  /** When its figures were taken, in ISO 8601. */
  date: string;
  /** What was run. */
  experiment: string;
  /** The host name, or the name that was given in its place. */
  machine: string;
  /** How many threads or processes did the work. */
  ranks: number;
  /** How long the run took in nanoseconds: its wall time, or the time given in its place. */
  totalNs: number;
  /** The git commit of the working folder, or the revision that was given in its place. */
  revision?: string;
  /** The note that was given to `appendHistory`. */
  comment?: string;
  /** The job's name or number in a batch system, as given. */
  jobId?: string | number;
  /** A figure for the work done, as given. */
  flops?: number;
  /** The clocks that its threads read, such as `tsc` or `tsc unfenced`. */
  clock?: string;
  /** The figures of each name. Empty where only a total was given. */
  timers: RunTimer[];
}

/**
 * The figures of one name in one run of a history, summed over all threads and processes.
 *
 * @example
 * ```ts
 * import { appendHistory, readHistory, time, type RunTimer } from 'tickwatch';
 *
 * time('parse', () => JSON.parse('{}'));
 * appendHistory('runs.jsonl', { experiment: 'build', revision: 'v2' });
 * const timers: RunTimer[] = readHistory('runs.jsonl').at(-1)?.timers ?? [];
 * console.log(timers[0]?.name); // => parse
 * ```
 */
export interface RunTimer {
  /** The name that was timed. */
  name: string;
  /** How many calls finished. */
  count: number;
  /** The nanoseconds during which at least one call was open, plus what `addDelta` added. */
  busyNs: number;
  /** The sum of the finished calls' durations, in nanoseconds. */
  totalNs: number;
  /** The work that `addOperations` counted. */
  operations?: number;
  /** How many of the calls threw or rejected. */
  failed?: number;
  /** With the `running` setting: the nanoseconds in which it ran rather than waited. */
  runNs?: number;
  /** The part of `runNs` that was not spent in timed calls inside it. */
  selfRunNs?: number;
  /** With the `running` setting: the most nanoseconds that one call blocked the event loop. */
  longestBlockNs?: number;
  /** True if automatic timing stopped timing this function, so that its figures lack calls. */
  partial?: boolean;
}

function runTimerOf(row: Timer): RunTimer {
  const { name, count, busyNs, totalNs, operations, failed, runNs, selfRunNs } = row;
  const kept = {
    name,
    count,
    busyNs,
    totalNs,
    operations,
    failed,
    runNs,
    selfRunNs,
    // A history cannot mark a bound, which would be read as a measurement.
    longestBlockNs: isBound(row, 'longestBlockNs') ? undefined : row.longestBlockNs,
  };
  return row.partial ? { ...kept, partial: true } : kept;
}

/** What a history keeps of a snapshot. Its machine is the host of the first rank. */
export function runOf(snapshot: Snapshot, experiment: string): Run {
  const { ranks } = snapshot;
  const clocks = distinct(
    ranks.map(({ clock }) => clock && `${clock.source}${clock.fenced ? '' : ' unfenced'}`),
  );
  return {
    version: 1,
    date: new Date(snapshot.takenAt).toISOString(),
    experiment,
    machine: ranks[0]?.host ?? '',
    ranks: Math.max(
      1,
      ranks.reduce((sum, rank) => sum + rank.threads, 0),
    ),
    totalNs: snapshot.wallNs,
    clock: clocks.length > 0 ? clocks.sort().join(' and ') : undefined,
    timers: snapshot.timers.map(runTimerOf),
  };
}
