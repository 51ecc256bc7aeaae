// Puts the header, the table and the notes of a window together.
import { stripVTControlCharacters } from 'node:util';
import { printable, quoted } from '../../base/text';
import type { LiveWindow } from '../../live/watch';
import { lineWidthOf } from '../../report/grid';
import type { Screen } from '../../report/options';
import { paint } from '../../report/paint';
import { plural } from '../../report/units';
import { shorten, widthOf, wrap } from '../../report/width';
import { isActive } from './figures';
import { loadOf, titleOf } from './header';
import { keyHelp } from './key-help';
import { notesOf } from './notes';
import { listOf, type List } from './rows';
import { tableOf } from './table';
import type { Shown, View } from './view';

/** A screen that the lines must fill. */
export interface FullScreen extends Screen {
  height: number;
}

/** One line for each of the screen's, and what they show. */
export interface Frame {
  lines: string[];
  shown: Shown;
}

interface Parts {
  list: List;
  header: string[];
  /** Two lines, and then one for each row from `start` up to `end`. */
  body: (start: number, end: number) => string[];
  notes: string[];
}

const HEADING_LINES = 2;
/** The header and the notes give way, so that this many rows are in sight. */
const LEAST_ROWS = 3;
/** The most of the screen that notes take from rows. */
const NOTES_SHARE = 1 / 4;

/** A line that is too wide loses its colours, since a cut could fall inside an escape sequence. */
function fit(line: string, { width, ascii }: Screen): string {
  const plain = stripVTControlCharacters(line);
  return widthOf(plain) <= width ? line : shorten(plain, width, ascii);
}

function headerOf(window: LiveWindow, view: View, screen: Screen): string[] {
  const { width, ascii, color } = screen;
  const paused = view.isPaused ? 'PAUSED  ' : '';
  const title = shorten(printable(titleOf(window, ascii)), width - paused.length, ascii);
  const filter = view.filter === '' ? '' : `names that contain ${quoted(view.filter)}`;
  const facts = [printable(loadOf(window)), filter].filter((it) => it !== '').join('; ');
  const first = paint(paused, 'yellow', color) + paint(title, 'bold', color);
  return facts === '' ? [first] : [first, facts];
}

function whyEmpty({ processes, snapshot }: LiveWindow): string {
  if (processes.length === 0) return 'There are no figures for this interval.';
  return snapshot.timers.some(isActive)
    ? 'No name matches. Change the filter or --match.'
    : 'Nothing was timed in this interval.';
}

function partsOf(window: LiveWindow, view: View, screen: Screen): Parts {
  const list = listOf(window.snapshot, view, screen);
  const table = tableOf(window, list, screen);
  const notes = notesOf(list, table.dropped, { window, ascii: screen.ascii }).flatMap((note) =>
    wrap(printable(note.text), lineWidthOf(screen)).map((it) => paint(it, note.tone, screen.color)),
  );
  const body = list.rows.length > 0 ? table.lines : (): string[] => ['', whyEmpty(window)];
  return { list, header: headerOf(window, view, screen), body, notes };
}

/** A window with its first `top` rows, to be printed. The notes, as of a stuck call, cover all rows. */
export function printedLines(
  window: LiveWindow,
  view: View,
  screen: Screen,
  top: number,
): string[] {
  const { list, header, body, notes } = partsOf(window, view, screen);
  const { length } = list.rows;
  const more =
    length > top ? [`${plural(length - top, 'more row')}; --top ${length} shows all.`] : [];
  const lines = [...header, ...body(0, top), ...more, ...(notes.length > 0 ? ['', ...notes] : [])];
  return lines.map((line) => fit(line, screen));
}

function waitingParts({ sort = 'ran', format = 'table' }: View): Parts {
  const header = ['Measuring the first interval...'];
  return { list: { rows: [], sort, format }, header, body: () => [], notes: [] };
}

/** A window on a full screen, with the notes and the keys at the bottom. */
export function frameOf(window: LiveWindow | undefined, view: View, screen: FullScreen): Frame {
  const { list, header, body, notes } = window ? partsOf(window, view, screen) : waitingParts(view);
  const aboveKeys = screen.height - 1;
  const spare = aboveKeys - HEADING_LINES - LEAST_ROWS;
  const top = header.slice(0, Math.max(1, spare));
  const room = aboveKeys - HEADING_LINES - top.length;
  const forNotes = Math.max(room - list.rows.length, Math.floor(screen.height * NOTES_SHARE));
  const bottom = notes.slice(0, Math.max(0, Math.min(forNotes, spare - top.length)));

  const pageRows = Math.max(1, room - bottom.length);
  const lastOffset = Math.max(0, list.rows.length - pageRows);
  const offset = Math.min(view.offset, lastOffset);
  const shown = { sort: list.sort, format: list.format, pageRows, lastOffset };
  const upper = [...top, ...body(offset, offset + pageRows)];
  // Where not even one row fits, the lines above it go.
  const filled = upper.slice(Math.max(0, upper.length - aboveKeys));
  const gap = Array<string>(aboveKeys - filled.length - bottom.length).fill('');
  const lines = [...filled, ...gap, ...bottom, keyHelp(view, shown, screen)];
  return { lines: lines.map((line) => fit(line, screen)), shown };
}
