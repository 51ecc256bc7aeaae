import { checkPath } from '../../base/files';
import { IN_PROCESS } from '../files/reading';
import type { CycleRow } from './line';
import { streamCycles } from './parser';

export type { CycleRow };

/**
 * The timings of one step of a program, as `CycleLog` writes them and `readCycleLog` returns them.
 *
 * @example
 * ```ts
 * import { CycleLog, readCycleLog, type Cycle } from 'tickwatch';
 *
 * new CycleLog('cycles.out').next();
 * const cycles: Cycle[] = readCycleLog('cycles.out');
 * for (const { cycle, rows } of cycles) console.log(`step ${cycle} has ${rows.length} names`);
 * ```
 */
export interface Cycle {
  /** The number of the step, from 1. It goes on counting when a later run appends to the log. */
  cycle: number;
  /** A row for each timed name. */
  rows: CycleRow[];
}

/**
 * Reads a cycle log. A cycle cut off by a kill is left out, with a process warning. Any other fault
 * is an error with the code `ERR_TICKWATCH_BAD_FILE` that names the file, the line and the cause.
 */
export function readCycleLog(path: string | URL): Cycle[] {
  return Array.from(streamCycles(checkPath('path', path), IN_PROCESS), ({ cycle, rows }) => ({
    cycle,
    rows: rows.map(({ name, meanNs, stdDevNs, minNs, maxNs, operations }) => {
      const row = { name, meanNs, stdDevNs, minNs, maxNs };
      return operations === undefined ? row : { ...row, operations };
    }),
  }));
}
