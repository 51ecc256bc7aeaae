import { coded, type CodedError } from '../../base/errors';
import { printable } from '../../base/text';

/** What to do about a file that is incomplete or damaged. */
export const GET_AGAIN = 'copy or save it again';
/** What to do about a file that is past a limit on size. */
export const USE_SMALLER = 'use smaller files, such as one for each process';

/** The error for a file that cannot be read: one line with the file, the line if known, the cause. */
export function badFile(path: string, cause: string, line?: number): CodedError {
  const place = line === undefined ? path : `${path}:${line}`;
  return coded('ERR_TICKWATCH_BAD_FILE', new Error(printable(`${place}: ${cause}`)));
}
