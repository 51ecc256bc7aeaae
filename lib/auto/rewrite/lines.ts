/** A place in a text. Both count from 0. */
export interface Position {
  line: number;
  column: number;
}

/** Gives a function from an offset in a source to its position. Lines end where V8 ends them. */
export function positionsIn(source: string): (offset: number) => Position {
  const starts = [0];
  for (const { index, 0: ending } of source.matchAll(/\r\n?|[\n\u2028\u2029]/g))
    starts.push(index + ending.length);
  return (offset) => {
    let [line, last] = [0, starts.length - 1];
    while (line < last) {
      const middle = (line + last + 1) >>> 1;
      if ((starts[middle] ?? 0) <= offset) line = middle;
      else last = middle - 1;
    }
    return { line, column: offset - (starts[line] ?? 0) };
  };
}
