import type { Rank, Snapshot, Timer } from '../../snapshot/model/types';
import { nameWasCleared, ranksByKey } from '../../snapshot/window/identity';

/**
 * The running totals of every rank seen so far, as of its last snapshot. The next cycle is measured
 * from them. Each rank has an entry for every timer that it has ever used.
 */
export type Baselines = ReadonlyMap<string, Baseline>;

interface Baseline {
  clears: number;
  wallNs: number;
  coveredNs: number;
  timers: Map<string, Totals>;
}

type Totals = Pick<Timer, 'busyNs' | 'count' | 'operations' | 'epoch'>;

const NOTHING: Totals = { busyNs: 0, count: 0 };
const NO_SAMPLES = { open: 0, openNs: 0, totalNs: 0, meanNs: 0, stdDevNs: 0, minNs: 0, maxNs: 0 };

function baselineOf(rank: Rank, earlier: Baseline | undefined): Baseline {
  const timers = new Map<string, Totals>();
  for (const name of earlier?.timers.keys() ?? []) timers.set(name, NOTHING);
  for (const { name, busyNs, count, operations, epoch } of rank.timers) {
    timers.set(name, { busyNs, count, operations, epoch });
  }
  return { clears: rank.clears, wallNs: rank.wallNs, coveredNs: rank.coveredNs, timers };
}

function timerSince(name: string, now: Totals, last = NOTHING): Timer {
  const from = nameWasCleared(now, last) ? NOTHING : last;
  return {
    name,
    count: now.count - from.count,
    busyNs: Math.max(0, now.busyNs - from.busyNs),
    operations: now.operations && Math.max(0, now.operations - (from.operations ?? 0)),
    minAtCall: 0,
    maxAtCall: 0,
    ...NO_SAMPLES,
  };
}

/**
 * What a rank added in one cycle. `elapsedNs` is undefined for a rank that is new or was cleared.
 */
interface Step {
  rank: Rank;
  worked: boolean;
  elapsedNs: number | undefined;
}

function stepOf(rank: Rank, now: Baseline, earlier: Baseline | undefined): Step {
  const base = earlier?.clears === now.clears ? earlier : undefined;
  const timers = Array.from(now.timers, ([name, totals]) =>
    timerSince(name, totals, base?.timers.get(name)),
  );
  const worked = timers.some((it) => it.busyNs + it.count + (it.operations ?? 0) > 0);
  const elapsedNs = base && (now.wallNs - base.wallNs) / rank.threads;
  const coveredNs = Math.max(0, now.coveredNs - (base?.coveredNs ?? 0));
  return { rank: { ...rank, coveredNs, timers, tree: [], timeline: undefined }, worked, elapsedNs };
}

/**
 * The ranks that count in this cycle: those that did any work, or existed for over half of it. A
 * thread that has ended stays in snapshots with unchanging figures. One that ended just after the
 * previous cycle existed for a moment of this one, and would pull the means down if it counted as
 * an idle rank.
 */
function activeRanks(steps: readonly Step[]): Rank[] {
  // The first rank is the one that gathers the snapshot, so it existed for the whole cycle.
  const cycleNs = steps[0]?.elapsedNs ?? 0;
  return steps
    .filter(({ worked, elapsedNs = Infinity }) => worked || elapsedNs > cycleNs / 2)
    .map((step) => step.rank);
}

/**
 * The active ranks with the busy time, calls and operations that they added since `baselines`, and
 * the baselines for the next cycle. A timer that a rank used earlier but not in this cycle has a
 * row of zeros.
 */
export function cycleSince(
  baselines: Baselines,
  snapshot: Snapshot,
): { ranks: Rank[]; baselines: Baselines } {
  // A rank that is missing from one snapshot keeps its baseline. Otherwise all of its earlier time
  // would count in the cycle in which it returns.
  const next = new Map(baselines);
  const steps = Array.from(ranksByKey(snapshot.ranks), ([key, rank]) => {
    const baseline = baselineOf(rank, baselines.get(key));
    next.set(key, baseline);
    return stepOf(rank, baseline, baselines.get(key));
  });
  return { ranks: activeRanks(steps), baselines: next };
}
