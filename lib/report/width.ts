import type * as Vendor from '../vendor/string-width';

// The signs that reports draw with, each of which takes one column.
const SIGNS = new Set(Array.from('µ±×≤≥↻†…─│├└█', (sign) => sign.charCodeAt(0)));
// Kana, common Han, Hangul syllables and emoji that stand alone, each of which takes two.
const WIDE =
  /[\u3041-\u3096\u30a1-\u30fc\u4e00-\u9fff\uac00-\ud7a3]|(?!\p{EMod}|\p{RI})\p{Emoji_Presentation}/gu;

let vendor: typeof Vendor | undefined;
let segmenter: Intl.Segmenter | undefined;

/** Whether text is printable and takes one column per character, which spares measuring it. */
export function isNarrow(text: string): boolean {
  // Most texts are cells of a few characters, for which a regular expression is slow to start.
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if ((code < 0x20 || code > 0x7e) && !SIGNS.has(code)) return false;
  }
  return true;
}

/** The terminal columns that printable text takes. */
export function widthOf(text: string): number {
  if (isNarrow(text)) return text.length;
  // Finding graphemes is slow, and is not needed if every character is narrow or in `WIDE`.
  const narrowed = text.replace(WIDE, '..');
  if (isNarrow(narrowed)) return narrowed.length;
  vendor ??= require('../vendor/string-width') as typeof Vendor;
  return vendor.stringWidth(text);
}

function graphemesOf(text: string): string[] {
  if (isNarrow(text)) return text.split('');
  segmenter ??= new Intl.Segmenter();
  return Array.from(segmenter.segment(text), (part) => part.segment);
}

/** As many graphemes from the start of the list as fit. */
function fitting(graphemes: readonly string[], columns: number): string[] {
  let used = 0;
  const end = graphemes.findIndex((grapheme) => (used += widthOf(grapheme)) > columns);
  return graphemes.slice(0, end < 0 ? undefined : end);
}

/** Cuts the middle out of text that is too wide, since paths and numbered names differ at the end. */
export function shorten(text: string, columns: number, ascii: boolean): string {
  if (widthOf(text) <= columns) return text;
  const gap = (ascii ? '..' : '…').slice(0, Math.max(0, columns));
  const room = Math.max(0, columns - gap.length);
  const headRoom = Math.ceil(room / 2);
  if (isNarrow(text))
    return text.slice(0, headRoom) + gap + text.slice(text.length - room + headRoom);
  const graphemes = graphemesOf(text);
  const head = fitting(graphemes, headRoom).join('');
  const tail = fitting(graphemes.reverse(), room - widthOf(head));
  return head + gap + tail.reverse().join('');
}

/** Breaks printable text into lines at spaces. A word wider than a line is broken too. */
export function wrap(text: string, columns: number): string[] {
  if (columns === Infinity || widthOf(text) <= columns) return [text];
  const lines: string[] = [];
  let line = '';
  let used = 0;
  for (const word of text.split(' ')) {
    const pieces = widthOf(word) > columns ? graphemesOf(word) : [word];
    pieces.forEach((piece, index) => {
      const space = index === 0 && used > 0 ? ' ' : '';
      const width = widthOf(piece);
      if (used > 0 && used + space.length + width > columns) {
        lines.push(line);
        [line, used] = [piece, width];
      } else {
        [line, used] = [line + space + piece, used + space.length + width];
      }
    });
  }
  return [...lines, line];
}
