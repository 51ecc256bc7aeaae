import { checkChoice, checkOptions, checkStrings } from '../../base/arguments';
import { restOfWall } from '../../snapshot/model/running';
import type { Rank, Snapshot } from '../../snapshot/model/types';
import { release } from '../calls/lifetime';
import { decodeRanks, type CoreRank } from '../addon/decode';
import type { Encoded } from '../addon/connection';
import { isMainThread, native } from '../addon/native';
import { missesThreads } from '../addon/unread-threads';
import { lacksThreadCpuTime, warnOfLimit } from '../addon/wasm-limits';
import { lazy } from '../lazy';
import { takeOverflowed } from '../timers/shared';
import { callCostsOf } from './overhead';

/**
 * The options of `snapshot()`.
 *
 * @example
 * ```ts
 * import { snapshot, type SnapshotOptions } from 'tickwatch';
 *
 * const options: SnapshotOptions = { threads: 'own' };
 * console.log(snapshot(options).ranks.length); // => 1
 * ```
 */
export interface SnapshotOptions {
  /**
   * `own` covers this thread, and `all` every thread of the process. By default `all` on the main
   * thread, and `own` on a worker.
   */
  threads?: 'own' | 'all';
}

/**
 * The options of `StopWatch.clearAll()`, which choose what it resets.
 *
 * @example
 * ```ts
 * import { StopWatch, type ClearOptions } from 'tickwatch';
 *
 * const options: ClearOptions = { groups: 'db', threads: 'own' };
 * StopWatch.clearAll(options);
 * ```
 */
export interface ClearOptions extends SnapshotOptions {
  /**
   * Clears only the names that the `groups` option put in one of these groups, and does not restart
   * the wall time. By default everything is cleared.
   */
  groups?: string | readonly string[];
}

function coversAll(threads: unknown): boolean {
  return threads === undefined
    ? isMainThread
    : checkChoice('threads', threads, ['own', 'all']) === 'all';
}

function labelOf(id: number): string {
  if (id < 0) return 'other threads';
  return id === 0 ? 'main' : `worker ${id}`;
}

/** The snapshot of some of this process's threads. */
export function snapshotOf(threads: readonly CoreRank[], ofProfile = false): Snapshot {
  const takenAt = new Date().toISOString();
  const host = (require('node:os') as typeof import('node:os')).hostname();
  const all: string[] = [];
  const costs = callCostsOf(threads, ofProfile);
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- The kinds stay out of the rank.
  const ranks = threads.map(({ warnings, kinds, idleNs, ...figures }, at): Rank => {
    all.push(...warnings);
    const label = labelOf(figures.threadId);
    const rest = idleNs === undefined ? undefined : restOfWall(figures, idleNs);
    return { label, host, pid: process.pid, ...figures, ...costs[at], ...rest };
  });
  const hasCpuTime = (rank: Rank): boolean => rank.timers.some((row) => 'cpuUserNs' in row);
  if (lacksThreadCpuTime() && ranks.some(hasCpuTime)) all.push(warnOfLimit('NO_THREAD_CPU_TIME'));
  return lazy.merge().snapshotOfRanks(ranks, all, takenAt);
}

/** The snapshot of ranks as the addon sends them. */
export function snapshotOfEncoded(encoded: Encoded): Snapshot {
  return snapshotOf(decodeRanks(encoded));
}

function take(options: unknown, isLive: boolean): Snapshot {
  const { threads } = checkOptions('options', options, ['threads']);
  const all = coversAll(threads);
  const taken = snapshotOfEncoded(native.readRanks(all, isLive));
  // The process warns too, since histories and some formats have no place for a warning.
  if (all && missesThreads(threads)) taken.warnings.push(warnOfLimit('NO_READ_OF_THREADS'));
  return taken;
}

/**
 * Returns a snapshot: a copy of everything recorded so far, as plain data that survives JSON and
 * `postMessage`. It resets nothing. On the main thread it covers every thread, and on a worker that
 * worker alone, unless `threads` says otherwise.
 *
 * @example
 * ```ts
 * import { snapshot, time } from 'tickwatch';
 *
 * time('parse', () => JSON.parse('{}'));
 * for (const { name, count, totalNs } of snapshot().timers) {
 *   console.log(`${name}: ${count} calls, ${totalNs} ns`);
 * }
 * ```
 */
export function snapshot(options?: SnapshotOptions): Snapshot {
  return take(options, false);
}

/** The same, but the calls that threads left open when they ended are not open. */
export function liveSnapshot(options?: SnapshotOptions): Snapshot {
  return take(options, true);
}

/** Empties the figures. Calls that are open stay open. */
export function clearAll(options: unknown): void {
  const { threads, groups } = checkOptions('options', options, ['threads', 'groups']);
  const all = coversAll(threads);
  if (all && missesThreads(threads)) warnOfLimit('NO_CLEAR_OF_THREADS');
  if (groups !== undefined) {
    native.clear(all, checkStrings('groups', groups));
    return;
  }
  takeOverflowed().forEach(release);
  native.clear(all);
}
