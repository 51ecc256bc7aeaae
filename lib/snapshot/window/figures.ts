// What one row has gained between two snapshots.
import { isBound } from '../model/bounds';
import { percentileFields } from '../model/histogram';
import { isClocked } from '../model/share';
import type { Bound, SelfPerCall, Timer } from '../model/types';
import { canHold, isNewExtreme } from './extremes';
import { subtractHistograms } from './histograms';
import { intervalsBetween } from './intervals';
import { NO_SAMPLES, statisticsBetween, type Statistics } from './statistics';

/** The row of a name before its first call. */
export const BLANK: Timer = {
  name: '',
  ...NO_SAMPLES,
  open: 0,
  openNs: 0,
  busyNs: 0,
  minAtCall: 0,
  maxAtCall: 0,
};

/** The largest relative fall of a sum that counts as rounding. A larger one comes from a clear. */
const TOLERANCE = 1e-12;
/** Below this, a whole total can be had back exactly from its mean. */
const RECOVERABLE_NS = 2 ** 50;

/** What a sum has gained. One that is read from several parts can fall by rounding. */
export const gain = (later: number, earlier = 0): number => Math.max(0, later - earlier);

/** Whether a row has anything to tell of its window. */
export function isActive(row: Timer): boolean {
  return row.open > 0 || didWork(row);
}

/** Whether a row of a window has gained anything. */
export function didWork(row: Timer): boolean {
  return row.count + row.busyNs + (row.operations ?? 0) + (row.interval?.count ?? 0) > 0;
}

function selfStatistics({ selfPerCall, count }: Timer, areWhole: boolean): Statistics {
  if (selfPerCall === undefined) return NO_SAMPLES;
  // A stored row need not say how many of its calls were nested; then all were.
  const calls = (selfPerCall as Partial<SelfPerCall>).count ?? count;
  const { meanNs, stdDevNs, minNs, maxNs } = selfPerCall;
  const sumNs = Math.min(calls * meanNs, Number.MAX_VALUE);
  const totalNs = areWhole ? Math.round(sumNs) : sumNs;
  return { count: calls, totalNs, meanNs, stdDevNs, minNs, maxNs };
}

function selfPerCallBetween(later: Timer, earlier: Timer): SelfPerCall | undefined {
  const areWhole =
    !later.deltas && Number.isInteger(later.totalNs) && later.totalNs < RECOVERABLE_NS;
  const [now, before] = [selfStatistics(later, areWhole), selfStatistics(earlier, areWhole)];
  if (!canHold(now, before)) return undefined;
  const gained = statisticsBetween(now, before, [], areWhole);
  const { count, meanNs, stdDevNs, minNs, maxNs, bounds } = gained;
  const self: SelfPerCall = { count, meanNs, stdDevNs, minNs, maxNs };
  if (bounds.length > 0) self.bounds = bounds;
  return self;
}

/** Which of the window's calls first took an extreme time, or 0 if that is not known. */
function callOf(key: 'minNs' | 'maxNs', gained: Statistics, later: Timer, earlier: Timer): number {
  if (gained.count === 0 || isBound(gained, key)) return 0;
  if (gained.minNs === gained.maxNs) return 1;
  if (!isNewExtreme(key, later, earlier)) return 0;
  const call = (key === 'minNs' ? later.minAtCall : later.maxAtCall) - earlier.count;
  return call >= 1 && call <= gained.count ? call : 0;
}

/** Adds the running times to `row`, and gives whether its longest block is only a bound. */
function addRunning(row: Timer, later: Timer, earlier: Timer): boolean {
  if (earlier.runNs === undefined && isClocked(earlier)) return false;
  if (later.selfRunNs !== undefined) row.selfRunNs = gain(later.selfRunNs, earlier.selfRunNs);
  if (later.runNs !== undefined) {
    // It can fall or stand still once one of a name's overlapping stopwatches has been cleared.
    row.runNs = Math.max(gain(later.runNs, earlier.runNs), row.selfRunNs ?? 0);
  }
  const blockNs = later.longestBlockNs;
  if (blockNs === undefined) return false;
  if (blockNs > (earlier.longestBlockNs ?? 0)) {
    row.longestBlockNs = blockNs;
    return false;
  }
  // A call that is open, paused or discarded has blocks but no sample.
  const isAllSampled = later.open + earlier.open === 0 && row.totalNs === row.busyNs;
  const longestCallNs = isAllSampled ? row.maxNs : Infinity;
  row.longestBlockNs = Math.min(blockNs, row.runNs ?? Infinity, longestCallNs);
  return row.longestBlockNs > 0;
}

