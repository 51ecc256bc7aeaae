import { checkPath } from '../../base/files';
import { IN_PROCESS } from '../files/reading';
import type { CycleRow } from './line';
import { streamCycles } from './parser';

export type { CycleRow };

/** One step of a cycle log. */
export interface Cycle {
  cycle: number;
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
