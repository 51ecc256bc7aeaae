// What a report says in place of rows, as text and as HTML.

export const NOTHING_TIMED =
  "Nothing was timed. Wrap work in time('name', fn), or use tickwatch run --auto.";

export const NO_ROW_FITS = 'No row fits the options. Make the report again with fewer of them.';
