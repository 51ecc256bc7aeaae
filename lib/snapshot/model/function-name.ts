// Automatic timing names a function `Db.query (src/db.ts:12)`.
import type { Timer } from './types';

export const NAME_AND_PLACE = /^(.*?) \((.*:\d+(?::\d+)?)\)$/s;

/** A row's name, and for a function without its place. */
export function bareNameOf({ name, auto }: Pick<Timer, 'name' | 'auto'>): string {
  return (auto && NAME_AND_PLACE.exec(name)?.[1]) || name;
}
