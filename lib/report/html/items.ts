import { OTHER } from '../../snapshot/model/partial';
import { ownWorkNs } from '../../snapshot/model/running';
import { unpackRows, type PackedRows, type PageRow } from './page-data';

/** A row, linked into its tree. Flat rows are all at the top. */
export interface Item extends Omit<PageRow, 'remote'> {
  remote: boolean;
  parent: Item | undefined;
  children: Item[];
}

/** The rows of one table. */
export interface Items {
  top: Item[];
  /** Parents first. */
  all: Item[];
}

/** Links rows by their levels. */
export function linkItems(packed: PackedRows): Items {
  const top: Item[] = [];
  const path: Item[] = [];
  const all = unpackRows(packed).map((row) => {
    const parent = row.level > 0 ? path[row.level - 1] : undefined;
    const item: Item = Object.assign(row, { remote: row.remote ?? false, parent, children: [] });
    (parent?.children ?? top).push(item);
    path[row.level] = item;
    return item;
  });
  return { top, all };
}

/** The items above one, from the top down. */
export function ancestorsOf(item: Item): Item[] {
  const ancestors: Item[] = [];
  for (let above = item.parent; above; above = above.parent) ancestors.push(above);
  return ancestors.reverse();
}

/** The name of the timer that an item is a row of. */
export function timerOf(item: Item): string {
  return item.timer ?? item.name;
}

/** Whether it sums calls that there was no room to keep apart. */
export function isOther(item: Item): boolean {
  return item.name === OTHER;
}

/** The items that have one of `found` below them. */
export function leadingTo(found: readonly Item[]): Set<Item> {
  const leading = new Set<Item>();
  for (const item of found) {
    for (let up = item.parent; up && !leading.has(up); up = up.parent) leading.add(up);
  }
  return leading;
}

/** From the top down, the largest item of each level that lies under the one before. */
export function largestPath(top: readonly Item[], size: (item: Item) => number): Item[] {
  const path: Item[] = [];
  for (let level = top; ;) {
    const local = level.filter((item) => !item.remote && !item.outside);
    if (local.length === 0) return path;
    const largest = local.reduce((best, item) => (size(best) >= size(item) ? best : item));
    path.push(largest);
    level = largest.children;
  }
}

/** The item to look at first: the one whose own code ran longest, or else took longest. */
export function hottest(items: readonly Item[]): Item | undefined {
  const heat = (item: Item): number =>
    item.remote || item.hidden || isOther(item) ? -1 : ownWorkNs(item);
  return items.reduce((best, item) => (best && heat(best) >= heat(item) ? best : item), items[0]);
}

/** The test that a search stands for: plain text anywhere in the name, in either case. */
export function searchFor(query: string): ((item: Item) => boolean) | undefined {
  const wanted = query.trim().toLowerCase();
  return wanted === '' ? undefined : (item) => item.name.toLowerCase().includes(wanted);
}
