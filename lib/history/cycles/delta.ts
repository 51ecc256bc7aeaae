import type { Rank, Snapshot, Timer } from '../../snapshot/model/types';

/** Every rank seen so far, as it last stood, with a row for each timer that it has ever used. */
export type Marks = ReadonlyMap<string, Mark>;

interface Mark {
  clears: number;
  wallNs: number;
  coveredNs: number;
  timers: Map<string, Totals>;
}

type Totals = Pick<Timer, 'busyNs' | 'count' | 'operations' | 'epoch'>;

const NOTHING: Totals = { busyNs: 0, count: 0 };
const NO_SAMPLES = { open: 0, openNs: 0, totalNs: 0, meanNs: 0, stdDevNs: 0, minNs: 0, maxNs: 0 };

function markOf(rank: Rank, earlier: Mark | undefined): Mark {
  const timers = new Map<string, Totals>();
  for (const name of earlier?.timers.keys() ?? []) timers.set(name, NOTHING);
  for (const { name, busyNs, count, operations, epoch } of rank.timers) {
    timers.set(name, { busyNs, count, operations, epoch });
  }
  return { clears: rank.clears, wallNs: rank.wallNs, coveredNs: rank.coveredNs, timers };
}

function timerSince(name: string, now: Totals, last = NOTHING): Timer {
  const from = last.epoch === now.epoch && last.count <= now.count ? last : NOTHING;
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

/** What a rank added in one cycle. One that is new, or was cleared, has no `livedNs`. */
interface Step {
  rank: Rank;
  worked: boolean;
  livedNs: number | undefined;
}

function stepOf(rank: Rank, now: Mark, earlier: Mark | undefined): Step {
  const base = earlier?.clears === now.clears ? earlier : undefined;
  const timers = Array.from(now.timers, ([name, totals]) =>
    timerSince(name, totals, base?.timers.get(name)),
  );
  const worked = timers.some((it) => it.busyNs + it.count + (it.operations ?? 0) > 0);
  const livedNs = base && (now.wallNs - base.wallNs) / rank.threads;
  const coveredNs = Math.max(0, now.coveredNs - (base?.coveredNs ?? 0));
  return { rank: { ...rank, coveredNs, timers, tree: [], timeline: undefined }, worked, livedNs };
}

/**
 * A thread that has ended stays in snapshots, standing still. One that reported its last work and
 * then ended has a sliver of the next cycle, and would halve its means if it counted as idle.
 */
function living(steps: readonly Step[]): Rank[] {
  // The first rank is the one that gathers, so it lived through the whole cycle.
  const cycleNs = steps[0]?.livedNs ?? 0;
  return steps
    .filter(({ worked, livedNs = Infinity }) => worked || livedNs > cycleNs / 2)
    .map((step) => step.rank);
}

/**
 * The living ranks with the busy time, calls and operations that they added since `marks`, and the
 * marks to measure the next cycle from. A timer that a rank has used and left idle has a row of 0.
 */
export function cycleSince(marks: Marks, snapshot: Snapshot): { ranks: Rank[]; marks: Marks } {
  // A rank that misses one gather keeps its mark, or its whole past would count when it returns.
  const next = new Map(marks);
  const copies = new Map<string, number>();
  const steps = snapshot.ranks.map((rank) => {
    // Labels change with what a snapshot is merged with. Containers can agree in all three parts.
    const identity = `${rank.pid} ${rank.threadId} ${rank.host}`;
    const copy = (copies.get(identity) ?? 0) + 1;
    copies.set(identity, copy);
    const key = `${copy} ${identity}`;
    const mark = markOf(rank, marks.get(key));
    next.set(key, mark);
    return stepOf(rank, mark, marks.get(key));
  });
  return { ranks: living(steps), marks: next };
}
