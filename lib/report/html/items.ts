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

/** The item to look at first: the one whose own code ran longest, or else took longest. */
export function hottest(items: readonly Item[]): Item | undefined {
  const heat = (item: Item): number => (item.remote || item.hidden ? -1 : ownWorkNs(item));
  return items.reduce((best, item) => (best && heat(best) >= heat(item) ? best : item), items[0]);
}

/** The test that a search stands for: plain text anywhere in the name, in either case. */
export function searchFor(query: string): ((item: Item) => boolean) | undefined {
  const wanted = query.trim().toLowerCase();
  return wanted === '' ? undefined : (item) => item.name.toLowerCase().includes(wanted);
}
