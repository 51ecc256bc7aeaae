// `for await` and `yield*` call an iterator and then suspend, with no code of the function between.
// So they get an iterator of ours, which reads and calls the real one exactly as they would have.
// That adds one frame to the stacks of such an iterator.
import type { Callable } from '../calls/invoke';
import { isObject } from '../results/detect';
import type { Pass, Point } from './suspending-call';

const { apply } = Reflect;

/** Reads a method now, and gives `replace` of it. What is no function goes on to raise its error. */
function methodOf(
  owner: unknown,
  key: PropertyKey,
  replace: (method: Callable) => Callable,
): unknown {
  const method = (owner as Record<PropertyKey, unknown>)[key];
  return typeof method === 'function' ? replace(method as Callable) : method;
}

function iteratorWithSteps(iterator: object, pass: Pass, after: Point): object {
  const aroundStep =
    (method: Callable): Callable =>
    (...args) => {
      let step: unknown;
      pass();
      try {
        return (step = apply(method, iterator, args));
      } finally {
        pass(step, after);
      }
    };
  return {
    get next() {
      return methodOf(iterator, 'next', aroundStep);
    },
    get return() {
      return methodOf(iterator, 'return', aroundStep);
    },
    get throw() {
      return methodOf(iterator, 'throw', aroundStep);
    },
  };
}

/**
 * An iterable that gives the same steps. The call resumes before each, and then passes the point
 * `after` with the step's result, or with nothing if it threw.
 */
export function withSteps(iterable: unknown, pass: Pass, after: Point): unknown {
  if (iterable === undefined || iterable === null) return iterable;
  const aroundStart = (method: Callable) => (): unknown => {
    const iterator: unknown = apply(method, iterable, []);
    return isObject(iterator) ? iteratorWithSteps(iterator, pass, after) : iterator;
  };
  return {
    get [Symbol.asyncIterator]() {
      return methodOf(iterable, Symbol.asyncIterator, aroundStart);
    },
    get [Symbol.iterator]() {
      return methodOf(iterable, Symbol.iterator, aroundStart);
    },
  };
}
