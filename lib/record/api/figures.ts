// One stopwatch's own figures. One that is gone, or has never recorded, has zeros.
import { checkNumber } from '../../base/arguments';
import { warnProcess } from '../../base/errors';
import { quoted } from '../../base/text';
import { percentile } from '../../snapshot/model/histogram';
import { meanOf } from '../../snapshot/model/share';
import type { Timer as Row } from '../../snapshot/model/types';
import { isUsable } from '../calls/start-stop';
import { decodeRow } from '../addon/decode';
import { deviationOf } from '../addon/decode-row';
import { FIGURES, native } from '../addon/native';
import { isFirstWarning } from '../settings/misuse';
import type { Timer } from '../timers/timer';

type Read = (figure: keyof typeof FIGURES) => number;

/** How to read the figures of a stopwatch. Asking a stopwatch that is gone is a misuse. */
export function figuresOf(timer: Timer): Read {
  if (!isUsable(timer) || timer.id === 0) return () => 0;
  return (figure) => native.readFigure(timer.id, FIGURES[figure]);
}

/** The mean. */
export function mean(read: Read): number {
  return meanOf(read('total'), read('count'), read('min'), read('max'));
}

/** The sample deviation. */
export function deviation(read: Read): number {
  return deviationOf(read('squares'), read('count'));
}

/** The deviation divided by the mean. */
export function variation(read: Read): number {
  return deviation(read) / mean(read) || 0;
}

/** The row of a usable stopwatch alone, apart from others of its name. */
export function rowOf(timer: Timer): Row {
  const encoded = timer.id === 0 ? undefined : native.readTimer(timer.id);
  const row = decodeRow(encoded ?? [new Float64Array(), []]);
  return { ...row, name: timer.name, show: timer.shown() };
}

/** A percentile of the samples taken since percentiles were enabled. */
export function percentileOf(timer: Timer, p: number): number {
  checkNumber('p', p, 0, 100);
  if (!isUsable(timer)) return 0;
  const row = rowOf(timer);
  if (row.count > 0 && !timer.percentiles && isFirstWarning(`percentiles ${timer.name}`)) {
    const advice = 'call enablePercentiles() before it records';
    warnProcess(
      'TICKWATCH_NO_PERCENTILES',
      `${quoted(timer.name)} keeps no percentiles: ${advice}`,
    );
  }
  return percentile(row.histogram ?? [], p, row);
}
