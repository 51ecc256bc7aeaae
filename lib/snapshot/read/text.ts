import { badFile, GET_AGAIN, USE_SMALLER } from './bad-file';
import { MAX_INPUT_BYTES, readChunks, type Chunk } from './bytes';
import { ADVICE, decode } from './decode';
import { encodingOf } from './encoding';

const LF = 0x0a;
const CR = 0x0d;
const MAX_LINE_MIB = 64;

function checkIsText(path: string, start: Buffer): void {
  const head = start.toString('hex', 0, 4);
  if (head === '504b0304') throw badFile(path, 'it is a zip archive; unpack it, or use gzip');
  if (head === '00000000')
    throw badFile(path, `it is not text: it starts with zero bytes; ${GET_AGAIN}`);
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

/** A whole file as text with `\n` line ends, whether gzipped, UTF-8 or UTF-16. */
export function readText(path: string): string {
  const pieces = Array.from(utf8Chunks(path, MAX_INPUT_BYTES), (chunk) => chunk.bytes);
  const bytes = Buffer.concat(pieces);
  if (bytes.length > MAX_INPUT_BYTES)
    throw badFile(path, `it is over the size limit as UTF-8; ${USE_SMALLER}`);
  return decode(path, bytes, 1);
}

/** The lines of a text, one at a time, since a list of them all could fill the heap. */
export function* linesIn(text: string): Iterable<string> {
  for (let start = 0, end = 0; end >= 0; start = end + 1) {
    end = text.indexOf('\n', start);
    yield text.slice(start, end < 0 ? undefined : end);
  }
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
      throw badFile(
        path,
        `the line is longer than the limit of ${MAX_LINE_MIB} MiB; delete that line`,
        line,
      );
    }
    onProgress?.(fraction);
  }
  yield* takeLines();
}
