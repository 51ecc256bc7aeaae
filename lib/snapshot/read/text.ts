import { isUtf8 } from 'node:buffer';
import { badFile } from './bad-file';
import { MAX_INPUT_BYTES, readChunks, type Chunk } from './bytes';
import { encodingOf } from './encoding';

const LF = 0x0a;
const CR = 0x0d;
const MAX_LINE_MIB = 64;
const ADVICE = 'save it as UTF-8';

function checkIsText(path: string, start: Buffer): void {
  const head = start.toString('hex', 0, 4);
  if (head === '504b0304') throw badFile(path, 'it is a zip archive; unpack it, or use gzip');
  if (head === '00000000') throw badFile(path, 'it is not text: it starts with zero bytes');
  if (/^(fffe0000|0000feff|..000000|000000..)/.test(head)) {
    throw badFile(path, `it is UTF-32 or not text; ${ADVICE}`);
  }
}

function* utf8Chunks(path: string, limit: number): Generator<Chunk> {
  let toUtf8: ((bytes: Buffer) => Buffer) | undefined;
  for (const { bytes, fraction } of readChunks(path, limit)) {
    if (!toUtf8) {
      checkIsText(path, bytes);
      const encoding = encodingOf(bytes);
      const decoder = new TextDecoder(encoding);
      toUtf8 = (raw) =>
        encoding === 'utf-8' ? raw : Buffer.from(decoder.decode(raw, { stream: true }));
    }
    yield { bytes: toUtf8(bytes), fraction };
  }
}

/**
 * Throws unless the bytes are UTF-8. A line may end in the middle of a character: its writer was
 * killed there, which the parser of the format reports as a cut-off line.
 */
function checkUtf8(path: string, bytes: Buffer, firstLine: number): void {
  if (isUtf8(bytes)) return;
  let line = firstLine;
  for (let start = 0, end = 0; end <= bytes.length; end++) {
    if (end < bytes.length && bytes[end] !== LF && bytes[end] !== CR) continue;
    const piece = bytes.subarray(start, end);
    try {
      if (!isUtf8(piece)) new TextDecoder('utf-8', { fatal: true }).decode(piece, { stream: true });
    } catch {
      throw badFile(path, `it is not UTF-8 or UTF-16 text; ${ADVICE}`, line);
    }
    if (bytes[end] !== CR || bytes[end + 1] !== LF) line++;
    start = end + 1;
  }
}

/**
 * Decodes text, with `\n` line ends. Byte-order marks are dropped at the start of any line, because
 * files get joined with `cat`.
 */
function decode(path: string, bytes: Buffer, firstLine: number): string {
  checkUtf8(path, bytes, firstLine);
  let text = bytes.toString();
  if (text.includes('\r')) text = text.replace(/\r\n?/g, '\n');
  return text.includes('\ufeff') ? text.replace(/(?<=^|\n)\ufeff+/g, '') : text;
}

/** A whole file as text with `\n` line ends, whether gzipped, UTF-8 or UTF-16. */
export function readText(path: string): string {
  const pieces = Array.from(utf8Chunks(path, MAX_INPUT_BYTES), (chunk) => chunk.bytes);
  const bytes = Buffer.concat(pieces);
  if (bytes.length > MAX_INPUT_BYTES) throw badFile(path, 'it is over the size limit as UTF-8');
  return decode(path, bytes, 1);
}

/** Just past the last line end. A final CR does not count, as its LF may be in the next chunk. */
function endOfWholeLines(bytes: Buffer): number {
  return Math.max(bytes.lastIndexOf(LF), bytes.subarray(0, -1).lastIndexOf(CR)) + 1;
}

/**
 * Every line of a file, blank ones too, without their line ends. It accepts what `readText` does,
 * but streams, so only a gzipped file has a limit on its size.
 */
export function* readLines(
  path: string,
  onProgress?: (fraction: number) => void,
): Iterable<string> {
  let line = 1;
  let pending: Buffer[] = [];
  const takeLines = (): string[] => {
    const lines = decode(path, Buffer.concat(pending), line).split('\n');
    if (lines.at(-1) === '') lines.pop();
    line += lines.length;
    return lines;
  };
  for (const { bytes, fraction } of utf8Chunks(path, Infinity)) {
    const end = endOfWholeLines(bytes);
    if (end > 0) {
      pending.push(bytes.subarray(0, end));
      yield* takeLines();
      pending = [];
    }
    pending.push(bytes.subarray(end));
    if (pending.reduce((size, piece) => size + piece.length, 0) > MAX_LINE_MIB * 2 ** 20) {
      throw badFile(path, `the line is longer than the limit of ${MAX_LINE_MIB} MiB`, line);
    }
    onProgress?.(fraction);
  }
  yield* takeLines();
}
