// Cycle logs and histories load on first use.
import type { Cycle } from '../history/cycles/reader';
import type { CycleLogWriter } from '../history/cycles/writer';
import type { RunOptions } from '../history/runs/append';
import type { Run } from '../history/runs/run';
import { snapshot as live } from '../record';
import type { Snapshot } from '../snapshot/model/types';

/**
 * A text file that gets the timings of each step, or cycle, of a simulation, a training loop or a
 * game. `tickwatch plot` draws it, and `readCycleLog` reads it.
 *
 * @example
 * ```ts
 * import { CycleLog, time } from 'tickwatch';
 *
 * const log = new CycleLog('cycles.out');
 * for (let step = 0; step < 3; step++) {
 *   time('solve', () => Math.hypot(step, 4));
 *   log.next();
 * }
 * ```
 */
export class CycleLog {
  readonly #writer: CycleLogWriter;

  /**
   * Makes a log that writes to `path` at each `next()`. If the file exists, it is appended to, and
   * the cycles are numbered on from its last.
   *
   * @example
   * ```ts
   * import { CycleLog } from 'tickwatch';
   *
   * const log = new CycleLog('cycles.out');
   * log.next();
   * ```
   */
  constructor(path: string | URL) {
    const writer = require('../history/cycles/writer') as typeof import('../history/cycles/writer');
    this.#writer = new writer.CycleLogWriter(path);
  }

  /**
   * Ends a cycle, and appends each name's busy time in it: the time during which at least one of
   * its calls was open. That is written as the mean, deviation, min and max over the threads. The
   * first cycle includes all that was timed before it.
   *
   * By default it takes a snapshot of this moment. It also accepts the result of
   * `gatherSnapshot()`, and does nothing for `null`. It writes synchronously, and throws
   * `ERR_TICKWATCH_WRITE_FAILED` if it cannot.
   *
   * @example
   * ```ts
   * import { CycleLog, time } from 'tickwatch';
   *
   * const log = new CycleLog('cycles.out');
   * time('solve', () => Math.hypot(3, 4));
   * log.next();
   * ```
   */
  next(snapshot: Snapshot | null = live()): void {
    this.#writer.next(snapshot);
  }
}

/**
 * Reads a file that a `CycleLog` wrote, and returns its cycles in order. A cycle that was cut off
 * by a kill is left out, with a process warning. Any other fault throws `ERR_TICKWATCH_BAD_FILE`.
 *
 * @example
 * ```ts
 * import { CycleLog, readCycleLog, time } from 'tickwatch';
 *
 * time('solve', () => Math.hypot(3, 4));
 * new CycleLog('cycles.out').next();
 * console.log(readCycleLog('cycles.out')[0]?.rows[0]?.name); // => solve
 * ```
 */
export function readCycleLog(path: string | URL): Cycle[] {
  const reader = require('../history/cycles/reader') as typeof import('../history/cycles/reader');
  return reader.readCycleLog(path);
}

/**
 * Adds the timings of this run to a history: a file with one line of JSON for each run of a
 * program. Call it once, at the end. `tickwatch history` shows the trend, and `tickwatch compare`
 * finds what got slower.
 *
 * @example
 * ```ts
 * import { appendHistory, time } from 'tickwatch';
 *
 * time('parse', () => JSON.parse('{}'));
 * appendHistory('runs.jsonl', { experiment: 'build', revision: 'v2' });
 * ```
 */
export function appendHistory(path: string | URL, run: RunOptions): void {
  const writer = require('../history/runs/append') as typeof import('../history/runs/append');
  writer.appendRun(path, run, live);
}

/**
 * Reads the runs that `appendHistory` added to a file, in the order they were written. It throws
 * `ERR_TICKWATCH_BAD_FILE` if the file cannot be read.
 *
 * @example
 * ```ts
 * import { appendHistory, readHistory } from 'tickwatch';
 *
 * appendHistory('runs.jsonl', { experiment: 'build', revision: 'v2' });
 * console.log(readHistory('runs.jsonl').at(-1)?.revision); // => v2
 * ```
 */
export function readHistory(path: string | URL): Run[] {
  const reader = require('../history/runs/read') as typeof import('../history/runs/read');
  return reader.readHistory(path);
}
