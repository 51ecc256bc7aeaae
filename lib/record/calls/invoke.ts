/** A function with its receiver and arguments still unknown. */
export type Callable = (this: unknown, ...args: unknown[]) => unknown;

/** Calls a function. No arguments at all is cheaper than an empty list. */
export function invoke(fn: Callable, self: unknown, args: unknown[] | undefined): unknown {
  return args === undefined ? fn() : Reflect.apply(fn, self, args);
}
