import { plural } from '../../../report/units';
import { distinct } from '../../lists';
import type { Run } from '../run';
import { shortRevision, someOf, WHOLE_RUN } from '../wording';
import { hasTimers, partialNames, type Change } from './changes';
import type { Comparison } from './comparison';
import { experimentsOf, type Pair } from './pairs';

/** Quotes users' text for a sentence, and escapes it for the output format. */
export type Quote = (text: string) => string;

type Fact = (run: Run) => string | undefined;

const MUST_AGREE: Record<string, Fact> = {
  machines: (run) => run.machine,
  clocks: (run) => run.clock,
  'numbers of ranks': (run) => String(run.ranks),
  experiments: (run) => run.experiment || undefined,
};

const revisionsOf = (runs: readonly Run[]): string[] =>
  distinct(runs.map((run) => run.revision)).map(shortRevision);

function sideOf(runs: readonly Run[], quote: Quote): string {
  const revisions = revisionsOf(runs);
  const at = revisions.length === 1 ? ` at ${someOf(revisions.map(quote))}` : '';
  return plural(runs.length, 'run') + at;
}

/** A heading that says which runs were compared. */
export function headingOf(pair: Pair, quote: Quote): string {
  const runs = [...pair.before, ...pair.after];
  const only = <Value>(values: Value[], word: (value: Value) => string): string[] =>
    values.length === 1 ? values.map(word) : [];
  const [experiment] = only(experimentsOf(runs).filter(Boolean), quote);
  const setting = [
    ...only(distinct(runs.map((run) => run.machine)), (machine) => `on ${quote(machine)}`),
    ...only(distinct(runs.map((run) => run.ranks)), (ranks) => `with ${plural(ranks, 'rank')}`),
  ];
  const sides = `${sideOf(pair.before, quote)} before, ${sideOf(pair.after, quote)} after`;
  if (experiment === undefined && setting.length === 0) return sides;
  return `${[experiment ?? 'Runs', ...setting].join(' ')}: ${sides}`;
}

/** Why the figures of a pair may mislead. */
export function warningsOf(pair: Pair, quote: Quote): string[] {
  const { before, after } = pair;
  const warnings: string[] = [];
  if (before.length === 1 && after.length === 1) {
    warnings.push(
      'with one run a side, tickwatch cannot judge noise: any change may be chance; ' +
        'save several with tickwatch run --history',
    );
  } else if (before.length === 1 || after.length === 1) {
    warnings.push(
      'one side has a single run, which is taken to be as noisy as the other side; add runs to it',
    );
  }
  for (const [what, fact] of Object.entries(MUST_AGREE)) {
    const [from = [], to = []] = [before, after].map((runs) => distinct(runs.map(fact)));
    if (from.length === 0 || to.length === 0 || new Set([...from, ...to]).size === 1) continue;
    const sides = `${someOf(from.map(quote))} before, ${someOf(to.map(quote))} after`;
    warnings.push(`the ${what} differ: ${sides}; use the same on both sides`);
  }
  for (const side of ['before', 'after'] as const) {
    const { length } = revisionsOf(pair[side]);
    const advice = `pick one with --${side}-revision`;
    if (length > 1) warnings.push(`the runs ${side} mix ${plural(length, 'revision')}; ${advice}`);
  }
  if (before.some(hasTimers) !== after.some(hasTimers)) {
    warnings.push(
      'one side has no timers, so only the whole run is compared; time both sides alike',
    );
  }
  const partial = [...partialNames(pair)];
  if (partial.length > 0) {
    warnings.push(
      `not compared, as too short and frequent to time throughout: ${someOf(partial.map(quote))}; ` +
        'compare their callers instead',
    );
  }
  return warnings;
}

/** Warns of experiments that have nothing to be set against. */
export function unmatchedOf({ all, parts }: Comparison, quote: Quote): string[] {
  return (['before', 'after'] as const).flatMap((side) => {
    const used = new Set(experimentsOf(parts.flatMap((part) => part[side])));
    const left = experimentsOf(all[side]).filter((name) => !used.has(name));
    if (left.length === 0) return [];
    return `not compared, as only run ${side}: ${someOf(left.map(quote))}; run each on both sides`;
  });
}

/**
 * The result of `--fail-over`, then any slowdowns over the limit that noise could explain. Empty if
 * no limit was given.
 */
export function failOverLines(
  { failOver, regressions, suspects }: Comparison,
  quote: Quote,
): string[] {
  if (failOver === undefined) return [];
  const names = (changes: Set<Change>): string =>
    someOf([...changes].map(({ name }) => (name === undefined ? WHOLE_RUN : quote(name))));
  const outcome =
    regressions.size > 0
      ? `${plural(regressions.size, 'regression')} over ${failOver}%: ${names(regressions)}`
      : `No regression over ${failOver}%.`;
  if (suspects.size === 0) return [outcome];
  return [outcome, `Over the limit but within noise, so more runs are needed: ${names(suspects)}`];
}
