// The figures of a window of time that are not known exactly.
import type { Bound } from './types';

/** Whether a figure of some statistics is only a bound. */
export function isBound(of: { bounds?: readonly Bound[] }, key: string): boolean {
  return of.bounds?.includes(key as Bound) === true;
}
