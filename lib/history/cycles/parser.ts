import { quoted } from '../../base/text';
import { badFile } from '../../snapshot/read/bad-file';
import { readLines } from '../../snapshot/read/text';
import { mayEndMidLine } from '../files/end';
import { tornLine, type Reading } from '../files/reading';
import { figureOf, looksCut, nanosOf, parseRow, type LoggedRow } from './line';
import { CYCLE_WORD, nameOf, RANKS_COMMENT, START_COMMENT, TIMED_COMMENT } from './names';

/** A cycle with all that the log says of it. */
export interface LoggedCycle {
  cycle: number;
  rows: LoggedRow[];
  ranks: number | undefined;
  /** Whether it is the first of a run. */
  starts: boolean;
  /** The time with anything open, where the rows overlap. */
  timedNs?: number;
}

/** A line of the file. Only the last line of a run can have been cut off by a killed writer. */
interface Line {
  text: string;
  number: number;
  lastOfRun: boolean;
}

/**
 * The trimmed lines. It reads one line ahead to find the last line of each run, which is blank
 * unless the writer was killed.
 */
function* linesOf(path: string, reading: Reading): Generator<Line> {
  let held: Line | undefined;
  let number = 0;
  for (const raw of readLines(path, reading.progress)) {
    number++;
    const start = raw.indexOf(START_COMMENT);
    // Other programs that write this format append a new run directly after a cut-off line, with no
    // line break.
    for (const part of start > 0 ? [raw.slice(0, start), raw.slice(start)] : [raw]) {
      const text = part.trim();
      if (held) yield text.startsWith(START_COMMENT) ? { ...held, lastOfRun: true } : held;
      held = { text, number, lastOfRun: false };
    }
  }
  if (held) yield { ...held, lastOfRun: held.text.startsWith(CYCLE_WORD) || mayEndMidLine(path) };
}

class Parser {
  /** The cycle being read. It is complete once the next one starts. */
  current: LoggedCycle | undefined;
  #ranks: number | undefined;
  #starts = true;
  /** Whether a blank line has come since the last row. */
  #closed = false;
  /** Per name: the cycle that last had it, and whether with operations. */
  readonly #seen = new Map<string, { in: LoggedCycle; operations: boolean }>();

  constructor(
    readonly path: string,
    readonly reading: Reading,
  ) {}

  /** Takes in a line, and gives the cycle that it completes, if any. */
  take({ text, number, lastOfRun }: Line): LoggedCycle | undefined {
    if (text === '') this.#closed = true;
    else if (lastOfRun && this.#endsBeforeRows(text)) this.#dropCycle(number);
    else if (text.startsWith('#')) this.#comment(text);
    else {
      const words = text.split(/\s+/);
      if (lastOfRun && this.#dropIfCut(words, number)) return undefined;
      this.#closed = false;
      if (words[0] === CYCLE_WORD) return this.#begin(words, number);
      this.#row(words, number);
    }
    return undefined;
  }

  #comment(text: string): void {
    const comment = text.replace(/\s+/g, ' ');
    const last = comment.slice(comment.lastIndexOf(' ') + 1);
    if (comment.startsWith(START_COMMENT)) this.#starts = true;
    if (comment.startsWith(START_COMMENT) || comment.startsWith(RANKS_COMMENT)) {
      this.#ranks = /^\d{1,9}$/.test(last) ? Number(last) : undefined;
    } else if (comment.startsWith(TIMED_COMMENT) && this.current && figureOf(last) > 0) {
      this.current.timedNs = nanosOf(figureOf(last));
    }
  }

  /** Whether the line is the comment between a cycle's number and its rows, or the start of it. */
  #endsBeforeRows(text: string): boolean {
    const isTimed = text.startsWith(TIMED_COMMENT) || TIMED_COMMENT.startsWith(text);
    return isTimed && !this.#closed && this.current?.rows.length === 0;
  }

  /**
   * Drops a cycle that was cut off, since its remaining rows would look like a complete, fast
   * cycle.
   */
  #dropCycle(number: number): void {
    this.reading.warn(tornLine(this.path, number, `cycle ${this.current?.cycle ?? ''}`));
    this.current = undefined;
  }

  #dropIfCut(words: string[], number: number): boolean {
    const first = words[0] ?? '';
    const opening = first === CYCLE_WORD || (this.#closed && CYCLE_WORD.startsWith(first));
    if (!opening && !this.current) return false;
    if (!looksCut(words, this.#seen.get(nameOf(first))?.operations ?? false)) return false;
    if (opening) this.reading.warn(tornLine(this.path, number, 'it'));
    else this.#dropCycle(number);
    return true;
  }

  #begin(words: string[], number: number): LoggedCycle | undefined {
    const given = words.slice(1).join(' ');
    if (!/^\d{1,15}$/.test(given)) {
      const cause = `${CYCLE_WORD} must be followed by a whole number; got ${quoted(given)}`;
      throw badFile(this.path, cause, number);
    }
    const complete = this.current;
    this.current = { cycle: Number(given), rows: [], ranks: this.#ranks, starts: this.#starts };
    this.#starts = false;
    return complete;
  }

  #row(words: string[], number: number): void {
    const { current, path } = this;
    if (!current) {
      const cause = `a cycle log has "${CYCLE_WORD} n" before its rows; got ${quoted(words.join(' '))}`;
      throw badFile(path, cause, number);
    }
    const row = parseRow(words);
    if (typeof row === 'string') throw badFile(path, row, number);
    if (this.#seen.get(row.name)?.in === current) {
      const cause = `cycle ${current.cycle} has two rows named ${quoted(row.name)}`;
      throw badFile(path, `${cause}; rename or delete one`, number);
    }
    this.#seen.set(row.name, { in: current, operations: row.operations !== undefined });
    current.rows.push(row);
  }
}

/** The cycles of a log, one at a time. */
export function* streamCycles(path: string, reading: Reading): Generator<LoggedCycle> {
  const parser = new Parser(path, reading);
  for (const line of linesOf(path, reading)) {
    const complete = parser.take(line);
    if (complete) yield complete;
  }
  if (parser.current) yield parser.current;
}
