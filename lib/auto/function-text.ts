// Programs print, hash and parse the text of their functions, and send it to other realms.
import { unmarked } from './marks';

const { apply, defineProperty } = Reflect;

/** Has `toString` give each function as its author wrote it. Under `--frozen-intrinsics` it cannot. */
export function keepFunctionText(): void {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- It is applied to a function.
  const builtIn = Function.prototype.toString;
  // A method, like the built-in one, is no constructor.
  // eslint-disable-next-line @typescript-eslint/unbound-method -- Its `this` is the function.
  const { toString } = {
    toString(this: unknown): string {
      return unmarked(apply(builtIn, this === toString ? builtIn : this, []));
    },
  };
  defineProperty(Function.prototype, 'toString', { value: toString });
}
