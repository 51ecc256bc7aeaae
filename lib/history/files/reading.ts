import { warnProcess } from '../../base/errors';
import { printable } from '../../base/text';

/** The callbacks through which a file reader reports warnings and progress. */
export interface Reading {
  /** Gets one printable line. */
  warn: (message: string) => void;
  progress?: (fraction: number) => void;
}

/** The callbacks that the public read functions use: a cut-off line raises a process warning. */
export const IN_PROCESS: Reading = {
  warn(message) {
    warnProcess('TICKWATCH_TORN_LINE', message);
  },
};

/** The warning for a line that a writer never finished. */
export function tornLine(path: string, line: number, leftOut: string): string {
  const advice = `delete ${leftOut} from the file to silence this`;
  return printable(`${path}:${line}: the line is cut off, so ${leftOut} is left out; ${advice}`);
}
