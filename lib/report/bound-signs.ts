// How reports mark the figures of a window of time that are only bounds.
import { isBound } from '../snapshot/model/bounds';
import type { Bound } from '../snapshot/model/types';
import { atLeastSign } from './partial-notes';

/** The note for those marks. */
export const ONLY_BOUNDS =
  'A min, max, sd or longest block with a sign is a bound: this window of time has no exact one.';

/** The sign before a figure that may be too high. */
export const atMostSign = (ascii: boolean): string => (ascii ? '<=' : '≤');

/** What goes before a figure of a row or an interval: a sign if it is only a bound. */
export function boundSign(of: { bounds?: readonly Bound[] }, key: string, ascii = false): string {
  if (!isBound(of, key)) return '';
  return key === 'minNs' ? atLeastSign(ascii) : atMostSign(ascii);
}
