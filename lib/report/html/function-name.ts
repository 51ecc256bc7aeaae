import type { Item } from './items';

/** The parts of `Db.query (src/db.ts:12)`. */
export interface FunctionName {
  /** `Db.query` */
  own: string;
  /** `src/` */
  folder: string;
  /** `db.ts:12` */
  file: string;
}

/** Undefined for a name that automatic timing did not make. */
export function splitName({ name, auto }: Pick<Item, 'name' | 'auto'>): FunctionName | undefined {
  if (!auto || !/:\d+\)$/.test(name)) return undefined;
  // Both a function's name and a folder's can hold brackets, so they are paired from the end.
  let [start, depth] = [name.length - 1, 1];
  while (depth > 0 && --start > 0)
    depth += Number(name[start] === ')') - Number(name[start] === '(');
  if (start < 2 || name[start - 1] !== ' ') return undefined;
  const place = name.slice(start + 1, -1);
  const cut = place.lastIndexOf('/') + 1;
  return { own: name.slice(0, start - 1), folder: place.slice(0, cut), file: place.slice(cut) };
}
