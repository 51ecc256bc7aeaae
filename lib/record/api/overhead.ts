// The estimates of what timing itself costs.
import { clockedCalls, sumOf } from '../../snapshot/model/share';
import type { Rank } from '../../snapshot/model/types';
import type { CoreRank } from '../addon/decode';
import { NESTED, STOPWATCH, WITH_CPU, WITH_PERCENTILES, WITH_RUNNING } from '../addon/flags';
import { native } from '../addon/native';
import { unlogged } from '../calls/call-log';
import { measureCosts, onHiddenTimer } from '../calls/cost';
import { isStarted, start, stop } from '../calls/start-stop';
import { mode, settings } from '../settings/settings';
import { NO_OPTIONS } from '../timers/options';
import type { Timer } from '../timers/timer';

const PAIRS = 2_000_000;

/** The mean cost of many starts and stops of a stopped timer, which keeps the samples. */
export function estimateOn(timer: Timer): number {
  if (isStarted(timer)) {
    start(timer); // The misuse, once.
    return 0;
  }
  return unlogged(() => {
    const startNs = native.realNow();
    for (let left = PAIRS; left > 0; left--) {
      start(timer);
      stop(timer);
    }
    return (native.realNow() - startNs) / PAIRS;
  });
}

/** The mean cost of many starts and stops under the present settings. */
export function estimateInGeneral(): number {
  return onHiddenTimer(NO_OPTIONS, estimateOn);
}

/** The most time that measuring may take: for one snapshot of a profile, and for one kind in all. */
const [PROFILE_NS, MOST_NS] = [1e6, 100e6];
/** With every function timed, no call costs as little as in the warm loop that a longer time would give. */
const WITH_FUNCTIONS_NS = 10e6;

interface Known {
  ns: number;
  /** How much time may still go into measuring it. */
  leftNs: number;
}

/** By kind, and by the settings that change the cost of every call. */
const known = new Map<string, Known>();

function knownOf(kind: number): Known {
  const key = [kind, settings.clock, settings.fenced, settings.timeline > 0].join();
  const entry = known.get(key) ?? { ns: Infinity, leftNs: MOST_NS };
  known.set(key, entry);
  return entry;
}

/** Measures the kinds whose cost is not final yet. */
function measure(kinds: readonly number[], longestNs: number): void {
  const unsettled = kinds.filter((kind) => knownOf(kind).leftNs > 0);
  if (unsettled.length === 0) return;
  const costs = new Map(unsettled.map((kind) => [kind, knownOf(kind).ns]));
  const isFinal = measureCosts(costs, longestNs);
  for (const [kind, ns] of costs) {
    Object.assign(knownOf(kind), { ns, leftNs: isFinal ? 0 : knownOf(kind).leftNs - longestNs });
  }
}

/** The kind of a start and stop under the present settings. */
function usualKind(): number {
  const { nested, percentiles, cpu } = settings;
  return (
    STOPWATCH |
    (nested ? NESTED : 0) |
    (percentiles ? WITH_PERCENTILES : 0) |
    (cpu ? WITH_CPU : 0) |
    (mode.running ? WITH_RUNNING : 0)
  );
}

type Costs = Pick<Rank, 'callCostNs' | 'callCosts'>;

/** The rows of a thread that have timed calls: their names, those calls, and their kind. */
function timedRows({ timers, kinds }: CoreRank): { name: string; calls: number; kind: number }[] {
  const rows = timers.map((row, at) => ({
    name: row.name,
    calls: clockedCalls(row),
    kind: kinds[at] ?? 0,
  }));
  return rows.filter(({ calls }) => calls > 0);
}

/**
 * For each thread, the fields of its rank that say what its calls cost. A profile's snapshot is
 * taken while a request waits, so each one measures only a little more.
 */
export function callCostsOf(threads: readonly CoreRank[], ofProfile: boolean): Costs[] {
  const rowsOfThreads = threads.map(timedRows);
  const kinds = new Set<number>();
  for (const rows of rowsOfThreads) for (const { kind } of rows) kinds.add(kind);
  if (kinds.size === 0 && settings.enabled) kinds.add(usualKind());
  const longestNs = mode.timesFunctions ? WITH_FUNCTIONS_NS : MOST_NS;
  measure([...kinds], ofProfile ? PROFILE_NS : longestNs);
  const costs = new Map([...kinds].map((kind) => [kind, knownOf(kind).ns]));
  // A thread with no timed call is given the first kind.
  const costOf = (kind = [...kinds][0] ?? 0): number => costs.get(kind) ?? 0;
  return rowsOfThreads.map((rows): Costs => {
    if (rows.every(({ kind }) => kind === rows[0]?.kind))
      return { callCostNs: costOf(rows[0]?.kind), callCosts: [] };
    const allNs = sumOf(rows, ({ kind, calls }) => costOf(kind) * calls);
    return {
      callCostNs: allNs / sumOf(rows, ({ calls }) => calls),
      callCosts: rows.map(({ name, kind }) => ({ name, callCostNs: costOf(kind) })),
    };
  });
}
