import { printable } from '../base/text';
import type { Screen } from './options';
import { paint, type Tone } from './paint';
import { isNarrow, shorten, widthOf } from './width';

/** One column. The first holds the names. */
export interface Column {
  title: string;
  /** Holds words, so it is aligned left, as the first column always is. */
  left?: boolean;
  /**
   * When space is short, the column with the lowest priority is dropped first. A column with no
   * priority always stays.
   */
  priority?: number;
  /** A note that goes when the last column with it is dropped. */
  note?: string;
  /** It is not worth shortening a name for, and is dropped with no note. */
  isSpare?: boolean;
}

/** One line. Its cells may hold users' text, which the grid escapes. */
export interface GridRow {
  cells: readonly string[];
  /** Drawn before the name and never shortened: the branches of a tree. */
  prefix?: string;
  /** Drawn after the name and shortened last: its marks. */
  suffix?: string;
  /** Its own way to shorten its name. A grid with such a row gives no name a line of its own. */
  shorten?: typeof shorten;
  tone?: Tone;
}

interface Sized extends Column {
  index: number;
  width: number;
  /** Whether all its cells can be written as they are, with one column to a character. */
  isPlain: boolean;
}

const GAP = '  ';
/** What a report fits where it has no screen. */
const USUAL_WIDTH = 100;
/** Where the width has no limit, a wider name gets a line of its own, so that one name does not pad every row. */
const WIDEST_NAME = 80;
const WIDEST_CELL = 48;
/** Columns are dropped to give the names this much, or half the screen. Then names are shortened. */
const NAME_ROOM = 24;
const LEAST_NAME = 4;

/** The width of a line of prose, or of a table with spare columns. */
export const lineWidthOf = ({ width }: Screen): number =>
  width === Infinity ? USUAL_WIDTH : width;

const escaped = (text = ''): string => (isNarrow(text) ? text : printable(text));

const isPlain = (cell: string): boolean => cell.length <= WIDEST_CELL && isNarrow(cell);

const fitted = (cell: string, ascii: boolean): string =>
  shorten(printable(cell), WIDEST_CELL, ascii);

/** The columns after the first that have anything in them, with their widths. */
function measure(columns: readonly Column[], rows: readonly GridRow[], ascii: boolean): Sized[] {
  const [, ...figures] = columns.map((column, index): Sized => {
    const { title, left, priority, note, isSpare } = column;
    return { title, left, priority, note, isSpare, index, width: 0, isPlain: isPlain(title) };
  });
  // Row by row, so that each is fetched from memory once.
  for (const { cells } of rows) {
    for (const column of figures) {
      const cell = cells[column.index] ?? '';
      column.isPlain &&= isPlain(cell);
      const width = column.isPlain ? cell.length : widthOf(fitted(cell, ascii));
      column.width = Math.max(column.width, width);
    }
  }
  const filled = figures.filter((column) => column.width > 0);
  for (const column of filled) column.width = Math.max(column.width, widthOf(column.title));
  return filled;
}

const spanOf = (columns: readonly Sized[]): number =>
  columns.reduce((sum, column) => sum + GAP.length + column.width, 0);

/** Drops columns until the rest fit, the spare ones first. Those of one priority go together. */
function dropToFit(columns: Sized[], room: number): Sized[] {
  let kept = columns;
  while (spanOf(kept) > room) {
    const spare = kept.filter((column) => column.isSpare);
    const lowest = Math.min(
      ...(spare.length > 0 ? spare : kept).map((it) => it.priority ?? Infinity),
    );
    if (lowest === Infinity) break;
    kept = kept.filter((column) => column.priority !== lowest);
  }
  return kept;
}

/** Which columns stay, and how wide the names may be. A wider name is shortened or has its own line. */
interface Plan {
  kept: Sized[];
  nameWidth: number;
  shortens: boolean;
}

const widestUpTo = (widths: readonly number[], limit: number): number =>
  widths.reduce((widest, width) => (width > limit ? widest : Math.max(widest, width)), 0);

