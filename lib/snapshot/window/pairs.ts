// Finds, for each rank of a later snapshot, the earlier figures that it still holds.
import { mergeTimers, mergeTrees } from '../merge/rows';
import { groupBy } from '../model/grouping';
import { sumOf } from '../model/share';
import type { Rank } from '../model/types';
import { EXITED_WORKERS, isShared, ranksByKey } from './identity';

/** A rank of the later snapshot. Unless it `continues`, it holds none of its earlier figures. */
export type Pair =
  | { state: 'continues' | 'cleared' | 'restarted'; later: Rank; earlier: Rank }
  | { state: 'new'; later: Rank };

/** A thread is read a little after the main thread, and so has a little more wall time. */
const READ_LATER = 1.5;

const isOfExited = (rank: Rank): boolean => isShared(rank) && rank.label.startsWith(EXITED_WORKERS);
const processOf = (rank: Rank): string => `${rank.pid} ${rank.host}`;

/** The rank of exited workers has the pid of the one that exited last, which is no identity. */
function byKey(ranks: readonly Rank[]): Map<string, Rank> {
  const exited = ranks.filter(isOfExited).map((rank, at) => [`exited ${at}`, rank] as const);
  return new Map([...ranksByKey(ranks.filter((rank) => !isOfExited(rank))), ...exited]);
}

/** Whether a name has fewer calls than before, although nothing has cleared it. */
function lostCalls(later: Rank, earlier: Rank): boolean {
  const known = new Map(earlier.timers.map((row) => [row.name, row]));
  return later.timers.some(({ name, count, epoch }) => {
    const before = known.get(name);
    return before !== undefined && before.epoch === epoch && before.count > count;
  });
}

function pairOfThread(later: Rank, earlier: Rank | undefined): Pair {
  if (earlier === undefined) return { state: 'new', later };
  if (later.clears > earlier.clears) return { state: 'cleared', later, earlier };
  // In a container, a process that is started again gets the same pid.
  const wentBack =
    later.clears < earlier.clears || later.wallNs < earlier.wallNs || lostCalls(later, earlier);
  return { state: wentBack ? 'restarted' : 'continues', later, earlier };
}

/** The figures of several ranks as one. `threads` stays that of `first`, to show that some joined. */
function joined(first: Rank, ranks: readonly Rank[]): Rank {
  const hasIdle = ranks.every((rank) => rank.idleNs !== undefined);
  return {
    ...first,
    wallNs: sumOf(ranks, (rank) => rank.wallNs),
    coveredNs: sumOf(ranks, (rank) => rank.coveredNs),
    idleNs: hasIdle ? sumOf(ranks, (rank) => rank.idleNs ?? 0) : undefined,
    timers: mergeTimers(ranks.map((rank) => rank.timers)),
    tree: mergeTrees(ranks.map((rank) => rank.tree)),
  };
}

/** Whether a clear or a restart of the main thread can have reached a shared rank, by its wall time. */
function isNoOlder(shared: Rank, main: Rank): boolean {
  const isManual = [shared, main].some((rank) => rank.clock?.source === 'manual');
  return isManual || shared.wallNs <= shared.threads * main.wallNs * READ_LATER;
}

/** `moved` are the ranks that have become a part of this shared one. */
function pairOfShared(later: Rank, own: Rank | undefined, moved: Rank[], isReset: boolean): Pair {
  const parts = own ? [own, ...moved] : moved;
  const earlier = moved.length > 0 ? joined(own ?? { ...later, threads: 0 }, parts) : own;
  if (earlier === undefined) return { state: 'new', later };
  const isCleared =
    later.threads < earlier.threads ||
    // Wall times are summed in another order once a thread has moved.
    later.wallNs < earlier.wallNs * (1 - 1e-12) ||
    (later.threads === earlier.threads && later.clears !== earlier.clears) ||
    // A clear forgets the threads that have ended, and those that follow start with no clears.
    (isReset && later.wallNs !== earlier.wallNs);
  return { state: isCleared ? 'cleared' : 'continues', later, earlier };
}

/** The pairs in the order of `later`, and the earlier ranks whose figures are nowhere in it. */
export function pairRanks(
  later: readonly Rank[],
  earlier: readonly Rank[],
): { pairs: Pair[]; missing: Rank[] } {
  const [now, before] = [byKey(later), byKey(earlier)];
  const pairs = new Map<Rank, Pair>();
  /** The main threads that were cleared or restarted, by process. */
  const reset = new Map<string, Rank>();
  for (const [key, rank] of now) {
    if (isShared(rank)) continue;
    const pair = pairOfThread(rank, before.get(key));
    pairs.set(rank, pair);
    const isReset = pair.state === 'cleared' || pair.state === 'restarted';
    if (isReset && rank.threadId === 0) reset.set(processOf(rank), rank);
  }
  const gone = [...before].filter(([key, rank]) => !now.has(key) && !reset.has(processOf(rank)));
  const missing = new Set(gone.map(([, rank]) => rank));
  // A thread moves to the shared rank of its process, and a whole process to that of its cluster.
  const alive = new Set(later.filter((rank) => !isOfExited(rank)).map(processOf));
  const homeOf = (rank: Rank): string =>
    alive.has(processOf(rank)) && !isOfExited(rank) ? processOf(rank) : EXITED_WORKERS;
  const byHome = groupBy(missing, homeOf);
  for (const [key, rank] of now) {
    if (!isShared(rank)) continue;
    const own = before.get(key);
    const candidates = byHome.get(homeOf(rank))?.filter((it) => missing.has(it)) ?? [];
    const hasRoom = rank.threads - (own?.threads ?? 0) >= sumOf(candidates, (it) => it.threads);
    const moved = hasRoom ? candidates : [];
    for (const it of moved) missing.delete(it);
    const main = reset.get(homeOf(rank));
    pairs.set(rank, pairOfShared(rank, own, moved, main !== undefined && isNoOlder(rank, main)));
  }
  return { pairs: later.flatMap((rank) => pairs.get(rank) ?? []), missing: [...missing] };
}
