import { checkFlag, checkOptions } from '../../base/arguments';
import { meanOf } from '../model/share';
import type { Rank, Snapshot, Timer } from '../model/types';
import { checkSnapshot } from '../model/validate';

/** How the busy time of one name is spread over the ranks. */
export interface RankSpread {
  name: string;
  /** How many ranks the figures are over. */
  ranks: number;
  meanNs: number;
  /** The population deviation (n). */
  stdDevNs: number;
  minNs: number;
  /** The label of the rank with the least time. Of several, the first in order of label. */
  minRank: string;
  maxNs: number;
  /** The label of the rank with the most time. Of several, the first in order of label. */
  maxRank: string;
  /** `maxNs` ÷ `meanNs`: 1 when the work is even, and 0 when there is none. */
  imbalance: number;
  /** Set if it is a function that stopped being timed on some rank, so that its times are too low. */
  partial?: boolean;
}

/** Options of `reduceRanks`. */
export interface ReduceOptions {
  /** Counts a rank that lacks the name as having spent no time in it. */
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
