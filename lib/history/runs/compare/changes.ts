import { stoppedNames } from '../../../snapshot/model/partial';
import type { Run } from '../run';
import { percentChange, pValue, spreadOf, type Spread } from '../significance';
import type { Pair } from './pairs';

/** `same` covers both no difference and one that noise can explain. */
export type Verdict = 'slower' | 'faster' | 'appeared' | 'vanished' | 'same';

/** How one time differs between two sets of runs. */
export interface Change {
  /** Undefined for the time of the whole run. */
  name: string | undefined;
  before: Spread;
  after: Spread;
  /** Of the time before; undefined where one side has no time. */
  percent: number | undefined;
  /** The mean number of calls per run, before and after. */
  calls: [number, number];
  /** Undefined where there was nothing to test, or no way to. */
  p: number | undefined;
  verdict: Verdict;
}

/** One figure in each run of a side. */
interface Series {
  timesNs: number[];
  calls: number;
}

/** Whether a run has more than a total. */
export const hasTimers = (run: Run): boolean => run.timers.length > 0;

/** The functions that stopped being timed in some run. Their times say only when that happened. */
export function partialNames({ before, after }: Pair): Set<string> {
  return stoppedNames([...before, ...after].flatMap((run) => run.timers));
}

/** A run that lacks one of the timers spent no time in it. */
function seriesOf(runs: readonly Run[]): Map<string, Series> {
  const all = new Map<string, Series>();
  for (const [index, run] of runs.entries()) {
    for (const { name, busyNs, count } of run.timers) {
      const series = all.get(name) ?? { timesNs: runs.map(() => 0), calls: 0 };
      all.set(name, series);
      series.timesNs[index] = (series.timesNs[index] ?? 0) + busyNs;
      series.calls += count;
    }
  }
  return all;
}

const callsPerRun = (series?: Series): number =>
  series ? series.calls / series.timesNs.length : 0;

function changeOf(name: string | undefined, from?: Series, to?: Series): Change {
  const before = spreadOf(from?.timesNs ?? []);
  const after = spreadOf(to?.timesNs ?? []);
  const calls: Change['calls'] = [callsPerRun(from), callsPerRun(to)];
  const untested = { name, before, after, calls, percent: undefined, p: undefined };
  const percent = percentChange(before, after);
  if (!from || percent === undefined) return { ...untested, verdict: 'appeared' };
  if (!to || (after.mean === 0 && percent < 0)) return { ...untested, verdict: 'vanished' };
  const verdict = percent > 0 ? 'slower' : percent < 0 ? 'faster' : 'same';
  return { ...untested, percent, p: pValue(before, after), verdict };
}

/** How the whole run and each timer's busy time differ, with noise not yet ruled out. */
export function changesOf({ before, after }: Pair): Change[] {
  const totals = (runs: readonly Run[]): Series => ({
    timesNs: runs.map((run) => run.totalNs),
    calls: 0,
  });
  const whole = changeOf(undefined, totals(before), totals(after));
  // A run with only a total says nothing of the timers.
  const from = seriesOf(before.filter(hasTimers));
  const to = seriesOf(after.filter(hasTimers));
  if (from.size === 0 || to.size === 0) return [whole];
  const partial = partialNames({ before, after });
  const names = [...new Set([...from.keys(), ...to.keys()])].filter((name) => !partial.has(name));
  return [whole, ...names.map((name) => changeOf(name, from.get(name), to.get(name)))];
}