function plan(
  columns: Sized[],
  names: readonly number[],
  screen: Screen,
  keepsNames: boolean,
): Plan {
  if (keepsNames && screen.width >= USUAL_WIDTH) {
    const width = lineWidthOf(screen);
    const needed = spanOf(columns.filter((column) => !column.isSpare));
    const nameWidth = widestUpTo(names, Math.max(NAME_ROOM, width - needed));
    return { kept: dropToFit(columns, width - nameWidth), nameWidth, shortens: false };
  }
  const { width } = screen;
  const wanted = widestUpTo(names, width === Infinity ? WIDEST_NAME : Infinity);
  const kept = dropToFit(columns, width - Math.min(wanted, Math.max(NAME_ROOM, width / 2)));
  const nameWidth = Math.min(wanted, Math.max(LEAST_NAME, width - spanOf(kept)));
  return { kept, nameWidth, shortens: width !== Infinity };
}

function noteDropped(all: readonly Column[], kept: readonly Column[], notes: Set<string>): void {
  const dropped = all.filter((column) => !column.isSpare && !kept.includes(column));
  if (dropped.length === 0) return;
  for (const { note } of dropped) {
    if (note !== undefined && kept.every((column) => column.note !== note)) notes.delete(note);
  }
  const titles = dropped.map(({ title }) => title).join(', ');
  notes.add(`Left out to fit the width: ${titles}. Set a larger width.`);
}

const labelOf = (row: GridRow): string =>
  (row.prefix ?? '') + escaped(row.cells[0]) + (row.suffix ?? '');

function shortLabel(row: GridRow, width: number, ascii: boolean): string {
  const { prefix = '', suffix = '' } = row;
  const room = width - widthOf(prefix + suffix);
  if (room < LEAST_NAME) return shorten(labelOf(row), width, ascii);
  return prefix + (row.shorten ?? shorten)(escaped(row.cells[0]), room, ascii) + suffix;
}

function figuresOf(row: GridRow, columns: readonly Sized[], ascii: boolean): string {
  let text = '';
  for (const { index, width, left, isPlain } of columns) {
    const given = row.cells[index] ?? '';
    const cell = isPlain ? given : fitted(given, ascii);
    const padding = ' '.repeat(width - (isPlain ? cell.length : widthOf(cell)));
    text += left ? GAP + cell + padding : GAP + padding + cell;
  }
  return text.trimEnd();
}

/**
 * Lays out a heading line and rows in aligned columns. A column with no text in any row is left
 * out. To fit the screen it drops columns by priority, and then shortens the names. With spare
 * columns and 100 characters or more, a long name gets a line of its own instead. It removes the
 * notes of dropped columns from `notes`, and adds a note that lists those columns.
 */
export function grid(
  columns: readonly Column[],
  rows: readonly GridRow[],
  screen: Screen,
  notes?: Set<string>,
): string[] {
  const { width, ascii, color } = screen;
  const heading: GridRow = { cells: columns.map((column) => column.title), tone: 'bold' };
  const labelled = [heading, ...rows].map((row) => {
    const label = labelOf(row);
    return { row, label, used: widthOf(label) };
  });
  const filled = measure(columns, rows, ascii);
  const keepsNames = columns.some((column) => column.isSpare) && !rows.some((row) => row.shorten);
  const { kept, nameWidth, shortens } = plan(
    filled,
    labelled.map(({ used }) => used),
    screen,
    keepsNames,
  );
  if (notes) noteDropped(filled, kept, notes);

  return labelled.flatMap(({ row, label, used }) => {
    const figures = figuresOf(row, kept, ascii);
    const line = (name: string, taken: number): string =>
      figures === '' ? name : name + ' '.repeat(nameWidth - taken) + figures;
    const toned = (text: string): string => paint(text, row.tone, color);
    if (used <= nameWidth) return toned(line(label, used));
    if (!shortens || figures === '') {
      const alone = used <= width ? label : shortLabel(row, width, ascii);
      return (figures === '' ? [alone] : [alone, line('', 0)]).map(toned);
    }
    const short = shortLabel(row, nameWidth, ascii);
    return toned(line(short, widthOf(short)));
  });
}
