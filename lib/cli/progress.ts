import { printable } from '../base/text';
import type { Reading } from '../history/files/reading';
import { appendText, terminalOf, type Destination } from '../report/destination';
import { screenOf } from '../report/options';
import { shorten } from '../report/width';

/** No progress is shown for work that ends sooner than this. */
const QUIET_MS = 1000;
const ERASE_LINE = '\r\x1b[K';

/**
 * Runs `work`, which reads `path`. Its warnings are printed, and given back with its result. On a
 * terminal, a line shows how far it has come once it has taken a second; the line is gone at the end.
 */
export function withProgress<Result>(
  path: string,
  work: (reading: Reading) => Result,
  dest: Destination = 'stderr',
  nowMs = (): number => performance.now(),
): { result: Result; warnings: string[] } {
  const terminal = process.env.TERM === 'dumb' ? undefined : terminalOf(dest);
  const startMs = nowMs();
  const warnings: string[] = [];
  let shown = '';
  const show = (line: string): void => {
    if (line !== shown) appendText(dest, ERASE_LINE + line);
    shown = line;
  };
  const progress = (fraction: number): void => {
    if (!terminal || nowMs() - startMs < QUIET_MS) return;
    // A pipe has no size to take a fraction of.
    const done = fraction > 0 ? `${Math.floor(100 * fraction)}%` : '...';
    // A line that wrapped could not be erased.
    show(shorten(`reading ${printable(path)} ${done}`, screenOf(terminal).width - 1, true));
  };
  const warn = (message: string): void => {
    show('');
    warnings.push(message);
    appendText(dest, `tickwatch: warning: ${message}\n`);
  };
  try {
    return { result: work({ warn, progress }), warnings };
  } finally {
    show('');
  }
}
