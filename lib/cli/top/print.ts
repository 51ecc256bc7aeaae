import { codeOf } from '../../base/errors';
import { writeFailed } from '../../base/files';
import type { LiveWindow } from '../../live/watch';
import { READER_GONE } from '../../report/destination';
import type { Screen } from '../../report/options';
import { writeAll } from '../../report/write-file';
import { printedLines } from './layout';
import type { View } from './view';

const STDOUT = 1;

/** Gives false once the reader has gone, which `appendText` does not tell. */
function print(text: string): boolean {
  try {
    writeAll(STDOUT, Buffer.from(text));
    return true;
  } catch (cause) {
    if (READER_GONE.includes(codeOf(cause) ?? '')) return false;
    throw writeFailed('stdout', cause);
  }
}

/** Prints a table of `top` rows for each window, until there are `count` or nobody reads them. */
export async function printWindows(
  windows: AsyncIterable<LiveWindow>,
  view: View,
  screenNow: () => Screen,
  { count = Infinity, top }: { count?: number; top: number },
): Promise<void> {
  let printed = 0;
  for await (const window of windows) {
    const text = printedLines(window, view, screenNow(), top).join('\n');
    if (!print(`${printed > 0 ? '\n' : ''}${text}\n`) || ++printed === count) return;
  }
}