/**
 * What `later` has gained, or undefined if it does not hold all that `earlier` does. `ofNode` has
 * the further fields of a node, which in a file come before `failed`.
 */
export function figuresBetween(later: Timer, earlier: Timer, ofNode?: object): Timer | undefined {
  if (!canHold(later, earlier) || later.totalNs < earlier.totalNs * (1 - TOLERANCE)) {
    return undefined;
  }
  const histogram = later.histogram ? subtractHistograms(later.histogram, earlier.histogram) : [];
  if (histogram === undefined) return undefined;
  const gained = statisticsBetween(later, earlier, histogram, later.deltas === earlier.deltas);
  const row: Timer = {
    name: later.name,
    count: gained.count,
    open: later.open,
    openNs: later.openNs,
    totalNs: gained.totalNs,
    busyNs: gain(later.busyNs, earlier.busyNs),
    meanNs: gained.meanNs,
    stdDevNs: gained.stdDevNs,
    minNs: gained.minNs,
    maxNs: gained.maxNs,
    minAtCall: callOf('minNs', gained, later, earlier),
    maxAtCall: callOf('maxNs', gained, later, earlier),
  };
  if (later.selfNs !== undefined) row.selfNs = gain(later.selfNs, earlier.selfNs);
  const selfPerCall = later.selfPerCall && selfPerCallBetween(later, earlier);
  if (selfPerCall) row.selfPerCall = selfPerCall;
  // A stored row may have percentiles without a histogram, and then its samples cannot be taken out.
  const canSubtract = earlier.histogram !== undefined || earlier.p50Ns === undefined;
  if (histogram.length > 0 && canSubtract) Object.assign(row, percentileFields(histogram, gained));
  for (const key of ['deltas', 'operations'] as const) {
    const sum = gain(later[key] ?? 0, earlier[key]);
    if (sum > 0) row[key] = sum;
  }
  for (const key of ['cpuUserNs', 'cpuSystemNs'] as const) {
    if (later[key] !== undefined) row[key] = gain(later[key], earlier[key]);
  }
  if (later.interval) row.interval = intervalsBetween(later.interval, earlier.interval);
  if (later.groups) row.groups = later.groups;
  if (later.show) row.show = later.show;
  if (later.epoch !== undefined) row.epoch = later.epoch;
  Object.assign(row, ofNode);
  const knowsFailed = earlier.failed !== undefined || earlier.count === 0 || later.failed === 0;
  if (later.failed !== undefined && knowsFailed) row.failed = gain(later.failed, earlier.failed);
  const isBlockBound = addRunning(row, later, earlier);
  if (later.cpuShared) row.cpuShared = true;
  if (later.auto) row.auto = true;
  if (later.partial) row.partial = true;
  const bounds: Bound[] = isBlockBound ? ['longestBlockNs', ...gained.bounds] : gained.bounds;
  if (bounds.length > 0) row.bounds = bounds;
  return row;
}

/**
 * What is known of a row that was cleared in a window of `wallNs`: as a rule, all that it has now.
 * But the clear may have been of only one of the stopwatches or threads that share the row. That
 * shows if it has more time than fits in the window.
 */
export function figuresAfterClear(
  later: Timer,
  earlier: Timer,
  wallNs: number,
  ofNode?: object,
): Timer {
  const fits = later.deltas !== undefined || later.busyNs <= wallNs;
  const row = figuresBetween(later, fits ? BLANK : earlier, ofNode);
  return row ?? figuresBetween(later, later, ofNode) ?? later;
}
