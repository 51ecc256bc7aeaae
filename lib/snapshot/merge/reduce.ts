import { checkFlag, checkOptions } from '../../base/arguments';
import { meanOf } from '../model/share';
import type { Rank, Snapshot, Timer } from '../model/types';
import { checkSnapshot } from '../model/validate';

/**
 * How one name's busy time is spread over the ranks, as `reduceRanks` returns it. A rank is one
 * thread of one process, and busy time is the time during which at least one call was open.
 *
 * @example
 * ```ts
 * import { reduceRanks, snapshot, time, type RankSpread } from 'tickwatch';
 *
 * time('solve', () => Math.hypot(3, 4));
 * const spreads: RankSpread[] = reduceRanks(snapshot());
 * console.log(spreads[0]?.maxRank); // => main
 * ```
 */
export interface RankSpread {
  /** The name that was timed. */
  name: string;
  /** How many ranks the figures are over. */
  ranks: number;
  /** The mean of the ranks' times, in nanoseconds. */
  meanNs: number;
  /** The population standard deviation (with n) of the ranks' times, in nanoseconds. */
  stdDevNs: number;
  /** The least time of any rank, in nanoseconds. */
  minNs: number;
  /** The label of the rank with the least time. Of several, the first in order of label. */
  minRank: string;
  /** The most time of any rank, in nanoseconds. */
  maxNs: number;
  /** The label of the rank with the most time. Of several, the first in order of label. */
  maxRank: string;
  /** `maxNs` ÷ `meanNs`: 1 when the work is even, and 0 when there is none. */
  imbalance: number;
  /**
   * True if automatic timing stopped timing this function on some rank, so its times are too low.
   */
  partial?: boolean;
}

/**
 * The options of `reduceRanks`.
 *
 * @example
 * ```ts
 * import { reduceRanks, snapshot, type ReduceOptions } from 'tickwatch';
 *
 * const options: ReduceOptions = { absentAsZero: true };
 * console.log(reduceRanks(snapshot(), options));
 * ```
 */
export interface ReduceOptions {
  /**
   * Counts a rank (a thread or process) that never timed a name as 0 ns for it. By default false,
   * which leaves that rank out.
   */
  absentAsZero?: boolean;
}

/** The busy time of one name on each rank that has it. */
interface Times {
  /** The indexes of those ranks in order of label, ascending. */
  places: number[];
  busyNs: number[];
  partial: boolean;
}

/**
 * Whether this is an overflow rank: one that holds the summed figures of several threads, such as
 * those beyond the limit on tracked threads.
 */
export function isOverflowRank(rank: Rank): boolean {
  return rank.threadId < 0 || rank.threads > 1;
}

/** Shorter first, which puts `rank 2` before `rank 10`. */
function byLabel({ label: a }: Rank, { label: b }: Rank): number {
  return a.length - b.length || Number(a > b) - Number(a < b);
}

/** The times of each name, with the names in the order of `merged`. */
function timesByName(merged: readonly Timer[], ranks: readonly Rank[]): Map<string, Times> {
  const byName = new Map<string, Times>();
  const timesOf = (name: string): Times => {
    let times = byName.get(name);
    if (!times) byName.set(name, (times = { places: [], busyNs: [], partial: false }));
    return times;
  };
  for (const row of merged) timesOf(row.name);
  ranks.forEach((rank, place) => {
    for (const row of rank.timers) {
      const times = timesOf(row.name);
      const { places, busyNs } = times;
      // An edited file can have a name twice in one rank.
      if (places.at(-1) !== place) places.push(place);
      busyNs[places.length - 1] = (busyNs[places.length - 1] ?? 0) + row.busyNs;
      if (row.partial) times.partial = true;
    }
  });
  return byName;
}

function spreadOf(name: string, times: Times, labels: string[], absentAsZero: boolean): RankSpread {
  const { places, busyNs } = times;
  const idle = absentAsZero ? labels.length - places.length : 0;
  const ranks = places.length + idle;
  if (idle > 0) {
    // Add one entry for all the idle ranks, so that the cost depends on the number of rows and not
    // on names times ranks.
    let place = 0;
    while (places[place] === place) place++;
    places.push(place);
    busyNs.push(0);
  }
  let [minNs, minAt, maxNs, maxAt, sum] = [Infinity, 0, -Infinity, 0, 0];
  for (let i = 0; i < places.length; i++) {
    const place = places[i] ?? 0;
    const ns = busyNs[i] ?? 0;
    sum += ns;
    if (ns < minNs || (ns === minNs && place < minAt)) [minNs, minAt] = [ns, place];
    if (ns > maxNs || (ns === maxNs && place < maxAt)) [maxNs, maxAt] = [ns, place];
  }
  const meanNs = meanOf(sum, ranks, minNs, maxNs);
  let squares = idle > 1 ? (idle - 1) * meanNs ** 2 : 0;
  for (const ns of busyNs) squares += (ns - meanNs) ** 2;
  return {
    name,
    ranks,
    meanNs,
    stdDevNs: Math.min(Math.sqrt(squares / ranks), maxNs),
    minNs,
    minRank: labels[minAt] ?? '',
    maxNs,
    maxRank: labels[maxAt] ?? '',
    imbalance: meanNs > 0 ? maxNs / meanNs : 0,
    ...(times.partial && { partial: true }),
  };
}

/** Per name, the spread of its busy time over the ranks that have it, the overflow rank left out. */
export function reduceRanks(snapshot: Snapshot, options?: ReduceOptions): RankSpread[] {
  const { timers, ranks } = checkSnapshot('snapshot', snapshot);
  const given = checkOptions('options', options, ['absentAsZero']);
  const absentAsZero = checkFlag('absentAsZero', given.absentAsZero ?? false);
  const counted = ranks.filter((rank) => !isOverflowRank(rank)).sort(byLabel);
  const labels = counted.map((rank) => rank.label);
  return [...timesByName(timers, counted)]
    .filter(([, times]) => times.places.length > 0)
    .map(([name, times]) => spreadOf(name, times, labels, absentAsZero));
}
