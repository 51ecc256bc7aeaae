// What one rank has gained between two snapshots.
import { callCostOn } from '../model/call-cost';
import { stoppedNames } from '../model/partial';
import { restOfWall } from '../model/running';
import { clockedCalls, sumOf } from '../model/share';
import type { Rank, TimelineCall, Timer } from '../model/types';
import { localNodes } from '../model/walk';
import { BLANK, figuresAfterClear, figuresBetween, gain, isActive } from './figures';
import { isShared, nameWasCleared } from './identity';
import { treeBetween } from './trees';

/** The names that need a warning. */
interface Losses {
  /** A clear has lost a part of their window. */
  cleared: Set<string>;
  /** A shared rank that gained threads does not tell whether one of them has cleared these. */
  maybeCleared: Set<string>;
  /** Their total had grown so large that rounding has changed what was added to it. */
  rounded: Set<string>;
}

export type RankWindow = Losses & { rank: Rank };

/** Whether rounding may have changed the third digit of a window's total. */
function isRounded(gained: Timer, later: Timer): boolean {
  if (later.totalNs <= Number.MAX_SAFE_INTEGER || gained.count === later.count) return false;
  return gained.count * later.totalNs * Number.EPSILON > 1e-3 * gained.totalNs;
}

function timersBetween(later: Rank, earlier: Rank, wallNs: number, losses: Losses): Timer[] {
  const { cleared, maybeCleared, rounded } = losses;
  const known = new Map(earlier.timers.map((row) => [row.name, row]));
  // A shared rank's epochs are sums, which also change when a thread joins it.
  const hasEpochs = !isShared(later) || later.threads === earlier.threads;
  const timers: Timer[] = [];
  for (const now of later.timers) {
    const before = known.get(now.name) ?? BLANK;
    known.delete(now.name);
    const isCleared = before !== BLANK && hasEpochs && nameWasCleared(now, before);
    const hasChanged = now.epoch !== before.epoch || later.clears !== earlier.clears;
    if (!hasEpochs && before !== BLANK && hasChanged) maybeCleared.add(now.name);
    const gained = isCleared ? undefined : figuresBetween(now, before);
    if (gained === undefined) cleared.add(now.name);
    const row = gained ?? figuresAfterClear(now, before, wallNs);
    if (isRounded(row, now)) rounded.add(now.name);
    if (isShared(later) && before.count > 0 && row.count > 1) row.minAtCall = row.maxAtCall = 0;
    // The row of a function that is no longer timed says that its calls are missing.
    if (isActive(row) || row.partial) timers.push(row);
  }
  for (const name of known.keys()) cleared.add(name);
  return timers;
}

/**
 * The names whose nodes were cleared. A clear of a group empties a name's flat row and its nodes,
 * but one of a stopwatch leaves the nodes, which then have more than the flat row.
 */
function clearedInTree(later: Rank, earlier: Rank, cleared: ReadonlySet<string>): Set<string> {
  const grouped = later.timers.filter((row) => row.groups);
  if (grouped.length === 0) return new Set();
  const hadRow = new Set(earlier.timers.map((row) => row.name));
  const suspects = grouped.filter(({ name }) => cleared.has(name) || !hadRow.has(name));
  if (suspects.length === 0) return new Set();
  const surplus = new Map(suspects.map((row) => [row.name, -row.count]));
  for (const { name, count } of localNodes(later.tree)) {
    const sum = surplus.get(name);
    if (sum !== undefined) surplus.set(name, sum + count);
  }
  return new Set([...surplus].filter(([, calls]) => calls <= 0).map(([name]) => name));
}

/** The calls after the last one of `earlier`. If `later` no longer has that, all of them are. */
function timelineBetween(later: TimelineCall[], earlier: TimelineCall[] = []): TimelineCall[] {
  const last = earlier.at(-1);
  const isLast = (call: TimelineCall): boolean =>
    call.startNs === last?.startNs &&
    call.durationNs === last.durationNs &&
    call.name === last.name;
  // Calls within one step of the clock can be alike.
  let copies = earlier.filter(isLast).length;
  let start = 0;
  for (const [at, call] of later.entries()) if (isLast(call) && copies-- > 0) start = at + 1;
  return later.slice(start);
}

/** The mean cost of a call depends on which names were called. */
function callCostsOf(later: Rank, timers: readonly Timer[]): Partial<Rank> {
  const timed = later.callCosts?.length ? timers.filter((row) => clockedCalls(row) > 0) : [];
  if (timed.length === 0) return {};
  const costOf = callCostOn(later);
  const calls = sumOf(timed, clockedCalls);
  return {
    callCostNs: sumOf(timed, (row) => costOf(row.name) * (clockedCalls(row) / calls)),
    callCosts: timed.map(({ name }) => ({ name, callCostNs: costOf(name) })),
  };
}

/** The window of a rank. Without `earlier`, all that it has is in the window. */
export function rankBetween(later: Rank, earlier?: Rank): RankWindow {
  const from = earlier ?? { ...later, wallNs: 0, coveredNs: 0, idleNs: 0, timers: [], tree: [] };
  const { timeline, untimedRunNs, idleNs, ...facts } = later;
  const wallNs = gain(later.wallNs, from.wallNs);
  const losses: Losses = { cleared: new Set(), maybeCleared: new Set(), rounded: new Set() };
  const timers = timersBetween(later, from, wallNs, losses);
  const tree = treeBetween(later.tree, from.tree, {
    wallNs,
    cleared: clearedInTree(later, from, losses.cleared),
    stopped: stoppedNames(later.timers),
    isShared: isShared(later),
  });
  const rank: Rank = {
    ...facts,
    wallNs,
    coveredNs: Math.min(gain(later.coveredNs, from.coveredNs), wallNs),
    timers,
    tree,
    ...callCostsOf(later, timers),
  };
  if (timeline) rank.timeline = timelineBetween(timeline, earlier?.timeline);
  if (idleNs !== undefined && untimedRunNs !== undefined && from.idleNs !== undefined) {
    Object.assign(rank, restOfWall(rank, gain(idleNs, from.idleNs)));
  }
  rank.window = true;
  return { rank, ...losses };
}
