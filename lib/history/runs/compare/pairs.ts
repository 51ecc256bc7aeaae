import { coded } from '../../../base/errors';
import { quoted } from '../../../base/text';
import { groupBy } from '../../../snapshot/model/grouping';
import { distinct } from '../../lists';
import type { Run } from '../run';
import { someOf } from '../wording';

/** Runs that are set against each other. Neither side is empty. */
export interface Pair {
  before: readonly Run[];
  after: readonly Run[];
}

/** The experiments of some runs. */
export const experimentsOf = (runs: readonly Run[]): string[] =>
  distinct(runs.map((run) => run.experiment));

/** A pair for each value of `key` that both sides have. */
function splitBy(pair: Pair, key: 'experiment' | 'machine' | 'ranks'): Pair[] {
  const later = groupBy(pair.after, (run) => run[key]);
  return [...groupBy(pair.before, (run) => run[key])].flatMap(([value, before]) => {
    const after = later.get(value);
    return after ? { before, after } : [];
  });
}

/**
 * Splits by `key` only if every run of `after` then still has runs to be compared with. Hosted CI,
 * for example, gives each run a new machine name.
 */
function splitIfMatched(pair: Pair, key: 'machine' | 'ranks'): Pair[] {
  const parts = splitBy(pair, key);
  const matched = parts.reduce((sum, part) => sum + part.after.length, 0);
  return matched === pair.after.length ? parts : [pair];
}

/**
 * Pairs up comparable runs: by experiment, and within an experiment by machine and number of ranks.
 */
export function pairRuns(all: Pair): Pair[] {
  const sides = [all.before, all.after].map(experimentsOf);
  const pairs = sides.every((names) => names.length === 1) ? [all] : splitBy(all, 'experiment');
  if (pairs.length === 0) {
    const [before, after] = sides.map((names) =>
      someOf(names.map((name) => (name === '' ? 'a snapshot' : quoted(name)))),
    );
    const message = `the sides have no experiment in common: ${before ?? ''} against ${after ?? ''}; pick one with --experiment`;
    throw coded('ERR_TICKWATCH_NOTHING_TO_COMPARE', new Error(message));
  }
  return pairs
    .flatMap((pair) => splitIfMatched(pair, 'machine'))
    .flatMap((pair) => splitIfMatched(pair, 'ranks'));
}
