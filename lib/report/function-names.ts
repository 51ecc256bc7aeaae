import { NAME_AND_PLACE } from '../snapshot/model/function-name';
import { shorten, widthOf } from './width';

/** Rather than cut a function's name to less than this, the whole text is cut. */
const LEAST_NAME = 8;
/** Less of a class's name than this is left out. */
const LEAST_CLASS = 6;
/** A file's name and line are cut to no less than this. */
const LEAST_FILE = 16;
/** Less of a package's name than this is left out. */
const LEAST_PACKAGE = 10;
/** The innermost package of a path, and the rest of the path. */
const IN_PACKAGE = /^(?:.*\/)?node_modules\/((?:@[^/]+\/)?[^/]+)\/(.*)$/s;

const methodOf = (name: string): string => name.slice(name.lastIndexOf('.') + 1);

/** A method's own name says more than that of its class, so the class goes first. */
function shortenName(name: string, columns: number, ascii: boolean): string {
  if (widthOf(name) <= columns) return name;
  const method = methodOf(name);
  const room = columns - widthOf(method) - 1;
  if (method === name || room < LEAST_CLASS) return shorten(method, columns, ascii);
  return `${shorten(name.slice(0, -method.length - 1), room, ascii)}.${method}`;
}

/** Shorter forms of a place, the longest first. A file such as `index.js` says little alone. */
function shorterPlaces(place: string, columns: number, ascii: boolean): string[] {
  const gap = ascii ? '...' : '…';
  const [, owner, inner = place] = IN_PACKAGE.exec(place) ?? [];
  const parts = inner.split('/');
  const ends = parts.slice(1).map((_, at) => `${gap}/${parts.slice(at + 1).join('/')}`);
  if (owner === undefined) return ends;
  const shortest = ends.at(-1) ?? inner;
  const cut = shorten(owner, Math.max(LEAST_PACKAGE, columns - widthOf(shortest) - 1), ascii);
  return [...[inner, ...ends].map((end) => `${owner}/${end}`), `${cut}/${shortest}`];
}

/**
 * Fits a function's printable name into some columns. Folders go first, from the left, then the
 * package, then the class, then the middle of a long file name, and last of all parts of the
 * function's own name.
 */
export function shortenFunction(text: string, columns: number, ascii: boolean): string {
  if (widthOf(text) <= columns) return text;
  const [, name, place] = NAME_AND_PLACE.exec(text) ?? [];
  if (name === undefined || place === undefined) return shorten(text, columns, ascii);
  const placeRoom = columns - widthOf(`${name} ()`);
  const short = shorterPlaces(place, placeRoom, ascii).find((it) => widthOf(it) <= placeRoom);
  if (short !== undefined) return `${name} (${short})`;
  const fileRoom = Math.max(LEAST_FILE, columns - widthOf(`${methodOf(name)} ()`));
  const file = ` (${shorten(place.slice(place.lastIndexOf('/') + 1), fileRoom, ascii)})`;
  const room = columns - widthOf(file);
  return room >= Math.min(LEAST_NAME, widthOf(name))
    ? shortenName(name, room, ascii) + file
    : shorten(name + file, columns, ascii);
}
