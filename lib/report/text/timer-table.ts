import { ownWorkNs } from '../../snapshot/model/running';
import { coveredNs, percentOf, summedWallNs } from '../../snapshot/model/share';
import type { Snapshot } from '../../snapshot/model/types';
import { hasLocalNode, labelOf, localNodes } from '../../snapshot/model/walk';
import type { Row } from '../../snapshot/select/hidden';
import { selectOutside } from '../../snapshot/select/rows';
import { findingsOf } from '../findings';
import { shortenFunction } from '../function-names';
import { grid, type GridRow } from '../grid';
import type { Tone } from '../paint';
import { formatDuration, formatPercent } from '../units';
import { chosenColumns, type ChosenColumn, type TimerLayout } from './chosen-columns';
import type { Entry } from './columns';
import { frame } from './frame';
import { Marks } from './marks';

/** Where a row stands. */
export interface Place {
  prefix?: string;
  /** One more mark, and the note that explains it. */
  mark?: { text: string; note: string };
  remote?: boolean;
  stageNs?: number;
  tone?: Tone;
}

/** A row whose own code takes this percentage of the run stands out, where colour is on. */
const HOT_PERCENT = 20;
const PARTLY = {
  text: ' *',
  note: '*: this row has all its calls, and some are in the tree as well.',
};

/** The rows of a table of timers or nodes, gathered one by one. */
export class TimerTable {
  readonly #snapshot: Snapshot;
  readonly #layout: TimerLayout;
  readonly #wholeNs: number;
  readonly #columns: ChosenColumn[];
  readonly #marks: Marks;
  readonly #shortensFunctions: boolean;
  readonly #rows: GridRow[] = [];

  /** A report of several tables gives each its columns, and the marks that they share. */
  constructor(
    snapshot: Snapshot,
    layout: TimerLayout,
    part?: { columns: ChosenColumn[]; marks: Marks },
  ) {
    this.#snapshot = snapshot;
    this.#layout = layout;
    this.#shortensFunctions = part !== undefined;
    this.#wholeNs = summedWallNs(snapshot);
    this.#columns = part?.columns ?? chosenColumns(layout, snapshot.timers);
    this.#marks = part?.marks ?? new Marks(snapshot.ranks, layout.ascii);
  }

  /** Adds a timer or a node. */
  add(row: Row, place: Place = {}): void {
    const { prefix, mark, remote = false, stageNs } = place;
    const { dump, ascii } = this.#layout;
    const style =
      dump && row.show?.includes('nanos') ? { unit: 'ns' as const, ascii } : this.#layout;
    const entry: Entry = {
      row,
      style,
      marks: this.#marks,
      remote,
      wholeNs: this.#wholeNs,
      stageNs,
    };
    const cells = this.#columns.map((column) =>
      row.hidden && !column.sums ? '' : column.cell(entry),
    );
    const hasSign = this.#columns.some(
      ({ name }, at) => cells[at] !== '' && (name === 'calls' || (name === 'time' && !row.atMost)),
    );
    const partial = hasSign ? '' : this.#marks.partial(row);
    const suffix = this.#marks.after(row, remote) + partial + (mark?.text ?? '');
    if (mark) this.#marks.notes.add(mark.note);
    const tone = place.tone ?? this.#toneOf(row, remote);
    const shorten = this.#shortensFunctions ? shortenFunction : undefined;
    // A spread would leave room in each list for twice as many cells.
    this.#rows.push({ cells: [labelOf(row)].concat(cells), prefix, suffix, tone, shorten });
  }

  /** Adds an empty line. */
  addGap(): void {
    this.#rows.push({ cells: [] });
  }

  /** Adds the flat rows that the tree lacks, so that nothing that was timed goes unseen. */
  addOutside(): void {
    const { tree } = this.#snapshot;
    const rows = selectOutside(this.#snapshot, this.#layout);
    if (rows.length === 0) return;
    if (!hasLocalNode(tree)) {
      this.#marks.notes.add('These rows are flat: they were not recorded under nested timing.');
      for (const row of rows) this.add(row);
      return;
    }
    const inTree = new Set(localNodes(tree).map((node) => node.name));
    this.#rows.push({ cells: ['(outside the tree)'], tone: 'dim' });
    for (const row of rows) {
      this.add(row, { prefix: '  ', mark: inTree.has(row.name) ? PARTLY : undefined });
    }
  }

  /** The table alone, with `title` above the names. It has no lines if no row was added. */
  lines(title: string, last: readonly GridRow[] = []): string[] {
    if (this.#rows.length === 0) return [];
    const columns = [{ title }, ...this.#columns];
    return grid(columns, [...this.#rows, ...last], this.#layout, this.#marks.notes);
  }

  /** The whole report. Its table ends with the time that nothing covered. */
  finish(): string {
    const { notes } = this.#marks;
    const lines = this.lines('name', this.#untimed());
    const findings = findingsOf(this.#snapshot, this.#layout);
    return frame(this.#snapshot, this.#layout, { lines, findings, notes });
  }

  #toneOf(row: Row, remote: boolean): Tone | undefined {
    if (remote || row.hidden) return 'dim';
    return (percentOf(ownWorkNs(row), this.#wholeNs) ?? 0) >= HOT_PERCENT ? 'red' : undefined;
  }

  #untimed(): GridRow[] {
    const ns = this.#wholeNs - coveredNs(this.#snapshot);
    const time = formatDuration(ns, this.#layout);
    const share = this.#wholeNs > 0 ? formatPercent(percentOf(ns, this.#wholeNs)) : '';
    const figures: Partial<Record<string, string>> = { time, '%': share };
    const cells = this.#columns.map(({ name }) => figures[name] ?? '');
    return cells.join('') === '' ? [] : [{ cells: ['(untimed)', ...cells], tone: 'dim' }];
  }
}
