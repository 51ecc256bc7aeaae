import { plural } from '../units';
import type { Item } from './items';

/** What goes before a count or a time that lacks some calls. */
export function atLeast({ partial }: { partial?: boolean }): string {
  return partial ? '≥' : '';
}

/** Marks the number in the text of a row's sum, unless it has a sign already: `ran ≥5 ms`. */
export function markSum(row: { partial?: boolean }, text: string): string {
  return row.partial ? text.replace(/^([a-z ]*)(?=\d)/, '$1≥') : text;
}

/** `1,000 calls`, or `≥1,000 calls` where some are not counted. */
export function callsText(calls: { count: number; partial?: boolean }): string {
  return atLeast(calls) + plural(calls.count, 'call');
}

/** Why a row lacks some of its calls, if it does. */
export function whyPartial({ partial, stopped, hidden }: Item): string | undefined {
  if (!partial) return undefined;
  if (hidden) return 'Some of the rows that it sums lack calls, so its figures do too.';
  return stopped
    ? "It was too short and too frequent to go on timing, so its later calls are not counted and their time counts as its caller's."
    : 'The tree was full, so some of its earlier calls may be in an (other) row and not in these figures.';
}
