import { button, card, element } from '../../browser/dom';
import { formatCount } from '../../units';
import { SIZES } from '../frames';
import { largestPath } from '../items';
import type { Report, View } from './report';
import { Table } from './table';
import { onKeys } from './widgets';

function nameOfView(view: View, { data }: Report): string {
  if (view === 'tree') return 'Tree';
  return data.auto ? 'Functions' : 'Flat';
}

/** The card with the tree and the flat table, one at a time, and their controls. */
export class Tables {
  readonly element: HTMLElement;
  readonly #report: Report;
  readonly #tables: Record<View, Table>;
  readonly #tabs = new Map<View, HTMLButtonElement>();
  readonly #search = element('input', { type: 'search', placeholder: 'Search names  ( / )' });
  readonly #found = element('span', { className: 'note', role: 'status' });
  readonly #folding: HTMLElement;
  readonly #allColumns = element('input', { type: 'checkbox' });
  #view: View;

  constructor(report: Report) {
    this.#report = report;
    this.#view = report.data.opensOn;
    this.#tables = { tree: new Table(report, 'tree'), flat: new Table(report, 'flat') };
    for (const view of ['tree', 'flat'] as const) {
      if (report[view].all.length === 0) continue;
      const tab = button(nameOfView(view, report), () => {
        this.#switchTo(view);
      });
      this.#tabs.set(view, tab);
    }
    const hidden = this.#tabs.size < 2;
    const tabs = element('span', { className: 'tabs', hidden }, ...this.#tabs.values());
    const foldButtons = [this.#foldButton('Expand', true), this.#foldButton('Collapse', false)];
    this.#folding = element('span', { className: 'tabs' }, ...foldButtons);
    const columns = element('label', { className: 'note' }, this.#allColumns, 'All columns');
    this.#allColumns.onchange = () => {
      this.#table.fit(this.#allColumns.checked);
    };
    this.element = card(
      'tables',
      'Timers',
      this.#found,
      this.#search,
      tabs,
      this.#folding,
      columns,
    );
    this.element.append(this.#tables.tree.element, this.#tables.flat.element);

    this.#wireSearch();
    report.on('select', this.#follow);
    if (report.selected) this.#table.outline.reveal(report.selected);
    if (report.data.auto) {
      this.#search.placeholder = 'Name or file  ( / )';
      this.#tables.tree.outline.setOpen(largestPath(report.tree.top, SIZES[report.sizedBy]), true);
    }
    this.#switchTo(this.#view);
  }

  get #table(): Table {
    return this.#tables[this.#view];
  }

  #foldButton(label: string, open: boolean): HTMLButtonElement {
    const made = button(label, () => {
      this.#table.outline.setOpen(this.#report.tree.all, open);
      this.#table.refresh();
    });
    made.ariaLabel = `${label} all`;
    return made;
  }

  #wireSearch(): void {
    const search = this.#search;
    search.ariaLabel = 'Search names';
    search.oninput = () => {
      this.#report.search(search.value);
    };
    this.#report.on('search', this.#filter);
    const enter = (): void => {
      this.#table.selectFirstMatch();
      this.#table.grid.focus();
    };
    onKeys(search, { Enter: enter, ArrowDown: enter, Escape: this.#endSearch });
    document.addEventListener('keydown', (event) => {
      if (event.key !== '/' || event.target === search || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      search.focus();
      search.select();
    });
  }

  readonly #endSearch = (): void => {
    this.#search.value = '';
    this.#report.search('');
  };

  readonly #filter = (): void => {
    const { matches } = this.#report;
    const count = this.#table.outline.search(matches);
    // A function whose calls are all in `(other)` nodes has a flat row only.
    const inFlat = matches && count === 0 ? this.#report.flat.all.filter(matches).length : 0;
    const hint =
      inFlat > 0 ? `, ${formatCount(inFlat)} in ${nameOfView('flat', this.#report)}` : '';
    this.#found.textContent = matches ? `${formatCount(count)} found${hint}` : '';
    this.#table.element.scrollTop = 0;
    this.#table.refresh();
    this.#table.showFirstMatch();
  };

  #switchTo(view: View): void {
    this.#view = view;
    for (const [name, tab] of this.#tabs) tab.ariaPressed = String(name === view);
    this.#tables.tree.element.hidden = view !== 'tree';
    this.#tables.flat.element.hidden = view !== 'flat';
    this.#folding.hidden = view !== 'tree';
    this.#table.fit(this.#allColumns.checked);
    this.#filter();
  }

  /** Whatever is selected elsewhere comes into sight here. */
  readonly #follow = (): void => {
    const { selected } = this.#report;
    if (!selected) return;
    const view = this.#report.viewOf(selected);
    if (view !== this.#view) this.#switchTo(view);
    if (this.#table.show(selected)) return;
    this.#endSearch();
    this.#table.show(selected);
  };
}
