import { checkNumber, checkString } from '../../base/arguments';
import { isUsable } from '../calls/start-stop';
import { lazy } from '../lazy';
import { settings } from '../settings/settings';
import type { Timer } from '../timers/timer';
import { rowOf } from './figures';
import { snapshot } from './snapshot';

let normalization = 0;

/** Has dumps add each total divided by this; 0 for none. */
export function setNormalization(factor: unknown): void {
  normalization = checkNumber('factor', factor);
}

/** Appends the table, or the tree under nested timing. */
export function dumpTo(dest: unknown, msg: unknown): void {
  const destination = lazy.destination().checkDestination('dest', dest ?? null);
  const title = checkString('msg', msg ?? '');
  // Taken first, so that open sections are not charged for loading the report.
  const figures = snapshot();
  lazy.dump().dump(destination, figures, { title, nested: settings.nested, normalization });
}

/** Appends one stopwatch's line. */
export function summarize(timer: Timer, dest: unknown): void {
  const { checkDestination, appendText } = lazy.destination();
  const destination = checkDestination('dest', dest ?? null);
  if (isUsable(timer)) appendText(destination, `${lazy.summary().summaryLine(rowOf(timer))}\n`);
}
