// The functions on snapshots load on first use.
import type { RankSpread, ReduceOptions } from '../snapshot/merge/reduce';
import type { Snapshot } from '../snapshot/model/types';

/**
 * Merges snapshots, such as those of several processes, into one. In any order, the counts, totals,
 * deviations and percentiles come out as if one program had recorded all the calls. Each thread's
 * own figures stay in `ranks`.
 *
 * @example
 * ```ts
 * import { mergeSnapshots, Profile } from 'tickwatch';
 *
 * const jobs = [new Profile('job'), new Profile('job')];
 * for (const job of jobs) job.run(() => JSON.parse('{}'));
 * const merged = mergeSnapshots(jobs.map((job) => job.snapshot()));
 * console.log(merged.timers[0]?.count); // => 2
 * ```
 */
export function mergeSnapshots(list: readonly Snapshot[]): Snapshot {
  const merge =
    require('../snapshot/merge/snapshots') as typeof import('../snapshot/merge/snapshots');
  return merge.mergeSnapshots(list);
}

/**
 * Says, for each name in a snapshot, how evenly its time is spread over the ranks, and which rank
 * was slowest. A rank is one thread of one process. It gives the figures of the `ranks` report as
 * data. A rank that several threads share is left out.
 *
 * @example
 * ```ts
 * import { reduceRanks, snapshot, time } from 'tickwatch';
 *
 * time('solve', () => Math.hypot(3, 4));
 * for (const { name, maxRank, imbalance } of reduceRanks(snapshot())) {
 *   console.log(`${name}: ${maxRank} took ${imbalance} times the mean`);
 * }
 * ```
 */
export function reduceRanks(snapshot: Snapshot, options?: ReduceOptions): RankSpread[] {
  const reduce = require('../snapshot/merge/reduce') as typeof import('../snapshot/merge/reduce');
  return reduce.reduceRanks(snapshot, options);
}

/**
 * Reads and checks a snapshot: the figures that `writeReport` saved as JSON, gzipped or not. If the
 * file cannot be read or holds no snapshot, it throws `ERR_TICKWATCH_BAD_FILE`.
 *
 * @example
 * ```ts
 * import { readSnapshot, time, writeReport } from 'tickwatch';
 *
 * time('parse', () => JSON.parse('{}'));
 * writeReport('timings.json');
 * console.log(readSnapshot('timings.json').timers[0]?.name); // => parse
 * ```
 */
export function readSnapshot(path: string | URL): Snapshot {
  const reader = require('../snapshot/read/snapshot') as typeof import('../snapshot/read/snapshot');
  return reader.readSnapshot(path);
}

/**
 * Returns a snapshot of only what happened between two results of `snapshot()`, with the mean,
 * deviation and percentiles of that window of time. It clears nothing. A min, max, deviation or
 * longest block may be only a bound, which its row then lists in `bounds`.
 *
 * It throws a `RangeError` if the two are in the wrong order, or if one is itself such a window.
 *
 * @example
 * ```ts
 * import { snapshot, subtractSnapshots, time } from 'tickwatch';
 *
 * time('parse', () => JSON.parse('{}'));
 * const earlier = snapshot();
 * time('parse', () => JSON.parse('[]'));
 * console.log(subtractSnapshots(snapshot(), earlier).timers[0]?.count); // => 1
 * ```
 */
export function subtractSnapshots(later: Snapshot, earlier: Snapshot): Snapshot {
  const windows =
    require('../snapshot/window/snapshots') as typeof import('../snapshot/window/snapshots');
  return windows.subtractSnapshots(later, earlier);
}
