import { sumOf } from '../../snapshot/model/share';
import { sortRows } from '../../snapshot/select/sort';
import { ancestorsOf, leadingTo, type Item, type Items } from './items';

/** An order of siblings: by a figure, or by name where there is none. */
export interface Order {
  figure?: (item: Item) => number | undefined;
  descending: boolean;
}

/** A tree opens level by level for as long as it stays within this many rows. */
const ROWS_AT_FIRST = 200;

function sorted(items: readonly Item[], { figure, descending }: Order): Item[] {
  const named = items.filter((item) => !item.hidden);
  const sums = items.filter((item) => item.hidden);
  if (figure === undefined) {
    const byName = sortRows(named, 'name');
    return [...(descending ? byName.reverse() : byName), ...sums];
  }
  const sign = descending ? -1 : 1;
  // A row without the figure comes last either way.
  const keyed = named.map((item) => ({ item, key: sign * (figure(item) ?? sign * Infinity) }));
  keyed.sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key));
  return [...keyed.map(({ item }) => item), ...sums];
}

/** Which rows of a table are in sight, and in what order. */
export class Outline {
  /** Undefined for the order that the rows came in. */
  order: Order | undefined;
  readonly #items: Items;
  readonly #open = new Set<Item>();
  /**
   * A search keeps its own set of expanded rows, so that ending it restores the rows that the
   * reader had expanded.
   */
  #search: { kept: Set<Item>; leading: Set<Item>; open: Set<Item> } | undefined;

  constructor(items: Items) {
    this.#items = items;
    let level = items.top;
    for (let rows = level.length; level.length > 0;) {
      rows += sumOf(level, (item) => item.children.length);
      if (rows > ROWS_AT_FIRST) break;
      for (const item of level) this.#open.add(item);
      level = level.flatMap((item) => item.children);
    }
  }

  /** Keeps the matches and their ancestors, or with no test ends the search. Counts the matches. */
  search(matches: ((item: Item) => boolean) | undefined): number {
    this.#search = undefined;
    if (matches === undefined) return 0;
    const found = this.#items.all.filter(matches);
    const leading = leadingTo(found);
    this.#search = { kept: new Set([...found, ...leading]), leading, open: new Set(leading) };
    return found.length;
  }

  /** Whether its children are in sight whenever it is. */
  isOpen(item: Item): boolean {
    return item.children.length > 0 && (this.#search?.open ?? this.#open).has(item);
  }

  /** Opens or closes rows. */
  setOpen(items: readonly Item[], open: boolean): void {
    const opened = this.#search?.open ?? this.#open;
    for (const item of items) {
      if (open) opened.add(item);
      else opened.delete(item);
    }
  }

  /** Opens the rows above one. */
  reveal(item: Item): void {
    this.setOpen(ancestorsOf(item), true);
  }

  /** The rows in sight, from top to bottom. */
  rows(): Item[] {
    const rows: Item[] = [];
    const waiting = this.#below(undefined).toReversed();
    for (let item = waiting.pop(); item; item = waiting.pop()) {
      rows.push(item);
      if (!this.isOpen(item)) continue;
      for (const child of this.#below(item).toReversed()) waiting.push(child);
    }
    return rows;
  }

  /**
   * The children to list under a row. During a search only matches and their ancestors are listed,
   * except that a match with no match below it lists all its children.
   */
  #below(parent: Item | undefined): Item[] {
    const search = this.#search;
    let items = parent?.children ?? this.#items.top;
    if (search && (!parent || search.leading.has(parent))) {
      items = items.filter((item) => search.kept.has(item));
    }
    return this.order && items.length > 1 ? sorted(items, this.order) : items;
  }
}
