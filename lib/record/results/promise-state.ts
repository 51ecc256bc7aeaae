// Reads a promise's state without a handler. `inspect` is the only way to do that.
import { inspect } from 'node:util';

/** As little as `inspect` will show of a promise in a list, with none of the program's code. */
const STATE_ONLY = {
  depth: 1,
  colors: false,
  customInspect: false,
  getters: false,
  showHidden: false,
  showProxy: true,
  sorted: false,
  maxArrayLength: 2,
  maxStringLength: 0,
};

type State = 'pending' | 'rejected' | 'fulfilled';

/**
 * `inspect` would go on to the promise's value. For an error it formats the stack trace, after which
 * Node can no longer quote the line that threw. So it is made to take every object but the promise
 * for one that it has shown already. `stylize` gets its list of those, at the null before the promise.
 */
export function stateOf(promise: object): State {
  let state: State = 'fulfilled';
  function stylize(this: { seen?: object } | undefined, text: string, style: string): string {
    if (this?.seen) Reflect.set(this.seen, 'includes', (value: unknown) => value !== promise);
    if (style === 'special' && text === '<pending>') state = 'pending';
    if (style === 'special' && text === '<rejected>') state = 'rejected';
    return text;
  }
  const options = { ...STATE_ONLY, stylize };
  try {
    inspect([null, promise], options);
  } catch {
    // A getter of its class has thrown.
  }
  return state;
}
