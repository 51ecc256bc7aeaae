// acorn, with one fault mended.
import type { Options, Program } from 'acorn';
import { Parser } from '../../vendor/acorn';

/** What a plugin sees of the parser. */
interface Inside {
  exprAllowed: boolean;
  parseYield(forInit: unknown): unknown;
}

/** In a generator that is a method, acorn takes the `/` of `yield /a/` for a division. */
class Mended extends (Parser as unknown as new () => Inside) {
  override parseYield(forInit: unknown): unknown {
    this.exprAllowed = true;
    return super.parseYield(forInit);
  }
}

export const parse = (text: string, options: Options): Program =>
  (Mended as unknown as typeof Parser).parse(text, options);
