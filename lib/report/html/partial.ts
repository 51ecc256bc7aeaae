import { formatCount, plural } from '../units';
import type { Item } from './items';

/** What goes before a count or a time that lacks some calls. */
export function atLeast({ partial }: { partial?: boolean }): string {
  return partial ? '≥' : '';
}

/** `1,000`, or `≥1,000` where some calls are not counted. */
export function countText(calls: { count: number; partial?: boolean }): string {
  return atLeast(calls) + formatCount(calls.count);
}

/** The same with its noun: `≥1,000 calls`. */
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
