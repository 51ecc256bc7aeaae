import { checkFlag, checkInteger, checkNumber, checkString } from '../../base/arguments';
import type { Destination } from '../../report/destination';
import { sleep } from '../../base/runtime';
import { native } from '../addon/native';
import { lazy } from '../lazy';
import { settings } from '../settings/settings';
import { defaults } from '../timers/timer';
import { configure } from './configure';
import { estimateInGeneral } from './overhead';
import { clearAll, snapshot, type ClearOptions } from './snapshot';

let normalization = 0;

/** The static methods of `StopWatch` that concern no stopwatch in particular. */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- StopWatch inherits them.
export abstract class StopWatchStatics {
  /**
   * Prints the figures of all stopwatches to stdout, with `msg` in the heading. It prints a table,
   * or the call tree if the `nested` setting is on. On the main thread it covers the workers too.
   * `report()` has more formats and options.
   *
   * @example
   * ```ts
   * import { StopWatch, time } from 'tickwatch';
   *
   * time('parse', () => JSON.parse('{}'));
   * StopWatch.dumpTimings('after loading');
   * ```
   */
  static dumpTimings(msg?: string | null): void;
  /**
   * Writes the figures of all stopwatches to `dest`, with `msg` in the heading: a table, or the
   * call tree if the `nested` setting is on. A file is appended to, and `null` is stdout. Pass both
   * arguments, since a single one is taken for `msg`.
   *
   * @example
   * ```ts
   * import { StopWatch, time } from 'tickwatch';
   *
   * time('parse', () => JSON.parse('{}'));
   * StopWatch.dumpTimings('timings.log', 'after loading');
   * ```
   */
  static dumpTimings(dest: Destination | null, msg: string | null | undefined): void;
  static dumpTimings(...args: unknown[]): void {
    const [dest, msg] = args.length < 2 ? [null, args[0]] : args;
    const destination = lazy.destination().checkDestination('dest', dest ?? null);
    const title = checkString('msg', msg ?? '');
    // Taken first, so that open sections are not charged for loading the report.
    const figures = snapshot();
    lazy.dump().dump(destination, figures, { title, nested: settings.nested, normalization });
  }

  /**
   * Resets the figures of every stopwatch and the call tree, and restarts the wall time that
   * reports give shares of. Calls that are open stay open. On the main thread it clears every
   * thread, and on a worker that worker alone.
   *
   * `{ groups }` clears only the names in those groups, and `{ threads }` chooses the threads.
   *
   * @example
   * ```ts
   * import { StopWatch, time } from 'tickwatch';
   *
   * time('parse', () => JSON.parse('{}')); // A warm-up.
   * StopWatch.clearAll();
   * console.log(StopWatch.get('parse').getCount()); // => 0
   * ```
   */
  static clearAll(options?: ClearOptions): void {
    clearAll(options);
  }

  /**
   * Reads the clock that stopwatches use, in nanoseconds. The reading has the same origin as
   * `process.hrtime.bigint()`.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const before = StopWatch.currentTimeNanos();
   * JSON.parse('[1, 2, 3]');
   * console.log(`took ${StopWatch.currentTimeNanos() - before} ns`);
   * ```
   */
  static currentTimeNanos(): bigint {
    return native.now();
  }

  /**
   * Reads the clock in a tight loop, and returns the smallest step that it sees, in nanoseconds. No
   * single measurement is finer than that.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * console.log(`the clock steps by ${StopWatch.determineNanosecondGranularity()} ns`);
   * ```
   */
  static determineNanosecondGranularity(): number {
    return native.measureStep();
  }

  /**
   * Returns what one `start()` and `stop()` cost under the present settings, in nanoseconds. It is
   * the mean of 2,000,000 pairs, on a stopwatch that no report shows.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * console.log(`${StopWatch.estimateGeneralStartStopOverhead()} ns a pair`);
   * ```
   */
  static estimateGeneralStartStopOverhead(): number {
    return estimateInGeneral();
  }

  /**
   * Switches the call tree on or off, as `configure({ nested })` does. While it is on, a stopwatch
   * that starts while another is running is recorded as its child. It is off by default.
   *
   * @example
   * ```ts
   * import { StopWatch, time } from 'tickwatch';
   *
   * StopWatch.setNestedTiming(true);
   * time('build', () => time('parse', () => JSON.parse('{}')));
   * StopWatch.dumpTimings(); // Shows parse under build.
   * ```
   */
  static setNestedTiming(on: boolean | 0 | 1): void {
    configure({ nested: checkFlag('on', on) });
  }

  /**
   * Adds a column to `dumpTimings()` with each total divided by `factor`, such as the number of
   * steps that have run. 0, the default, leaves the column out.
   *
   * @example
   * ```ts
   * import { StopWatch, time } from 'tickwatch';
   *
   * for (let step = 0; step < 50; step++) time('parse', () => JSON.parse('{}'));
   * StopWatch.setDumpNormalizationFactor(50);
   * StopWatch.dumpTimings(); // Has the column total/50.
   * ```
   */
  static setDumpNormalizationFactor(factor: number): void {
    normalization = checkNumber('factor', factor);
  }

  /**
   * Sets how stopwatches made from now on show their times in `printSummary()` and `dumpTimings()`:
   * in a unit that suits each time (true, the default), or in nanoseconds (false).
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * StopWatch.setDefaultAutoUnits(false);
   * new StopWatch('query').printSummary(); // Shows nanoseconds.
   * ```
   */
  static setDefaultAutoUnits(on: boolean | 0 | 1): void {
    defaults.autoUnits = checkFlag('on', on);
  }

  /**
   * Sets how many threads of this process get a rank, which is a set of figures of their own; by
   * default 32. Threads past the first `n` to load tickwatch share the rank `other threads`, so
   * totals lose nothing.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * StopWatch.setMaxNumThreadsToTrack(64); // Before the workers start.
   * ```
   */
  static setMaxNumThreadsToTrack(n: number): void {
    native.setMaxRanks(Math.min(checkInteger('n', n, 1), 2 ** 32 - 1));
  }

  /**
   * Blocks this thread, and so its event loop, for at least `ms` milliseconds of real time.
   *
   * @example
   * ```ts
   * import { StopWatch, time } from 'tickwatch';
   *
   * time('nap', () => StopWatch.sleepMillis(5));
   * ```
   */
  static sleepMillis(ms: number): void {
    const untilNs = native.realNow() + checkNumber('ms', ms) * 1e6;
    for (let leftNs = ms * 1e6; leftNs > 0; leftNs = untilNs - native.realNow()) {
      sleep(leftNs / 1e6);
    }
  }
}
