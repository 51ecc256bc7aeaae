// Automatic timing names a function `Db.query (src/db.ts:12)`.
import { shorten, widthOf } from './width';

const NAME_AND_PLACE = /^(.*?) \((.*:\d+(?::\d+)?)\)$/s;
/** Rather than cut a function's name to less than this, the whole text is cut. */
const LEAST_NAME = 8;

/**
 * Fits a function's printable name into some columns. Folders go first, from the left, and then the
 * middle of the name itself, so that the file and the line stay.
 */
export function shortenFunction(text: string, columns: number, ascii: boolean): string {
  if (widthOf(text) <= columns) return text;
  const [, name, place] = NAME_AND_PLACE.exec(text) ?? [];
  if (name === undefined || place === undefined) return shorten(text, columns, ascii);
  const parts = place.split('/');
  for (let from = 1; from < parts.length; from++) {
    const short = `${name} (${ascii ? '...' : '…'}/${parts.slice(from).join('/')})`;
    if (widthOf(short) <= columns) return short;
  }
  const file = ` (${parts.at(-1) ?? ''})`;
  const room = columns - widthOf(file);
  return room >= Math.min(LEAST_NAME, widthOf(name))
    ? shorten(name, room, ascii) + file
    : shorten(name + file, columns, ascii);
}
