// `JSON.parse` builds all that comes before a fault, which in a large file takes long and can run out
// of memory. That cannot be caught. So the syntax and the limits are checked first, with nothing built.
import { MAX_TREE_DEPTH } from '../model/validate';
import { GET_AGAIN, USE_SMALLER } from './bad-file';
import { Tokens } from './tokens';

/**
 * Each level of the call tree takes two levels of JSON: a node and its list of children. The 16
 * allow for the objects around the tree and inside a node.
 */
const MAX_NESTING = 2 * MAX_TREE_DEPTH + 16;
const MAX_CONTAINERS = 10_000_000;
const MAX_VALUES = 60_000_000;
/** `JSON.parse` all but hangs on an object with millions of fields. */
const MAX_FIELDS = 100_000;

const TOO_DEEP = `it is nested past the limit of ${MAX_TREE_DEPTH} tree levels; ${GET_AGAIN}`;
const TOO_WIDE = `an object has more than the limit of ${MAX_FIELDS} fields; ${GET_AGAIN}`;
const TOO_MANY = `it holds more than the limit of ${MAX_CONTAINERS / 1e6} million objects or ${MAX_VALUES / 1e6} million values; ${USE_SMALLER}`;

/** About how many characters an excerpt keeps on each side of a fault, at the least. */
const MARGIN = 1 << 16;

const OBJECT_START = '{'.charCodeAt(0);
const OBJECT_END = '}'.charCodeAt(0);
const LIST_START = '['.charCodeAt(0);
const LIST_END = ']'.charCodeAt(0);
const COMMA = ','.charCodeAt(0);
const COLON = ':'.charCodeAt(0);

/** What the first JSON value of a text is like. Places are indexes into the text. */
export type Outline =
  /** `fields` has the place of the value of each field of the outermost object. */
  | { is: 'valid'; end: number; fields: Map<string, number> }
  /** `excerpt` is a shorter text, in which `JSON.parse` meets the same fault. */
  | { is: 'invalid'; at: number; excerpt: string }
  | { is: 'too large'; cause: string; at?: number };

/** A place where an excerpt can start, and JSON that stands for all the text before it. */
interface Cut {
  at: number;
  before: string;
}

class Scanner {
  readonly #text: string;
  readonly #tokens: Tokens;
  readonly #fields = new Map<string, number>();
  /** For each open object or list, from 1: the code that ends it, and its fields so far. */
  readonly #ends = new Uint8Array(MAX_NESTING + 1);
  readonly #widths = new Int32Array(MAX_NESTING + 1);
  #lastCut: Cut = { at: 0, before: '' };
  #earlierCut = this.#lastCut;

  constructor(text: string) {
    this.#text = text;
    this.#tokens = new Tokens(text);
  }

  scan(): Outline {
    const tokens = this.#tokens;
    const ends = this.#ends;
    const widths = this.#widths;
    let depth = 0;
    let containers = 0;
    let values = 0;
    // Each turn starts before a field or a value.
    while (containers <= MAX_CONTAINERS && values <= MAX_VALUES) {
      if (ends[depth] === OBJECT_END) {
        if (!this.#key(depth)) return this.#invalid();
        const width = (widths[depth] = (widths[depth] ?? 0) + 1);
        if (width > MAX_FIELDS) return { is: 'too large', cause: TOO_WIDE, at: tokens.at };
      }
      const code = tokens.peek();
      if (code === OBJECT_START || code === LIST_START) {
        if (++depth > MAX_NESTING) return { is: 'too large', cause: TOO_DEEP, at: tokens.at };
        containers++;
        ends[depth] = code === OBJECT_START ? OBJECT_END : LIST_END;
        widths[depth] = 0;
        tokens.at++;
        if (tokens.peek() !== ends[depth]) continue;
      } else if (!tokens.scalar()) return this.#invalid();
      while (depth > 0 && tokens.take(ends[depth] ?? 0)) depth--;
      if (depth === 0) return { is: 'valid', end: tokens.at, fields: this.#fields };
      if (tokens.at > this.#lastCut.at + MARGIN) this.#cut(depth);
      if (!tokens.take(COMMA)) return this.#invalid();
      values++;
    }
    return { is: 'too large', cause: TOO_MANY };
  }

  /** Steps over the name of a field and its colon. */
  #key(depth: number): boolean {
    const tokens = this.#tokens;
    const start = tokens.at;
    if (!tokens.string() || !tokens.take(COLON)) return false;
    if (depth === 1) {
      this.#fields.set(JSON.parse(this.#text.slice(start, tokens.at - 1)) as string, tokens.at);
    }
    return true;
  }

  /** Notes a cut here, which is after a value. */
  #cut(depth: number): void {
    const open = Array.from(this.#ends.subarray(1, depth + 1), (end) =>
      end === OBJECT_END ? '{"":' : '[',
    );
    this.#earlierCut = this.#lastCut;
    this.#lastCut = { at: this.#tokens.at, before: `${open.join('')}""` };
  }

  #invalid(): Outline {
    const { at } = this.#tokens;
    // V8's message quotes the text around the fault, and the last cut may be too near for that.
    const cut = this.#earlierCut;
    return { is: 'invalid', at, excerpt: cut.before + this.#text.slice(cut.at, at + MARGIN) };
  }
}

/** Checks the first JSON value of a text, in one pass and with next to no memory. */
export function outlineOf(text: string): Outline {
  return new Scanner(text).scan();
}
