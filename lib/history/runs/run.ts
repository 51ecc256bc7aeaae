import { isBound } from '../../snapshot/model/bounds';
import type { Snapshot, Timer } from '../../snapshot/model/types';
import { distinct } from '../lists';

/** One run of a program, as a history holds it. Times are nanoseconds. */
export interface Run {
  /** The format version. */
  version: 1;
  /** In ISO 8601. */
  date: string;
  experiment: string;
  machine: string;
  ranks: number;
  /** The wall time of the run, or the time that was given in its place. */
  totalNs: number;
  revision?: string;
  comment?: string;
  jobId?: string | number;
  flops?: number;
  /** The clocks that its ranks read, such as `tsc` or `tsc unfenced`. */
  clock?: string;
  /** Empty where only a total was given. */
  timers: RunTimer[];
}

/** The figures of one name in one run, summed over the ranks. */
export interface RunTimer {
  name: string;
  count: number;
  busyNs: number;
  totalNs: number;
  operations?: number;
  /** These four are as in a snapshot. */
  failed?: number;
  runNs?: number;
  selfRunNs?: number;
  longestBlockNs?: number;
  /** Set if it is a function that stopped being timed, so that its figures lack calls. */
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
