import { highestCallCosts } from '../../snapshot/model/call-cost';
import { callersOfStopped } from '../../snapshot/model/partial';
import { ownWorkNs } from '../../snapshot/model/running';
import {
  clockedCalls,
  coveredNs,
  overlapFactor,
  percentOf,
  summedWallNs,
} from '../../snapshot/model/share';
import type { Rank, TreeNode } from '../../snapshot/model/types';
import type { Row } from '../../snapshot/select/hidden';
import { atMostSign, boundSign, ONLY_BOUNDS } from '../bound-signs';
import { atLeastSign, partialNotes } from '../partial-notes';
import { formatCount, formatDuration, formatPercent, type DurationStyle } from '../units';

// Below ten steps of the clock, or five times the cost of timing a call (up to half of which
// falls inside the sample), the timing itself can be a tenth of the figure.
const STEPS_TO_TRUST = 10;
const COSTS_TO_TRUST = 5;
/** A factor up to this would be written as 1.00. */
const NO_FACTOR = 1.005;
/** The note for the mark in the `cpu` and `sys` columns. */
export const CPU_IS_SHARED =
  '~: cpu is shared with sections that ran during its waits. The running setting tells them apart.';
const DELTAS =
  'Time from addDelta is not part of the wall time, so shares can add up to over 100%.';
const RECURSIVE = 'recursive. All its levels share one row, so times below it can overlap.';
const HOLDS_STOPPED =
  'own time may include short functions that stopped being timed. node --cpu-prof shows them.';
/** A caller of such functions is marked if its own time is this part of the run. */
const LEAST_HOLDING = 0.05;
/** The smallest share that is written as a number. */
const LEAST_SHARE = 0.001;

/** Gives the shortest mean that can be trusted for a name. */
function shortestTrustedNs(ranks: readonly Rank[]): (name: string) => number {
  const real = ranks.filter(({ clock }) => clock?.source !== 'manual');
  const highest = (figure: (rank: Rank) => number | undefined): number =>
    real.reduce((most, rank) => Math.max(most, figure(rank) ?? 0), 0);
  const stepsNs = STEPS_TO_TRUST * highest((rank) => rank.clock?.stepNs);
  const usualCostNs = highest((rank) => rank.callCostNs);
  const isUsual = (rank: Rank): boolean =>
    rank.callCostNs === usualCostNs && !rank.callCosts?.length;
  const costs = highestCallCosts(real.every(isUsual) ? [] : real);
  return (name) => Math.max(stepsNs, COSTS_TO_TRUST * (costs.get(name) ?? usualCostNs));
}

function formatFactor(factor: number): string {
  return factor < 9.95 ? factor.toFixed(factor < 1.095 ? 2 : 1) : formatCount(factor);
}

/** The marks on a report's rows, and a note for each kind that it used. */
export class Marks {
  readonly notes = new Set<string>();
  readonly #ascii: boolean;
  readonly #trustedNs: (name: string) => number;
  /** The least and the greatest limit that a row was marked for, and the note that gives them. */
  #tooShort = { leastNs: Infinity, mostNs: 0, note: '' };
  /**
   * If a row has more time than this, its share and the untimed share visibly add up to over 100%.
   */
  readonly #roomNs: number;
  readonly #overlap: string;
  readonly #partialNotes: ReturnType<typeof partialNotes>;
  readonly #holdsStopped: (row: Row) => boolean;
  readonly #isBrief: boolean;

  /**
   * `isBrief` is for functions that the user did not choose to time. Many of those are short or
   * recurse, so they get no `!`, and a factor only where their calls overlapped.
   */
  constructor(ranks: readonly Rank[], ascii: boolean, isBrief = false) {
    this.#isBrief = isBrief;
    this.#partialNotes = partialNotes(ranks);
    const [callers, leastNs] = [callersOfStopped(ranks), LEAST_HOLDING * summedWallNs({ ranks })];
    this.#holdsStopped = (row) => callers.has(row.name) && ownWorkNs(row) >= leastNs;
    this.#ascii = ascii;
    this.#trustedNs = isBrief ? () => 0 : shortestTrustedNs(ranks);
    this.#roomNs = coveredNs({ ranks }) + LEAST_SHARE * summedWallNs({ ranks });
    const start = ranks.some((rank) => rank.window) ? 'the window' : 'a clear';
    const hasStart = ranks.some((rank) => rank.window === true || rank.clears > 0);
    const why = hasStart ? `overlap, recurse or began before ${start}` : 'overlap or recurse';
    this.#overlap = `calls ${why}, so their sum is N times the time shown.`;
  }

