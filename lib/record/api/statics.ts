import { checkFlag, checkInteger } from '../../base/arguments';
import type { Destination } from '../../report/destination';
import { native } from '../addon/native';
import { defaults } from '../timers/timer';
import { sleepMillis } from './clock';
import { configure } from './configure';
import { dumpTo, setNormalization } from './dumps';
import { estimateInGeneral } from './overhead';
import { clearAll, type ClearOptions } from './snapshot';

/** The static methods of `StopWatch` that concern no stopwatch in particular. */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- StopWatch inherits them.
export abstract class StopWatchStatics {
  /** Prints the table, or the tree under nested timing, to stdout. */
  static dumpTimings(msg?: string | null): void;
  /** Appends the table, or the tree under nested timing, to a destination. Null is stdout. */
  static dumpTimings(dest: Destination | null, msg: string | null | undefined): void;
  static dumpTimings(...args: unknown[]): void {
    if (args.length < 2) dumpTo(null, args[0]);
    else dumpTo(args[0], args[1]);
  }

  /** Empties every stopwatch and the tree, and restarts the wall time. */
  static clearAll(options?: ClearOptions): void {
    clearAll(options);
  }

  /** The time, on the base of `process.hrtime.bigint()`. */
  static currentTimeNanos(): bigint {
    return native.now();
  }

  /** The smallest step seen by spinning on the clock. */
  static determineNanosecondGranularity(): number {
    return native.measureStep();
  }

  /** The mean nanoseconds of 2,000,000 starts and stops, on a stopwatch that leaves no row. */
  static estimateGeneralStartStopOverhead(): number {
    return estimateInGeneral();
  }

  /** Under nested timing, a stopwatch started while another runs is its child. */
  static setNestedTiming(on: boolean | 0 | 1): void {
    configure({ nested: checkFlag('on', on) });
  }

  /** Has dumps add each total divided by this. 0 turns it off. */
  static setDumpNormalizationFactor(factor: number): void {
    setNormalization(factor);
  }

  /** Whether new stopwatches print in a unit that suits each figure, or in nanoseconds. */
  static setDefaultAutoUnits(on: boolean | 0 | 1): void {
    defaults.autoUnits = checkFlag('on', on);
  }

  /** How many threads get a rank of their own; by default 32. Further ones share one rank. */
  static setMaxNumThreadsToTrack(n: number): void {
    native.setMaxRanks(Math.min(checkInteger('n', n, 1), 2 ** 32 - 1));
  }

  /** Blocks this thread. */
  static sleepMillis(ms: number): void {
    sleepMillis(ms);
  }
}
