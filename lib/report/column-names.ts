// The names that the `columns` option takes. Pages bundle this file, so it imports nothing.

/** In the order in which reports show them. */
export const COLUMN_NAMES = [
  'calls',
  'failed',
  'time',
  '%',
  'stage',
  'total',
  'self',
  'ran',
  'self-ran',
  'waited',
  'longest-block',
  'mean',
  'sd',
  'min',
  'p50',
  'p90',
  'p99',
  'max',
  'cpu',
  'sys',
  'ops',
  'ops/s',
] as const;

/** A column of figures in a table of timers. */
export type ColumnName = (typeof COLUMN_NAMES)[number];

/** What the `columns` option may list. The names always come first, whether or not it says so. */
export const COLUMN_CHOICES = [...COLUMN_NAMES, 'name', 'default', 'all'] as const;

/** One column, or with `default` and `all` several. */
export type ColumnChoice = (typeof COLUMN_CHOICES)[number];

/** Turns `longest block` and `longestBlock` into `longest-block`. */
export function withHyphens(text: string): string {
  return text.replace(/(?<=[a-z])(?: [a-z]|[A-Z])/g, (it) => `-${it.trim().toLowerCase()}`);
}
