import { fstatSync, statSync } from 'node:fs';
import { isatty } from 'node:tty';
import { badValue } from '../base/arguments';
import { descriptorNamedBy } from '../base/files';
import { isWindowsDevice } from '../base/windows-devices';
import { checkDestination, pathOf, type Destination } from '../report/destination';
import { complain } from './complain';

const PICTURE = /\.(?:svg|png|jpe?g|pdf)$/i;

function identityOf(path: string): string | undefined {
  if (isWindowsDevice(path)) return undefined;
  try {
    const fd = descriptorNamedBy(path);
    const exact = { bigint: true } as const;
    const stats = fd === undefined ? statSync(path, exact) : fstatSync(fd, exact);
    return stats.isFile() ? `${stats.dev} ${stats.ino}` : undefined;
  } catch {
    // The read or the write that follows names the cause.
    return undefined;
  }
}

/**
 * The destination that `--out` names; `-` is stdout. It refuses one of the `inputs`, which would be
 * overwritten, and the name of an image file, which no command writes. `instead` is what the error
 * for an image file tells the user to give.
 */
export function outputOf(
  out: string | undefined,
  inputs: readonly string[],
  instead = 'a file for text or HTML, not a picture',
): Destination {
  const dest = checkDestination('--out', out === undefined || out === '-' ? 'stdout' : out);
  const path = pathOf(dest);
  if (PICTURE.test(path ?? '')) throw badValue('--out', instead, out);
  const identity = path === undefined ? undefined : identityOf(path);
  if (identity !== undefined && inputs.some((input) => identityOf(input) === identity)) {
    throw badValue('--out', 'a file that is not also an input', out);
  }
  return dest;
}

/** Whether `--out` sends the output to another place than stdout or stderr. */
export function isToFile(out: string | undefined): out is string {
  if (out === undefined || ['-', 'stdout', 'stderr'].includes(out)) return false;
  return ![1, 2].includes(descriptorNamedBy(out) ?? -1);
}

/** Tells a user at a terminal that `--out` was written. A script that reads stderr sees nothing. */
export function confirmWritten(out: string | undefined): void {
  if (isToFile(out) && isatty(2)) complain(`wrote ${out}`);
}
