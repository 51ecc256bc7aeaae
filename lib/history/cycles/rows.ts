import { isOverflowRank, reduceRanks, type RankSpread } from '../../snapshot/merge/reduce';
import type { Rank, Snapshot } from '../../snapshot/model/types';
import { LARGEST } from '../files/limit';
import { addUp } from '../lists';
import { isLevel, isTotal, TIMED_COMMENT, type RowWords } from './names';

type Spread = Pick<RankSpread, 'meanNs' | 'stdDevNs' | 'minNs' | 'maxNs'>;

const IDLE: Spread = { meanNs: 0, stdDevNs: 0, minNs: 0, maxNs: 0 };
/** Rows count as overlapping once they add up to this much more than the time that they cover. */
const OVERLAP = 1.01;

/** As C's `%e`: `1.250000e-03`. */
export const scientific = (value: number): string =>
  value.toExponential(6).replace(/(?<=e.)\d$/, '0$&');

const seconds = (ns: number): string => scientific(ns / 1e9);

/** A count keeps all its digits. */
const exact = (value: number): string =>
  Number(scientific(value)) === value ? scientific(value) : String(value);

function spreadsOf(snapshot: Snapshot, ranks: Rank[]): Map<string, Spread> {
  const spreads = new Map<string, Spread>();
  const add = (some: Rank[]): void => {
    for (const spread of reduceRanks({ ...snapshot, timers: [], tree: [], ranks: some })) {
      if (!spreads.get(spread.name)?.maxNs) spreads.set(spread.name, spread);
    }
  };
  add(ranks);
  // `reduceRanks` leaves out the overflow rank. Use its figures for timers that no other rank spent
  // time in, so that they do not show as 0.
  add(ranks.filter(isOverflowRank).map((rank) => ({ ...rank, threadId: 0, threads: 1 })));
  return spreads;
}

function sumsOf(ranks: Rank[]): Map<string, { busyNs: number; calls: number; operations: number }> {
  const sums: ReturnType<typeof sumsOf> = new Map();
  for (const { name, busyNs, count, operations = 0 } of ranks.flatMap((rank) => rank.timers)) {
    const sum = sums.get(name) ?? { busyNs: 0, calls: 0, operations: 0 };
    sums.set(name, sum);
    sum.busyNs += busyNs;
    sum.calls += count;
    sum.operations += operations;
  }
  return sums;
}

/**
 * The comment line that gives the cycle's timed total, if one is needed. Nested rows add up to more
 * than the cycle took, so a plot cannot work out the total from them.
 */
function timedComment(spreads: Map<string, Spread>, ranks: Rank[]): string[] {
  const coveredNs = ranks.reduce((most, rank) => Math.max(most, rank.coveredNs), 0);
  const means = Array.from(spreads.values(), (spread) => spread.meanNs);
  const overlap = addUp(means) > OVERLAP * coveredNs;
  // A row that exceeds the covered time holds samples from `addDelta`, which were spent at some
  // other time.
  const inside = means.every((ns) => ns <= OVERLAP * coveredNs);
  return overlap && inside && !spreads.has('Total')
    ? [`${TIMED_COMMENT} ${seconds(coveredNs)}`]
    : [];
}

/** A line for each timer of the snapshot, from what `ranks` did in the cycle. */
export function cycleRows(snapshot: Snapshot, ranks: Rank[], words: RowWords): string[] {
  const spreads = spreadsOf(snapshot, ranks);
  const sums = sumsOf(ranks);
  words.add(snapshot.timers.map((timer) => timer.name));
  const rows = snapshot.timers.map(({ name, operations: counted }) => {
    const { meanNs, stdDevNs, minNs, maxNs } = spreads.get(name) ?? IDLE;
    const row = `${words.get(name)} ${[meanNs, stdDevNs, minNs, maxNs].map(seconds).join(' ')}`;
    if (counted === undefined && !isLevel(name) && !isTotal(name)) return row;
    const { busyNs = 0, calls = 0, operations = 0 } = sums.get(name) ?? {};
    const rate = busyNs > 0 ? Math.min(operations / (busyNs / 1e9), LARGEST) : 0;
    return `${row} ${exact(operations)} ${calls} ${scientific(rate)}`;
  });
  return [...timedComment(spreads, ranks), ...rows];
}
