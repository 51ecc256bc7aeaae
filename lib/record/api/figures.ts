// One stopwatch's own figures. One that is gone, or has never recorded, has zeros.
import { checkNumber } from '../../base/arguments';
import { warnProcess } from '../../base/errors';
import { quoted } from '../../base/text';
import { percentile } from '../../snapshot/model/histogram';
import { meanOf } from '../../snapshot/model/share';
import type { Timer } from '../../snapshot/model/types';
import { isUsable } from '../calls/own-call';
import { decodeRow, deviationOf } from '../core/decode';
import { FIGURES, native } from '../core/native';
import { isFirstWarning } from '../state/misuse';
import type { Watch } from '../state/watch';

type Read = (figure: keyof typeof FIGURES) => number;

/** How to read the figures of a stopwatch. Asking a stopwatch that is gone is a misuse. */
export function figuresOf(watch: Watch): Read {
  if (!isUsable(watch) || watch.timer === 0) return () => 0;
  return (figure) => native.readFigure(watch.timer, FIGURES[figure]);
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
export function rowOf(watch: Watch): Timer {
  const wire = watch.timer === 0 ? undefined : native.readTimer(watch.timer);
  const row = decodeRow(wire ?? [new Float64Array(), []]);
  return { ...row, name: watch.name, show: watch.shown() };
}

/** A percentile of the samples taken since percentiles were enabled. */
export function percentileOf(watch: Watch, p: number): number {
  checkNumber('p', p, 0, 100);
  if (!isUsable(watch)) return 0;
  const row = rowOf(watch);
  if (row.count > 0 && !watch.percentiles && isFirstWarning(`percentiles ${watch.name}`)) {
    const advice = 'call enablePercentiles() before it records';
    warnProcess(
      'TICKWATCH_NO_PERCENTILES',
      `${quoted(watch.name)} keeps no percentiles: ${advice}`,
    );
  }
  return percentile(row.histogram ?? [], p, row);
}
