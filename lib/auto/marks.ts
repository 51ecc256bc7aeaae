// How inserted code is told from the program's own, so that it can be taken out again.

/** Every inserted name and mark has it. A file that has it already is left alone. */
export const PREFIX = '$tw$';

/** The global by which a rewritten file gets its table. It is no property of `globalThis`. */
export const TABLE_OF = `${PREFIX}tableOf`;

const MARK = `/*${PREFIX}*/`;
/** Without the space, a `/` before the mark would start a line comment. */
const OPENING = ` ${MARK}`;

// The program may replace these later.
const { call } = Function.prototype as unknown as { call: () => unknown };
const { indexOf: unboundIndexOf, slice: unboundSlice } = String.prototype as unknown as Record<
  string,
  unknown
>;
const indexOf = call.bind(unboundIndexOf) as (text: string, part: string, from: number) => number;
const slice = call.bind(unboundSlice) as (text: string, from: number, to?: number) => string;

/** Code as it is inserted. */
export const marked = (code: string): string => OPENING + code + MARK;

/** Text without the inserted code. An arrow function's text can end before its last mark. */
export function unmarked(text: string): string {
  let kept = '';
  let from = 0;
  for (let at = indexOf(text, OPENING, 0); at >= 0; at = indexOf(text, OPENING, from)) {
    kept += slice(text, from, at);
    const closingAt = indexOf(text, MARK, at + OPENING.length);
    if (closingAt < 0) return kept;
    from = closingAt + MARK.length;
  }
  return kept + slice(text, from);
}
