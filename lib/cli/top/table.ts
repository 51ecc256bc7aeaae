// Fits a list of rows to the width of the screen.
import { printable } from '../../base/text';
import type { LiveWindow } from '../../live/watch';
import { shortenFunction } from '../../report/function-names';
import { grid, type GridRow } from '../../report/grid';
import type { Screen } from '../../report/options';
import { widthOf } from '../../report/width';
import { labelOf } from '../../snapshot/model/walk';
import { columnsFor, type TopColumn } from './columns';
import { stuckNs } from './figures';
import type { List } from './rows';

/** A table whose columns are the same whichever of its rows are in sight. */
export interface Table {
  /** The titles of the columns that do not fit. */
  dropped: string[];
  /** The two lines of the heading, and then the rows from `start` up to `end`. */
  lines: (start: number, end: number) => string[];
}

interface Sized {
  column: TopColumn;
  index: number;
  heading: [above: string, below: string];
  width: number;
}

const GAP_WIDTH = 2;
/** Columns are dropped to give the names this much, or a quarter of the screen. */
const NAME_ROOM = 16;
/** The same for functions, whose names end in their places. */
const FUNCTION_ROOM = 30;

const spanOf = (columns: readonly Sized[]): number =>
  columns.reduce((sum, { width }) => sum + GAP_WIDTH + width, 0);

const widest = (texts: readonly string[]): number =>
  texts.reduce((most, text) => Math.max(most, widthOf(text)), 0);

const padStart = (text: string, width: number): string => ' '.repeat(width - widthOf(text)) + text;

/** The column that the rows are sorted by is the last to go. */
function fitting(columns: readonly Sized[], room: number, { sort }: List): Sized[] {
  const priorityOf = ({ column }: Sized): number => (column.sort === sort ? 100 : column.priority);
  const kept = columns.toSorted((a, b) => priorityOf(b) - priorityOf(a));
  while (kept.length > 0 && spanOf(kept) > room) kept.pop();
  return columns.filter((column) => kept.includes(column));
}

/** Chooses the columns itself: a grid would go by the rows in sight, and give names half the screen. */
export function tableOf(window: LiveWindow, list: List, screen: Screen): Table {
  const { width, ascii } = screen;
  const context = { window, ascii };
  const timers = list.rows.map(({ row }) => row);
  const columns = columnsFor(window, timers, list.sort);
  const cells = columns.map(({ cell }) => timers.map((row) => cell(row, context)));
  const sortMark = ascii ? 'v ' : '▼';

  const all = columns.map((column, index): Sized => {
    const [below = '', above = ''] = column.title.split(' ').reverse();
    const heading: Sized['heading'] = [above, column.sort === list.sort ? sortMark + below : below];
    const needed = Math.max(widest(heading), widest(cells[index] ?? []), column.width ?? 0);
    return { column, index, heading, width: needed };
  });
  const nameTitle = list.sort === 'name' ? `${sortMark}name` : 'name';
  const names = list.rows.map(
    ({ row, prefix = '', suffix = '' }) => prefix + printable(labelOf(row)) + suffix,
  );
  const wanted = widest([nameTitle, ...names]);
  const least = timers.some((row) => row.auto) ? FUNCTION_ROOM : NAME_ROOM;
  const kept = fitting(all, width - Math.min(wanted, Math.max(least, width / 4)), list);

  // The grid makes a column as wide as its title, so padded titles fix the widths.
  const nameWidth = width === Infinity ? 0 : Math.min(wanted, width - spanOf(kept));
  const titles = [
    { title: ' '.repeat(nameWidth) },
    ...kept.map((it) => ({ title: padStart(it.heading[0], it.width) })),
  ];
  const heading: GridRow = { cells: [nameTitle, ...kept.map((it) => it.heading[1])], tone: 'bold' };
  return {
    dropped: all.filter((it) => !kept.includes(it)).map(({ column }) => column.title),
    lines(start, end) {
      const rows = list.rows.slice(start, end).map(({ row, prefix, suffix }, at): GridRow => ({
        cells: [labelOf(row), ...kept.map(({ index }) => cells[index]?.[start + at] ?? '')],
        prefix,
        suffix,
        shorten: row.auto ? shortenFunction : undefined,
        tone: stuckNs(row, window) === undefined ? undefined : 'yellow',
      }));
      return grid(titles, [heading, ...rows], screen).map((line) => line.trimEnd());
    },
  };
}
