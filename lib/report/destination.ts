import { isatty } from 'node:tty';
import { checkInteger } from '../base/arguments';
import { codeOf } from '../base/errors';
import { checkPath, descriptorNamedBy, writeFailed } from '../base/files';
import { appendFile, replaceFile, writeAll } from './write-file';

/** Anything that takes text, such as a stream. It does its own flushing. */
export interface Writer {
  /**
   * Takes a piece of the output. Its result is ignored.
   *
   * @example
   * ```ts
   * import { writeReport } from 'tickwatch';
   *
   * const pieces: string[] = [];
   * writeReport({ write: (text) => pieces.push(text) });
   * ```
   */
  write(text: string): unknown;
}

/**
 * Where output goes: `'stdout'`, `'stderr'`, a path or file URL, a file descriptor, or any object
 * with `write(text)`, which does its own flushing. `writeReport` replaces a file, while summaries,
 * dumps and the call log append to it.
 *
 * Output is complete even just before `process.exit()` or through a slow pipe. On the main thread
 * it follows earlier `console.log` lines, unless Node still has those queued. A closed pipe ends it
 * quietly. Any other failure throws `ERR_TICKWATCH_WRITE_FAILED`, which names the destination, and
 * the figures stay.
 *
 * @example
 * ```ts
 * import { writeReport, type Destination } from 'tickwatch';
 *
 * const pieces: string[] = [];
 * const destinations: Destination[] = ['timings.txt', { write: (text) => pieces.push(text) }];
 * for (const destination of destinations) writeReport(destination);
 * ```
 */
export type Destination = string | URL | number | Writer;

const WANTED =
  '"stdout", "stderr", a path, a file URL, a file descriptor or an object with write()';
/** For a terminal that does not know its size, and says 0. */
const DEFAULT_COLUMNS = 80;
/** What a write gets once the reader has gone: from a pipe, from a socket, and on Windows. */
export const READER_GONE = ['EPIPE', 'ECONNRESET', 'EOF'];

function isWriter(value: unknown): value is Writer {
  return typeof (value as Partial<Writer> | null | undefined)?.write === 'function';
}

/** Checks for a destination. Null is stdout, and a file URL becomes its path. */
export function checkDestination(which: string, value: unknown): Destination {
  if (value === null) return 'stdout';
  if (typeof value === 'number') return checkInteger(which, value, 0, 2 ** 31 - 1);
  return isWriter(value) ? value : checkPath(which, value, WANTED);
}

function targetOf(dest: Destination): string | number | Writer {
  if (dest === 'stdout') return 1;
  if (dest === 'stderr') return 2;
  return typeof dest === 'number' || isWriter(dest) ? dest : checkPath('destination', dest);
}

/** The path of a destination that is a path or a file URL. */
export function pathOf(dest: Destination): string | undefined {
  const target = targetOf(dest);
  return typeof target === 'string' ? target : undefined;
}

/** The width of a destination that is a terminal. */
export function terminalOf(dest: Destination): { columns: number } | undefined {
  const target = targetOf(dest);
  let stream: { isTTY?: unknown; columns?: unknown } | undefined;
  if (isWriter(target)) {
    stream = target as typeof stream;
    if (stream?.isTTY !== true) return undefined;
  } else {
    const fd = typeof target === 'string' ? descriptorNamedBy(target) : target;
    // Asked first, because merely reading `process.stdout` makes a pipe non-blocking.
    if (fd === undefined || !isatty(fd)) return undefined;
    stream = fd === 1 ? process.stdout : fd === 2 ? process.stderr : undefined;
  }
  const columns = stream?.columns;
  return { columns: typeof columns === 'number' && columns > 0 ? columns : DEFAULT_COLUMNS };
}

function nameOf(dest: Destination): string {
  if (typeof dest === 'number') return `file descriptor ${dest}`;
  if (isWriter(dest)) return 'the given stream';
  const path = pathOf(dest);
  return path === undefined ? String(dest) : `"${path}"`;
}

function bytesFor(path: string, text: string): Buffer {
  if (!/\.gz$/i.test(path)) return Buffer.from(text);
  return (require('node:zlib') as typeof import('node:zlib')).gzipSync(text);
}

function deliver(dest: Destination, text: string, toFile: typeof appendFile): void {
  const target = targetOf(dest);
  try {
    // Not through `process.stdout`, whose queue is lost at `process.exit()`.
    if (typeof target === 'number') writeAll(target, Buffer.from(text));
    else if (typeof target === 'string') toFile(target, bytesFor(target, text));
    else target.write(text);
  } catch (cause) {
    if (READER_GONE.includes(codeOf(cause) ?? '')) return;
    throw writeFailed(nameOf(dest), cause);
  }
}

/** Writes all of the text before it returns. A path is appended to; `.gz` gains a gzip member. */
export function appendText(dest: Destination, text: string): void {
  deliver(dest, text, appendFile);
}

/** Like `appendText`, but a file is replaced atomically: a failed write leaves the old one whole. */
export function replaceText(dest: Destination, text: string): void {
  deliver(dest, text, replaceFile);
}
