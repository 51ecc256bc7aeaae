// These steps go over bytes, so that their cost does not depend on the number of lines.
import { isAscii, isUtf8 } from 'node:buffer';
import { badFile } from './bad-file';

const LF = 0x0a;
const CR = 0x0d;
const MARK = Buffer.from('\ufeff');

/** What to do about a file in another encoding. */
export const ADVICE = 'save it as UTF-8';

/**
 * Makes every line end an LF, in place. Byte-order marks are dropped at the start of any line, because
 * files get joined with `cat`.
 */
function withPlainLines(bytes: Buffer): Buffer {
  if (!bytes.includes(CR) && !bytes.includes(MARK)) return bytes;
  const { length } = bytes;
  let kept = 0;
  for (let at = 0; at < length; at++) {
    const byte = bytes[at] ?? 0;
    const isMark = byte === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf;
    if (isMark && (kept === 0 || bytes[kept - 1] === LF)) at += MARK.length - 1;
    else if (byte !== CR) bytes[kept++] = byte;
    else if (bytes[at + 1] !== LF) bytes[kept++] = LF;
  }
  return bytes.subarray(0, kept);
}

/**
 * How many lines come before the first that is not UTF-8, if there is one. A line may end in the
 * middle of a character: its writer was killed there, which the parser of the format reports as a
 * cut-off line.
 */
function linesBeforeFault(bytes: Buffer): number | undefined {
  const { length } = bytes;
  let lines = 0;
  let due = 0;
  let lead = 0;
  for (let at = 0; at < length; at++) {
    const byte = bytes[at] ?? 0;
    if (byte === LF) {
      lines++;
      due = 0;
    } else if (due > 0) {
      if (!canFollow(lead, byte)) return lines;
      lead = 0;
      due--;
    } else if (byte >= 0x80) {
      if (byte < 0xc2 || byte > 0xf4) return lines;
      lead = byte;
      due = byte < 0xe0 ? 1 : byte < 0xf0 ? 2 : 3;
    }
  }
  return undefined;
}

/**
 * Whether a character can go on with `byte`. Four first bytes allow fewer second ones, which rules out
 * overlong forms, surrogates and all that is past U+10FFFF.
 */
function canFollow(lead: number, byte: number): boolean {
  const lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const highest = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  return byte >= lowest && byte <= highest;
}

/** Decodes UTF-8 into text with `\n` line ends and no byte-order marks. It overwrites `raw`. */
export function decode(path: string, raw: Buffer, firstLine: number): string {
  const bytes = withPlainLines(raw);
  // Node keeps a long Latin-1 string outside the heap, which leaves the room to what is parsed.
  if (isAscii(bytes)) return bytes.toString('latin1');
  const before = isUtf8(bytes) ? undefined : linesBeforeFault(bytes);
  if (before === undefined) return bytes.toString();
  throw badFile(path, `it is not UTF-8 or UTF-16 text; ${ADVICE}`, firstLine + before);
}
