import type { Snapshot } from '../snapshot/model/types';
import { appendText, terminalOf, type Destination } from './destination';
import { render as renderTable } from './formats/table';
import { render as renderTree } from './formats/tree';
import { screenOf } from './options';

/** What a dump is asked for. */
export interface DumpOptions {
  title: string;
  nested: boolean;
  /** Adds each total divided by this; 0 for none. */
  normalization: number;
}

/** Appends the table or the tree, in order of first use, with the figures that each row asks for. */
export function dump(dest: Destination, snapshot: Snapshot, options: DumpOptions): void {
  const { title, nested, normalization } = options;
  const render = nested ? renderTree : renderTable;
  const screen = screenOf(terminalOf(dest));
  const text = render(snapshot, {
    ...screen,
    title,
    unit: 'auto',
    sort: 'order',
    dump: { normalization },
  });
  // The empty line parts it from the next dump.
  appendText(dest, `${text}\n`);
}
