import { sumOf } from '../../../snapshot/model/share';
import { button, element } from '../../browser/dom';
import type { Item } from '../items';
import type { Order } from '../outline';
import { widthOf, type Column } from './columns';

/** Calls, time and share stay on the narrowest screen. */
const FEWEST_COLUMNS = 3;

/** The column that a table is sorted by. */
interface Sorting {
  title: string;
  descending: boolean;
}

/** The headings of a table: which columns fit, and which one it is sorted by. */
export class TableHead {
  readonly element = element('thead');
  /** The columns in sight. */
  shown: Column[] = [];
  readonly #columns: Column[];
  readonly #widths: Map<string, number>;
  readonly #onSort: () => void;
  readonly #first: Sorting | undefined;
  #sorting: Sorting | undefined;

  /** `sortedBy` is the title of the column that it starts sorted by. */
  constructor(
    columns: Column[],
    items: readonly Item[],
    sortedBy: string | undefined,
    onSort: () => void,
  ) {
    this.#columns = columns;
    this.#widths = new Map(columns.map((column) => [column.title, widthOf(column, items)]));
    this.#onSort = onSort;
    const known = sortedBy === 'name' || columns.some(({ title }) => title === sortedBy);
    if (sortedBy && known) this.#first = { title: sortedBy, descending: sortedBy !== 'name' };
    this.#sorting = this.#first;
  }

  /** The order that the reader has asked for. */
  get order(): Order | undefined {
    if (!this.#sorting) return undefined;
    const { title, descending } = this.#sorting;
    return { figure: this.#columns.find((it) => it.title === title)?.figure, descending };
  }

  /** The pixels that some columns take. */
  spanOf(columns: readonly Column[]): number {
    return sumOf(columns, ({ title }) => this.#widths.get(title) ?? 0);
  }

  /** Shows the columns that fit in a width, by priority. The one that is sorted by stays. */
  fit(width: number): void {
    const rank = (column: Column): number =>
      column.title === this.#sorting?.title ? 1000 : Math.min(column.priority, 999);
    const kept = this.#columns.toSorted((a, b) => rank(b) - rank(a));
    while (kept.length > FEWEST_COLUMNS && this.spanOf(kept) > width) kept.pop();
    this.shown = this.#columns.filter((column) => kept.includes(column));
    const cells = [{ title: 'name', help: 'The name' }, ...this.shown].map(({ title, help }) => {
      const sort = button(title, () => {
        this.#sortBy(title);
      });
      sort.title = `${help}. Click to sort.`;
      const cell = element('th', { scope: 'col' }, sort);
      if (title !== 'name') cell.style.width = `${this.#widths.get(title) ?? 0}px`;
      return cell;
    });
    this.element.replaceChildren(element('tr', { ariaRowIndex: '1' }, ...cells));
    this.#markSorted();
  }

  /** A first click sorts, a second reverses, and a third brings back the first order. */
  #sortBy(title: string): void {
    const descending = title !== 'name';
    const now = this.#sorting;
    if (now?.title !== title) this.#sorting = { title, descending };
    else if (now.descending === descending) this.#sorting = { title, descending: !descending };
    else this.#sorting = this.#first;
    this.#markSorted();
    this.#onSort();
  }

  #markSorted(): void {
    const direction = this.#sorting?.descending ? 'descending' : 'ascending';
    for (const cell of this.element.querySelectorAll('th')) {
      cell.ariaSort = cell.textContent === this.#sorting?.title ? direction : null;
    }
  }
}
