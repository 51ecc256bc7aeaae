import { quoted } from '../../base/text';
import { LARGEST } from '../files/limit';
import { CYCLE_WORD, nameOf } from './names';

/**
 * One name's busy time in one step of a cycle log: the time during which at least one of its calls
 * was open. The figures compare the ranks (threads or processes), not single calls.
 *
 * @example
 * ```ts
 * import { CycleLog, readCycleLog, time, type CycleRow } from 'tickwatch';
 *
 * time('solve', () => Math.hypot(3, 4));
 * new CycleLog('cycles.out').next();
 * const rows: CycleRow[] = readCycleLog('cycles.out').flatMap((cycle) => cycle.rows);
 * for (const { name, meanNs } of rows) console.log(`${name}: ${meanNs} ns`);
 * ```
 */
export interface CycleRow {
  /** The name as the log has it, with `_` for each space. */
  name: string;
  /** The mean over the ranks, in nanoseconds. */
  meanNs: number;
  /** The standard deviation over the ranks, in nanoseconds. */
  stdDevNs: number;
  /** The time of the fastest rank, in nanoseconds. */
  minNs: number;
  /** The time of the slowest rank, in nanoseconds. */
  maxNs: number;
  /** The work that `addOperations` counted in this step, summed over the ranks. */
  operations?: number;
}

/** A row with its operations per rank per second. */
export interface LoggedRow extends CycleRow {
  rate?: number;
}

const COLUMNS = ['mean', 'deviation', 'min', 'max', 'operations', 'calls', 'rate'];
const NUMBER = /^\+?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const START_OF_NUMBER = /^\d+(?:\.\d*)?(?:e[-+]?\d*)?$/;
const SCIENTIFIC = /^\d\.\d{6}e[-+]\d{2,3}$/;

/** A figure that is not negative, or NaN. */
export function figureOf(word: string): number {
  const value = NUMBER.test(word) ? Number(word) : NaN;
  return value <= LARGEST ? value : NaN;
}

/** Multiplies without the error that would turn 0.067 s into 67000000.00000001 ns. */
export function nanosOf(seconds: number): number {
  const ns = seconds * 1e9;
  const tidy = Math.round(ns * 1e4) / 1e4;
  return Math.abs(ns - tidy) <= 2 * Number.EPSILON * ns ? tidy : ns;
}

function faultIn(words: readonly string[], figures: readonly number[]): string | undefined {
  const name = words[0] ?? '';
  const bad = figures.findIndex(Number.isNaN);
  if (figures.length !== 4 && figures.length !== 7) {
    const hint = bad === 0 && !Number.isNaN(figures.at(-1)) ? ' (a name cannot hold spaces)' : '';
    return `a row is a name and 4 or 7 numbers${hint}; got ${quoted(words.join(' '))}`;
  }
  if (bad < 0) return undefined;
  const wanted = 'a number such as 1.5e-03, at least 0';
  return `the ${COLUMNS[bad] ?? ''} of ${quoted(name)} must be ${wanted}; got ${quoted(words[bad + 1] ?? '')}`;
}

/** The row that the words of a line make, or what is wrong with them. */
export function parseRow(words: readonly string[]): LoggedRow | string {
  const figures = words.slice(1).map(figureOf);
  const fault = faultIn(words, figures);
  if (fault !== undefined) return fault;
  const [mean = 0, stdDev = 0, min = 0, max = 0, operations, , rate] = figures;
  const name = nameOf(words[0] ?? '');
  if (min > max) return `the min of ${quoted(name)} is above its max; correct or delete this line`;
  return {
    name,
    meanNs: nanosOf(mean),
    stdDevNs: nanosOf(stdDev),
    minNs: nanosOf(min),
    maxNs: nanosOf(max),
    operations,
    rate,
  };
}

/**
 * Whether the last line that a run wrote was cut off. A number that lost its exponent still parses,
 * but with a wrong value. So if the first number is in scientific notation, the last must be too.
 */
export function looksCut(words: readonly string[], wantsOperations: boolean): boolean {
  const [first, ...numbers] = words;
  if (first === CYCLE_WORD) return /^\d*$/.test(numbers.join(' '));
  if (numbers.length > 7 || !numbers.every((word) => START_OF_NUMBER.test(word))) return false;
  if (numbers.length !== 7 && (numbers.length !== 4 || wantsOperations)) return true;
  return SCIENTIFIC.test(numbers[0] ?? '') && !SCIENTIFIC.test(numbers.at(-1) ?? '');
}
