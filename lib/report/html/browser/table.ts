import { element } from '../../browser/dom';
import type { Item } from '../items';
import { Outline } from '../outline';
import { columnsOf, firstSort, titleOfSort } from './columns';
import type { Report, View } from './report';
import { TableHead } from './table-head';
import { indentsAmong, tableRow } from './table-row';
import { onKeys, onWidth } from './widgets';

/** In pixels, as in table.css. */
const ROW_HEIGHT = 26;
/** The rows in the document at one time: those of the tallest table, and some on either side. */
const DRAWN_ROWS = 60;
const ROWS_IN_SIGHT = 21;
const ROWS_ABOVE = 15;
/** The rows in sight after one that the table scrolls to by itself. */
const ROWS_AFTER = 6;
const ROWS_PER_PAGE = 15;
/** In pixels. */
const NAME_WIDTH = { least: 220, most: 440, character: 7, indents: 100 };

/** The room that is kept for names. Those of functions hold a file too, so they can need more. */
function nameWidthOf(report: Report, view: View): number {
  const { least, most, character, indents } = NAME_WIDTH;
  if (!report.data.auto) return least;
  const longest = report[view].all.reduce((length, { name }) => Math.max(length, name.length), 0);
  return Math.min(Math.max(longest * character + indents, least), most);
}

/** The tree or the flat table. Only the rows near those in sight are in the document. */
export class Table {
  readonly element = element('div', { className: 'scroller', tabIndex: -1 });
  readonly outline: Outline;
  readonly grid = element('table', { role: 'treegrid', tabIndex: 0 });
  readonly #report: Report;
  readonly #head: TableHead;
  readonly #body = element('tbody');
  readonly #nameWidth: number;
  #rows: Item[] = [];
  #topRow = 0;
  #allColumns = false;

