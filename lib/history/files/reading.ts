import { warnProcess } from '../../base/errors';
import { printable } from '../../base/text';

/** Where a reader tells of things other than the records. */
export interface Reading {
  /** Gets one printable line. */
  warn: (message: string) => void;
  progress?: (fraction: number) => void;
}

/** How the package's own functions read: a torn line is a process warning. */
export const IN_PROCESS: Reading = {
  warn(message) {
    warnProcess('TICKWATCH_TORN_LINE', message);
  },
};

/** The warning for a line that a writer never finished. */
export function tornLine(path: string, line: number, leftOut: string): string {
  return printable(`${path}:${line}: the line is cut off, so ${leftOut} is left out`);
}
