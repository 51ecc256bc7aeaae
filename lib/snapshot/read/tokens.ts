const codeOf = (character: string): number => character.charCodeAt(0);
const QUOTE = codeOf('"');
const BACKSLASH = codeOf('\\');
const SPACE = codeOf(' ');
const TAB = codeOf('\t');
const LF = codeOf('\n');
const CR = codeOf('\r');
const MINUS = codeOf('-');
const PLUS = codeOf('+');
const POINT = codeOf('.');
const ZERO = codeOf('0');
const NINE = codeOf('9');
const SMALL_E = codeOf('e');
const CAPITAL_E = codeOf('E');
const SHORT_ESCAPES = '"\\/bfnrt';
const HEX_DIGITS = '0123456789abcdefABCDEF';

/**
 * Steps over the tokens of JSON, and builds nothing. A method that gives false has stopped at the
 * first character that cannot be there.
 */
export class Tokens {
  at = 0;
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  /** Steps over white space, and gives the code of the character after it. */
  peek(): number {
    const text = this.#text;
    let { at } = this;
    let code = text.charCodeAt(at);
    while (code === SPACE || code === LF || code === TAB || code === CR)
      code = text.charCodeAt(++at);
    this.at = at;
    return code;
  }

  /** Steps over white space, and then over the character with this code. */
  take(code: number): boolean {
    if (this.peek() !== code) return false;
    this.at++;
    return true;
  }

  string(): boolean {
    if (!this.take(QUOTE)) return false;
    const text = this.#text;
    do {
      let { at } = this;
      let code = text.charCodeAt(at);
      while (code >= SPACE && code !== QUOTE && code !== BACKSLASH) code = text.charCodeAt(++at);
      this.at = code === QUOTE ? at + 1 : at;
      if (code === QUOTE) return true;
    } while (this.#escape());
    return false;
  }

  /** Any value but an object or a list. */
  scalar(): boolean {
    const code = this.peek();
    if (code === MINUS || (code >= ZERO && code <= NINE)) return this.#number();
    if (code === QUOTE) return this.string();
    const first = this.#text[this.at];
    const word = first === 't' ? 'true' : first === 'f' ? 'false' : 'null';
    for (let i = 0; i < word.length; i++) if (!this.#one(word.charCodeAt(i))) return false;
    return true;
  }

  #one(code: number): boolean {
    if (this.#text.charCodeAt(this.at) !== code) return false;
    this.at++;
    return true;
  }

  #oneOf(characters: string): boolean {
    for (let i = 0; i < characters.length; i++)
      if (this.#one(characters.charCodeAt(i))) return true;
    return false;
  }

  #escape(): boolean {
    if (!this.#one(BACKSLASH)) return false;
    if (!this.#oneOf('u')) return this.#oneOf(SHORT_ESCAPES);
    for (let i = 0; i < 4; i++) if (!this.#oneOf(HEX_DIGITS)) return false;
    return true;
  }

  #digits(): boolean {
    const text = this.#text;
    const start = this.at;
    let at = start;
    let code = text.charCodeAt(at);
    while (code >= ZERO && code <= NINE) code = text.charCodeAt(++at);
    this.at = at;
    return at > start;
  }

  #number(): boolean {
    this.#one(MINUS);
    if (!this.#one(ZERO) && !this.#digits()) return false;
    if (this.#one(POINT) && !this.#digits()) return false;
    if (!this.#one(SMALL_E) && !this.#one(CAPITAL_E)) return true;
    if (!this.#one(PLUS)) this.#one(MINUS);
    return this.#digits();
  }
}
