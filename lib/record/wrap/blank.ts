// The target of a stand-in's proxy. It cannot be the original, since the language forbids a proxy
// to replace a read-only property of its target, such as the `prototype` of a class.
import type { Callable } from '../calls/invoke';

type Inspect = (value: unknown, options: object) => string;

const INSPECT = Symbol.for('nodejs.util.inspect.custom');

function isConstructor(fn: Callable): boolean {
  // Arrow functions and methods are told apart here, without the cost of an error.
  const mayBe = 'prototype' in fn || Function.prototype.toString.call(fn).includes('[native code]');
  if (!mayBe) return false;
  try {
    Reflect.construct(Object, [], fn);
    return true;
  } catch {
    return false;
  }
}

/** `console.log` looks at a proxy's target and not at its traps, so the target shows the original. */
function showing(
  original: Callable,
): (depth: unknown, options: object, inspect: Inspect) => string {
  let busy = false;
  return (depth, options, inspect) => {
    if (busy) return '[Circular]';
    busy = true;
    try {
      return inspect(original, { ...options, depth });
    } finally {
      busy = false;
    }
  };
}

/** A function with no fixed properties, which takes `new` only if the original does. */
export function blankFor(original: Callable): Callable {
  const blank = isConstructor(original) ? Object.bind(undefined) : () => undefined;
  return Object.assign(blank as Callable, { [INSPECT]: showing(original) });
}