  constructor(report: Report, view: View) {
    this.#report = report;
    this.#nameWidth = nameWidthOf(report, view);
    this.outline = new Outline(report[view]);
    const sort = firstSort(report, view);
    const columns = columnsOf(report, view, report.data.columns);
    this.#head = new TableHead(columns, report[view].all, titleOfSort(sort), () => {
      this.element.scrollTop = 0;
      this.refresh();
    });
    this.grid.id = `${view}-table`;
    this.grid.ariaLabel = view === 'tree' ? 'Call tree' : 'Timers';
    this.grid.append(this.#head.element, this.#body);
    this.element.append(this.grid);
    this.element.addEventListener('scroll', () => {
      if (this.#rowAtTop() !== this.#topRow) this.#draw();
    });
    this.grid.classList.toggle('functions', report.data.auto);
    let isFirst = view === report.data.opensOn;
    onWidth(this.element, () => {
      this.fit();
      // A table cannot scroll before it is laid out.
      if (isFirst && report.data.auto && report.selected) this.show(report.selected, ROWS_AFTER);
      isFirst = false;
    });
    this.#listenToKeys();
  }

  /** Picks the columns: those that fit, or all of them. */
  fit(allColumns = this.#allColumns): void {
    this.#allColumns = allColumns;
    if (this.element.clientWidth === 0) return;
    this.#head.fit(allColumns ? Infinity : this.element.clientWidth - this.#nameWidth);
    this.grid.style.setProperty('--figures', `${this.#head.spanOf(this.#head.shown)}px`);
    this.#draw();
  }

  /** Draws again after a change to the outline. */
  refresh(): void {
    this.outline.order = this.#head.order;
    this.#rows = this.outline.rows();
    this.grid.ariaRowCount = String(this.#rows.length + 1);
    this.#draw();
  }

  /** Brings a row into sight, and some `after` it. False if the search leaves it out. */
  show(item: Item, after = 0): boolean {
    if (!this.#rows.includes(item)) {
      this.outline.reveal(item);
      this.refresh();
    }
    const index = this.#rows.indexOf(item);
    if (index < 0) return false;
    const { scrollTop, clientHeight } = this.element;
    // The headings take one row's height.
    const least = (index + 2 + after) * ROW_HEIGHT - clientHeight;
    this.element.scrollTop = Math.min(Math.max(scrollTop, least), index * ROW_HEIGHT);
    this.#draw();
    return true;
  }

  /** Brings the first match into sight, which can lie below a long line of ancestors. */
  showFirstMatch(): void {
    const first = this.#rows.find((item) => this.#report.matches?.(item));
    if (first) this.show(first, ROWS_AFTER);
  }

  /** Selects the first row that the search found. */
  selectFirstMatch(): void {
    this.#select(this.#rows.find((item) => this.#report.matches?.(item) ?? true));
  }

  #rowAtTop(): number {
    return Math.floor(this.element.scrollTop / ROW_HEIGHT);
  }

  #firstToDraw(): number {
    return Math.max(0, Math.min(this.#rowAtTop() - ROWS_ABOVE, this.#rows.length - DRAWN_ROWS));
  }

  #draw(): void {
    const first = this.#firstToDraw();
    const items = this.#rows.slice(first, first + DRAWN_ROWS);
    const top = (this.#topRow = this.#rowAtTop());
    const indentsOf = indentsAmong(this.#rows.slice(top, top + ROWS_IN_SIGHT), this.#report);
    this.grid.removeAttribute('aria-activedescendant');
    const rows = items.map((item, offset) => {
      const open = item.children.length > 0 ? this.outline.isOpen(item) : undefined;
      const row = tableRow(
        item,
        { open, indents: indentsOf(item) },
        this.#head.shown,
        this.#report,
      );
      row.id = `${this.grid.id}-${first + offset}`;
      row.ariaRowIndex = String(first + offset + 2);
      row.onclick = ({ target, detail }) => {
        const onToggle = target instanceof Element && target.className === 'toggle';
        if (onToggle || detail === 2) this.#setOpen(item, !open);
        this.#report.select(item);
      };
      if (item === this.#report.selected) this.grid.setAttribute('aria-activedescendant', row.id);
      return row;
    });
    this.#body.style.setProperty('--above', `${first * ROW_HEIGHT}px`);
    const below = this.#rows.length - first - items.length;
    this.#body.style.setProperty('--below', `${below * ROW_HEIGHT}px`);
    this.#body.replaceChildren(...rows);
  }

  #setOpen(item: Item, open: boolean): void {
    this.outline.setOpen([item], open);
    this.refresh();
  }

  #select(item: Item | undefined): void {
    if (item) this.#report.select(item);
  }

  #listenToKeys(): void {
    const at = (): number => this.#rows.findIndex((item) => item === this.#report.selected);
    const moveBy = (rows: number) => (): void => {
      this.#select(this.#rows[Math.min(Math.max(at() + rows, 0), this.#rows.length - 1)]);
    };
    const onRow = (act: (item: Item, open: boolean) => void) => (): void => {
      const item = this.#rows[at()];
      if (item) act(item, this.outline.isOpen(item));
      else this.#select(this.#rows[0]);
    };
    onKeys(this.grid, {
      ArrowDown: moveBy(1),
      ArrowUp: moveBy(-1),
      PageDown: moveBy(ROWS_PER_PAGE),
      PageUp: moveBy(-ROWS_PER_PAGE),
      End: moveBy(Infinity),
      Home: moveBy(-Infinity),
      ArrowRight: onRow((item, open) => {
        if (open) moveBy(1)();
        else this.#setOpen(item, true);
      }),
      ArrowLeft: onRow((item, open) => {
        if (open) this.#setOpen(item, false);
        else this.#select(item.parent);
      }),
      ' ': onRow((item, open) => {
        this.#setOpen(item, !open);
      }),
      Enter: onRow((item) => {
        if (this.#report.canZoom(item)) this.#report.zoom(item);
      }),
    });
  }
}
