import { coded } from '../../base/errors';
import { someOf } from '../merge/caveats';
import { checkWithRanks, snapshotOfRanks } from '../merge/snapshots';
import type { Rank, Snapshot } from '../model/types';
import { didWork } from './figures';
import { isShared } from './identity';
import { pairRanks, type Pair } from './pairs';
import { rankBetween } from './rank';

/** The ranks of one snapshot are not read at one moment, least of all those of several processes. */
const READING_NS = 1e9;

function checkSide(which: string, value: unknown): Snapshot {
  const side = checkWithRanks(which, value);
  if (side.ranks.some((rank) => rank.window)) {
    const message = `${which} is a window already; subtract snapshots that hold totals`;
    throw coded('ERR_TICKWATCH_OUT_OF_RANGE', new RangeError(message));
  }
  return side;
}

/** The ranks decide where they can: the date has only milliseconds, and can be set back. */
function checkOrder(pairs: readonly Pair[], byDateNs: number): void {
  const wentOn = (pair: Pair): boolean =>
    pair.state === 'continues'
      ? pair.later.wallNs > pair.earlier.wallNs
      : pair.state === 'cleared' && !isShared(pair.later);
  if (byDateNs > 0 || pairs.some(wentOn)) return;
  if (byDateNs === 0 && !pairs.some((pair) => pair.state === 'restarted')) return;
  const message = 'later was taken before earlier; the order is subtractSnapshots(later, earlier)';
  throw coded('ERR_TICKWATCH_OUT_OF_RANGE', new RangeError(message));
}

/** How long the window is, by the dates and by the threads that lived through it. */
function lengthOf(pairs: readonly Pair[], byDateNs: number): number {
  return pairs.reduce((longestNs, pair) => {
    if (pair.state !== 'continues' || isShared(pair.later)) return longestNs;
    return Math.max(longestNs, pair.later.wallNs - pair.earlier.wallNs);
  }, byDateNs);
}

function isOlderThan({ wallNs, threads, clock }: Rank, windowNs: number): boolean {
  return clock?.source !== 'manual' && wallNs > threads * (windowNs + READING_NS);
}

/** Such a process has ended in the window, or is another one with the same pid and more of everything. */
function ranInPart(pair: Pair, byDateNs: number): boolean {
  const { later } = pair;
  if (pair.state !== 'continues' || later.threadId !== 0 || later.clock?.source === 'manual')
    return false;
  const wallNs = later.wallNs - pair.earlier.wallNs;
  return wallNs > 0 && wallNs < byDateNs - READING_NS;
}

function warningFor(names: Iterable<string>, opening: string, advice: string): string[] {
  const all = [...names];
  return all.length === 0 ? [] : [`${opening}, for ${someOf(all)}. ${advice}`];
}

/** A thread that has ended stays in snapshots, with figures that no longer change. */
function wasAlive({ wallNs, timers, tree }: Rank): boolean {
  return wallNs > 0 || timers.some(didWork) || tree.some((it) => it.remote || didWork(it));
}

/**
 * What happened between two snapshots, as a snapshot. A figure that cannot be known exactly is
 * listed in its row's `bounds`. The result shares some lists with the unchanged inputs.
 */
export function subtractSnapshots(later: Snapshot, earlier: Snapshot): Snapshot {
  const [now, before] = [checkSide('later', later), checkSide('earlier', earlier)];
  const byDateNs = (Date.parse(now.takenAt) - Date.parse(before.takenAt)) * 1e6;
  const { pairs, missing } = pairRanks(now.ranks, before.ranks);
  checkOrder(pairs, byDateNs);
  const windowNs = lengthOf(pairs, byDateNs);
  const leftOut = missing.map((rank) => rank.label);
  const windows = pairs.flatMap((pair) => {
    if (pair.state === 'continues') return rankBetween(pair.later, pair.earlier);
    if (pair.state !== 'new' || !isOlderThan(pair.later, windowNs)) return rankBetween(pair.later);
    leftOut.push(pair.later.label);
    return [];
  });
  const alive = windows.filter(({ rank }) => wasAlive(rank));
  const kept = alive.length > 0 ? alive : windows.slice(0, 1);
  const labelsOf = (state: Pair['state']): string[] =>
    pairs.filter((pair) => pair.state === state).map((pair) => pair.later.label);
  const cleared = new Set(kept.flatMap((it) => [...it.cleared, ...it.maybeCleared]));
  const rounded = new Set(kept.flatMap((it) => [...it.rounded]));
  const inPart = pairs.filter((pair) => ranInPart(pair, byDateNs)).map((pair) => pair.later.label);
  const warnings = [
    ...now.warnings,
    ...warningFor(
      labelsOf('cleared'),
      'The window lacks what came before a clear of all figures',
      'Do not call clearAll() within a window.',
    ),
    ...warningFor(
      labelsOf('restarted'),
      'The window lacks what came before a restart',
      'Take both snapshots from the same run.',
    ),
    ...warningFor(
      cleared,
      'The window may lack calls or have earlier ones, since a stopwatch was cleared or destroyed',
      'Do not clear it within a window, and end it with release().',
    ),
    ...warningFor(
      rounded,
      'The sums and means of the window are rounded by a huge total',
      'Call clearAll() before the window starts.',
    ),
    ...warningFor(
      inPart,
      'A process ran in only a part of the window. If it restarted with the same pid, the figures are wrong',
      'Take both snapshots while it runs.',
    ),
    ...warningFor(
      leftOut,
      'The window lacks the ranks that are in only one of its snapshots',
      'Take both from the same threads and processes.',
    ),
  ];
  const ranks = kept.map((window) => window.rank);
  return snapshotOfRanks(ranks, warnings, now.takenAt);
}