  /** What follows a row's name. `remote` is for any row that ran elsewhere. */
  after(row: Row & Pick<TreeNode, 'recursiveCalls'>, remote: boolean): string {
    if (row.hidden) return '';
    let marks = '';
    const factor = overlapFactor(row);
    if (this.#isBrief && row.recursiveCalls?.length) {
      const sign = this.#ascii ? '(r)' : '↻';
      marks += ` ${sign}`;
      this.notes.add(`${sign}: ${RECURSIVE}`);
    }
    if (this.#holdsStopped(row)) {
      const sign = this.#ascii ? '(+)' : '†';
      marks += ` ${sign}`;
      this.notes.add(`${sign}: ${HOLDS_STOPPED}`);
    }
    if (factor > NO_FACTOR && (!this.#isBrief || row.concurrent)) {
      const sign = this.#ascii ? 'x' : '×';
      marks += ` ${sign}${formatFactor(factor)}`;
      this.notes.add(`${sign}N: ${this.#overlap}`);
    }
    if (row.open > 0) {
      marks += ` (${formatCount(row.open)} open)`;
      this.notes.add('open: not ended yet, so counted in the time but not in calls or mean.');
    }
    if (remote) return marks;
    if (clockedCalls(row) > 0 && row.meanNs < this.#trustedNs(row.name)) {
      marks += ' !';
      this.#noteTooShort(this.#trustedNs(row.name));
    }
    if (row.deltas && row.busyNs > this.#roomNs) this.notes.add(DELTAS);
    return marks;
  }

  /** A row's busy time, marked where it is only a bound. */
  time(row: Row, style: DurationStyle): string {
    return (this.#bound(row) || this.atLeast(row)) + formatDuration(row.busyNs, style);
  }

  /** What goes before a count or a sum of a row that lacks some of its calls. */
  atLeast(row: Row): string {
    return this.#partial(row, atLeastSign(this.#ascii));
  }

  /** What follows the name of such a row, where none of its figures has that sign. */
  partial(row: Row): string {
    return this.#partial(row, 'partial') && ' (partial)';
  }

  /** A row's share of some time, marked likewise. Empty where that time is 0. */
  share(row: Row, wholeNs: number): string {
    if (wholeNs === 0) return '';
    if (row.deltas && row.busyNs > wholeNs) this.notes.add(DELTAS);
    const percent = formatPercent(percentOf(row.busyNs, wholeNs));
    return /^\d/.test(percent) ? this.#bound(row) + percent : percent;
  }

  /** What goes before a row's CPU time. */
  beforeCpu(row: Row): string {
    if (!row.cpuShared) return '';
    this.notes.add(CPU_IS_SHARED);
    return '~';
  }

  /** What goes before one of a row's statistics, or its longest block. */
  beforeFigure(row: Row, key: keyof Row): string {
    const sign = boundSign(row, key, this.#ascii);
    if (sign) this.notes.add(ONLY_BOUNDS);
    return sign;
  }

  #partial(row: Row, mark: string): string {
    if (!row.partial) return '';
    for (const note of this.#partialNotes(row, mark)) this.notes.add(note);
    return mark;
  }

  #noteTooShort(limitNs: number): void {
    const before = this.#tooShort;
    const [leastNs, mostNs] = [Math.min(before.leastNs, limitNs), Math.max(before.mostNs, limitNs)];
    if (leastNs === before.leastNs && mostNs === before.mostNs) return;
    const [least = '', most = ''] = [leastNs, mostNs].map((ns) =>
      formatDuration(Math.round(ns), { ascii: this.#ascii }),
    );
    const limit = least === most ? least : `${least} to ${most}, by their kind,`;
    const note = `!: calls under ${limit} are too short to trust on this clock; time many in one.`;
    this.notes.delete(before.note);
    this.notes.add(note);
    this.#tooShort = { leastNs, mostNs, note };
  }

  #bound(row: Row): string {
    if (!row.atMost) return '';
    const sign = atMostSign(this.#ascii);
    this.notes.add(`${sign}: what is summed here may overlap, so it took at most this long.`);
    return sign;
  }
}
