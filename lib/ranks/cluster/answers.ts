// Keeps the latest snapshot from each cluster worker. It is used when the worker does not answer,
// so that totals never decrease.
import { mergeSnapshots } from '../../snapshot/merge/snapshots';
import { restOfWall, threadTimes } from '../../snapshot/model/running';
import type { Rank, Snapshot, Timer } from '../../snapshot/model/types';
import { localNodes } from '../../snapshot/model/walk';
import { EXITED_WORKERS } from '../../snapshot/window/identity';

const latest = new Map<number, Snapshot>();
/** The last answers of all workers that have exited, as one rank, so that memory stays bounded. */
let exited: Snapshot | undefined;
let clearsSeen = 0;

/** Keeps a worker's answer. */
export function keepAnswer(id: number, part: Snapshot): void {
  latest.set(id, part);
}

/** Forgets the workers that have exited, if the primary has been cleared since the last call. */
export function followClears(clears: number): void {
  if (clears !== clearsSeen) exited = undefined;
  clearsSeen = clears;
}

/** Whether a worker that has not exited has ever answered. */
export const hasAnswered = (id: number): boolean => latest.has(id);

/** Whether any worker answered before it exited. */
export const hasExitedAnswers = (): boolean => exited !== undefined;

function asOneRank(parts: Snapshot[]): Snapshot {
  const merged = mergeSnapshots(parts);
  const { ranks, timers, tree } = merged;
  const sum = (key: 'threads' | 'wallNs' | 'coveredNs' | 'clears'): number =>
    ranks.reduce((total, rank) => total + rank[key], 0);
  // The workers have exited, so their open calls will never end.
  const close = (row: Timer): void => void Object.assign(row, { open: 0, openNs: 0 });
  timers.forEach(close);
  localNodes(tree).forEach(close);
  const idleNs = threadTimes(ranks)?.idleNs;
  const all: Rank[] = ranks.slice(-1).map(({ host, pid }) => ({
    label: EXITED_WORKERS,
    host,
    pid,
    threadId: -1,
    threads: sum('threads'),
    wallNs: sum('wallNs'),
    coveredNs: sum('coveredNs'),
    clears: sum('clears'),
    timers,
    tree,
    ...(idleNs !== undefined && restOfWall({ wallNs: sum('wallNs'), timers }, idleNs)),
  }));
  return { ...merged, timers: [], tree: [], ranks: all, warnings: [] };
}

/** A copy of the latest figures of every worker that has ever answered. */
export function allAnswers(aliveIds: ReadonlySet<unknown>): Snapshot[] {
  const parts: Snapshot[] = [];
  for (const [id, part] of [...latest].sort(([a], [b]) => a - b)) {
    if (aliveIds.has(id)) {
      parts.push(part);
    } else {
      latest.delete(id);
      exited = asOneRank(exited ? [exited, part] : [part]);
    }
  }
  return structuredClone(exited ? [...parts, exited] : parts);
}
