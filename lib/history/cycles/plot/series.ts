import { addUp } from '../../lists';
import { isLevel, isTotal } from '../names';
import type { LoggedCycle } from '../parser';
import type { Group } from './data';

/** What is kept of a row. `perRank` is the operations of one rank, which a rate is made from. */
export const FIGURES = ['meanNs', 'minNs', 'maxNs', 'operations', 'perRank'] as const;
/** A row takes its cycle's index, then its figures. */
const STRIDE = FIGURES.length + 1;
/** More timers than this cannot be told apart in a chart. */
const MOST_TIMERS = 100;

/** One timer in every cycle. It is 0 in a cycle that lacks it. */
export interface TimerSeries extends Record<(typeof FIGURES)[number], Float64Array> {
  name: string;
  group: Group;
}

/** Where a run starts, or the number of ranks changes. */
export interface Stretch {
  index: number;
  /** The number of its first cycle in the file. */
  cycle: number;
  ranks: number | undefined;
  restart: boolean;
}

/** A whole log, by timer. */
export interface CycleSeries {
  /** Each cycle's number, moved on where a restart repeats numbers, so that it always rises. */
  x: number[];
  stretches: Stretch[];
  timers: TimerSeries[];
  /** Each cycle's total time, which counts as 100% for shares. */
  totalNs: Float64Array;
  /** The row that `totalNs` is, if any. */
  totalName: string | undefined;
  /** How many small timers are left out. */
  omitted: number;
}

/** A timer's rows as they are read. Only cycles that have the timer take room. */
interface Rows {
  name: string;
  values: Float64Array;
  used: number;
  sumNs: number;
}

function store(rows: Rows, index: number, row: LoggedCycle['rows'][number]): void {
  if (rows.used === rows.values.length) {
    const larger = new Float64Array(2 * rows.used);
    larger.set(rows.values);
    rows.values = larger;
  }
  const { meanNs, minNs, maxNs, operations = 0, rate = 0 } = row;
  const { values } = rows;
  values[rows.used++] = index;
  values[rows.used++] = meanNs;
  values[rows.used++] = minNs;
  values[rows.used++] = maxNs;
  values[rows.used++] = operations;
  values[rows.used++] = (rate * meanNs) / 1e9;
  rows.sumNs += meanNs;
}

function column(
  { values, used }: Rows,
  figure: (typeof FIGURES)[number],
  cycles: number,
): Float64Array {
  const dense = new Float64Array(cycles);
  const offset = FIGURES.indexOf(figure) + 1;
  for (let at = 0; at < used; at += STRIDE) dense[values[at] ?? 0] = values[at + offset] ?? 0;
  return dense;
}

/** Each cycle's time without a total row: as the log states it, or else its rows added up. */
function timedPerCycle(all: readonly Rows[], statedNs: (number | undefined)[]): Float64Array {
  const levels = new Float64Array(statedNs.length);
  const others = new Float64Array(statedNs.length);
  for (const { name, values, used } of all) {
    const sums = isLevel(name) ? levels : others;
    for (let at = 0; at < used; at += STRIDE) {
      const index = values[at] ?? 0;
      sums[index] = (sums[index] ?? 0) + (values[at + 1] ?? 0);
    }
  }
  return levels.map((sum, index) => statedNs[index] ?? Math.max(sum, others[index] ?? 0));
}

/** The row that holds all the others, from rows with the largest first. */
function totalRow(bySize: readonly Rows[], timedNs: Float64Array): Rows | undefined {
  const named = bySize.find((rows) => rows.name === 'Total' && rows.sumNs > 0);
  const [largest] = bySize;
  if (named || !largest || isLevel(largest.name)) return named;
  if (isTotal(largest.name)) return largest;
  // The largest row is a section around the whole step if it fills the cycles' time while the rows
  // add up to more than that time.
  const wholeNs = addUp(timedNs);
  const sumNs = bySize.reduce((sum, rows) => sum + (isLevel(rows.name) ? 0 : rows.sumNs), 0);
  return largest.sumNs > 0.99 * wholeNs && sumNs > 1.02 * wholeNs ? largest : undefined;
}

/** Turns cycles, as they are read, into series of the timers that are `wanted`. */
export function collectSeries(
  cycles: Iterable<LoggedCycle>,
  wanted: (name: string) => boolean,
): CycleSeries {
  const byName = new Map<string, Rows>();
  const x: number[] = [];
  const stretches: Stretch[] = [];
  const statedNs: (number | undefined)[] = [];
  let shift = 0;
  for (const { cycle, rows, ranks, starts, timedNs } of cycles) {
    const index = x.length;
    const previous = x.at(-1) ?? -Infinity;
    const repeats = cycle + shift <= previous;
    if (repeats) shift = previous + 1 - cycle;
    const restart = index > 0 && (starts || repeats);
    if (index === 0 || restart || ranks !== stretches.at(-1)?.ranks) {
      stretches.push({ index, cycle, ranks, restart });
    }
    x.push(cycle + shift);
    statedNs.push(timedNs);
    for (const row of rows) {
      let kept = byName.get(row.name);
      if (!kept) {
        kept = { name: row.name, values: new Float64Array(STRIDE), used: 0, sumNs: 0 };
        byName.set(row.name, kept);
      }
      store(kept, index, row);
    }
  }

  const all = [...byName.values()];
  const bySize = all.toSorted((a, b) => b.sumNs - a.sumNs);
  const timedNs = timedPerCycle(all, statedNs);
  const total = totalRow(bySize, timedNs);
  const matching = bySize.filter((rows) => wanted(rows.name));
  const shown = new Set(matching.slice(0, MOST_TIMERS));
  const timers = all
    .filter((rows) => shown.has(rows))
    .map((rows): TimerSeries => ({
      name: rows.name,
      group: rows === total ? 'total' : isLevel(rows.name) ? 'level' : 'other',
      meanNs: column(rows, 'meanNs', x.length),
      minNs: column(rows, 'minNs', x.length),
      maxNs: column(rows, 'maxNs', x.length),
      operations: column(rows, 'operations', x.length),
      perRank: column(rows, 'perRank', x.length),
    }));
  const totalNs = total ? column(total, 'meanNs', x.length) : timedNs;
  return {
    x,
    stretches,
    timers,
    totalNs,
    totalName: total?.name,
    omitted: matching.length - shown.size,
  };
}
