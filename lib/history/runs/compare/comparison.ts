import { coded } from '../../../base/errors';
import { nameFilter } from '../../../base/patterns';
import { beyondNoise, spreadOf } from '../significance';
import { WHOLE_RUN } from '../wording';
import { changesOf, type Change } from './changes';
import { pairRuns, type Pair } from './pairs';

/** What to compare, and what fails. */
export interface CompareOptions {
  /** Name patterns. */
  match?: readonly string[];
  /** Leaves out timers that are below this percentage of the run on both sides. */
  threshold?: number;
  /** A slowdown of more than this percentage is a regression. */
  failOver?: number;
}

/** A pair with its changes: the largest difference in time first, and what stayed the same last. */
export interface Part extends Pair {
  changes: Change[];
}

/** The outcome of setting two sets of runs against each other. */
export interface Comparison {
  all: Pair;
  parts: Part[];
  failOver: number | undefined;
  /** Slower by more than `failOver`. */
  regressions: Set<Change>;
  /** Over the limit too, but noise could explain it. */
  suspects: Set<Change>;
}

function chosenChanges(pair: Pair, { match = [], threshold = 0 }: CompareOptions): Change[] {
  const matches = nameFilter(match);
  // A timer's busy time is summed over the ranks, so the run's time is too.
  const least = (side: keyof Pair): number =>
    (spreadOf(pair[side].map((run) => run.totalNs * run.ranks)).mean * threshold) / 100;
  const [leastBefore, leastAfter] = [least('before'), least('after')];
  return changesOf(pair).filter(({ name, before, after }) => {
    const counts = name === undefined || before.mean >= leastBefore || after.mean >= leastAfter;
    return counts && matches(name ?? WHOLE_RUN);
  });
}

const sizeOf = (change: Change): number => Math.abs(change.after.mean - change.before.mean);
const isSame = (change: Change): number => Number(change.verdict === 'same');

/** Compares two sets of runs. Where each side has one run, any difference counts as a change. */
export function compareRuns(all: Pair, options: CompareOptions = {}): Comparison {
  const { failOver } = options;
  const parts = pairRuns(all).map((pair) => ({ ...pair, changes: chosenChanges(pair, options) }));
  const changes = parts.flatMap((part) => part.changes);
  if (changes.length === 0) {
    // Fail here, or a mistyped pattern would make `--fail-over` pass without checking anything.
    const message = 'no timer fits the options; widen --match, or lower --threshold';
    throw coded('ERR_TICKWATCH_NOTHING_TO_COMPARE', new Error(message));
  }
  const real = beyondNoise(changes);
  for (const change of changes) {
    if (change.p !== undefined && !real.has(change)) change.verdict = 'same';
  }
  for (const part of parts) {
    part.changes.sort((a, b) => isSame(a) - isSame(b) || sizeOf(b) - sizeOf(a));
  }
  // The margin keeps a change of exactly the limit from being rounded over it.
  const over = changes.filter(({ percent = 0 }) => percent > (failOver ?? Infinity) + 1e-9);
  over.sort((a, b) => sizeOf(b) - sizeOf(a));
  const regressions = new Set(over.filter((change) => !isSame(change)));
  return { all, parts, failOver, regressions, suspects: new Set(over.filter(isSame)) };
}
