// All the code that is inserted. lib/record/functions/table.ts is what it calls. Without its file,
// as in a browser that was sent a function's text, it runs and times nothing.
//
// An assignment's target is in brackets, or V8 would name nameless functions after it in stack traces.
import type { Point, Sort } from '../../record';
import { PREFIX, TABLE_OF } from '../marks';

/** The call, or a false value if it is not timed. */
const CALL = `${PREFIX}c`;
/** What the function returns. Until it does, this is the call. */
const RESULT = `${PREFIX}r`;
/** In an async function or a generator: the function that is told where it suspends and resumes. */
const PASS = `${PREFIX}p`;

/** What goes before and after a piece of the program. */
export type Around = readonly [before: string, after: string];

/** The name of a file's own function, which gives its table. Text from another file must not find it. */
export const nameForFile = (hash: string): string => PREFIX + hash;

/** For the end of a file. It is hoisted, since a cycle of imports can call a module that has not run. */
export function declareTable(file: string, names: readonly string[]): string {
  const table = `typeof ${TABLE_OF}=="function"?${TABLE_OF}(${JSON.stringify(names)}):{__proto__:null}`;
  return `\n;var ${file}t;function ${file}(){return ${file}t=${table}}\n`;
}

/** There is no `catch`, so that Node still shows where an error was thrown. */
export function aroundBody(file: string, index: number, sort: Sort | undefined): Around {
  const entry = `(${file}t??${file}())[${index}]`;
  const open = `(${RESULT})=(${CALL})=typeof ${file}=="function"&&${entry}?.open(${sort ? `"${sort}"` : ''})`;
  const pass = sort ? `var ${PASS};(${PASS})=${CALL}?${CALL}.passer():v=>v;` : '';
  return [
    `;var ${CALL},${RESULT};${open};${pass}try{`,
    `}finally{${CALL}&&${CALL}.close(${RESULT})}`,
  ];
}

/** For the end of a body, and before a `return` with no value. */
export const RETURNS_NOTHING = `;(${RESULT})=0;`;

/** Around a returned value. The comma keeps a nameless function or class from getting a name. */
export const AROUND_RESULT: Around = [`(${RESULT})=(0,`, ')'];
/** The same, for a value that needs no brackets. */
export const BEFORE_RESULT = `(${RESULT})=`;

/** Around the statements of a `finally` block, which can throw after a `return`. */
export function aroundFinally(place: number): Around {
  const kept = `${RESULT}${place}`;
  return [`var ${kept};(${kept})=${RESULT};(${RESULT})=${CALL};`, `;(${RESULT})=${kept}`];
}

/** Around a value that the function is about to suspend on. */
export const passing = (point: Point): Around => [`${PASS}(`, `,"${point}")`];

/** Around an `await` or a `yield`. V8's messages call this "(intermediate value)", as they do those. */
export const AROUND_RESUMING: Around = [`[${PASS}(`, ')]?.[0]'];

/** The same where the value is called, and must not get that array as its `this`. */
export const AROUND_RESUMING_CALLEE: Around = [`${PASS}?.(`, ')'];

/** A statement for a place where the function may resume with no value. */
export const resuming = (point?: 'finally'): string => `${PASS}(${point ? `0,"${point}"` : ''});`;

/** Around a `for await` statement. */
export const AROUND_LOOP: Around = ['try{', `}finally{${resuming()}}`];

/** Around an `await using` declaration. */
export function aroundUsing(place: number): Around {
  const using = (name: string, point: Point): string =>
    `using ${PASS}${name}${place}=${PASS}(null,"${point}");`;
  return [using('b', 'before await using'), `;${using('a', 'after await using')}`];
}
