import {
  badType,
  checkFunction,
  checkNumber,
  checkOptions,
  checkString,
} from '../../base/arguments';
import type { Destination } from '../../report/destination';
import type { Shown } from '../../snapshot/model/types';
import type { Callable } from '../calls/invoke';
import { dispose, ownedBy, release } from '../calls/lifetime';
import { addOperationsTo, checkOperations } from '../calls/operations';
import { elapsed, isStarted, isUsable, pause, resume, start, stop } from '../calls/start-stop';
import { addDelta } from '../calls/open-close';
import { run } from '../calls/run';
import { MAX_SAMPLE, native } from '../addon/native';
import { lazy } from '../lazy';
import { checkName, cutName } from '../timers/name';
import { checkUntil, type SectionOptions } from '../timers/section-options';
import { findShared, getShared } from '../timers/shared';
import { DESTROYED, Timer } from '../timers/timer';
import { checkTimerOptions, type StopWatchOptions } from '../timers/options';
import { DISPOSE } from './dispose-key';
import { deviation, figuresOf, mean, percentileOf, rowOf, variation } from './figures';
import { estimateOn } from './overhead';
import { OpenScope, type Scope } from './scope';
import { StopWatchStatics } from './statics';
import { timeUntil } from './time';

/** The `StopWatch` of each shared timer that has been asked for. */
const stopwatches = new WeakMap<Timer, StopWatch>();
/** Passes the constructor a timer that exists already. */
let existing: Timer | undefined;

function stopwatchOf(timer: Timer): StopWatch {
  let stopwatch = stopwatches.get(timer);
  if (stopwatch) return stopwatch;
  existing = timer;
  stopwatches.set(timer, (stopwatch = new StopWatch()));
  return stopwatch;
}

/** The timer of a stopwatch. Anything else is a bad argument. */
export let timerOf: (stopwatch: unknown) => Timer;

function usable(stopwatch: StopWatch): Timer | undefined {
  const timer = timerOf(stopwatch);
  return isUsable(timer) ? timer : undefined;
}

function show<S extends StopWatch>(stopwatch: S, what: Shown, on: boolean): S {
  usable(stopwatch)?.show(what, on);
  return stopwatch;
}

/**
 * A named stopwatch. Each `start()` and `stop()` records one duration, called a sample, and it
 * keeps their count, sum, mean, deviation, minimum and maximum. It is the cheapest way to time the
 * inside of a hot loop. For calls that overlap, such as async ones, use `time()` or `scope()`.
 *
 * Times are nanoseconds. A figure that has no value yet, such as the mean of no samples, is 0 and
 * never NaN. A call in the wrong state, such as `stop()` before `start()`, throws unless the
 * `onMisuse` setting says otherwise.
 *
 * Garbage collection releases a stopwatch, so one per request is no leak. One that is collected
 * while started gives a warning and no sample, though reports still count the time it had been
 * open.
 *
 * @example
 * ```ts
 * import { StopWatch } from 'tickwatch';
 *
 * const watch = new StopWatch('parse');
 * for (let round = 0; round < 1000; round++) {
 *   watch.start();
 *   JSON.parse('[1, 2, 3]');
 *   watch.stop();
 * }
 * watch.printSummary();
 * ```
 */
export class StopWatch extends StopWatchStatics {
  readonly #timer: Timer;

  static {
    timerOf = (it) => {
      if (typeof it === 'object' && it !== null && #timer in it) return it.#timer;
      throw badType('stopwatch', 'a StopWatch', it);
    };
  }

  /**
   * Makes a stopwatch with figures of its own. Reports have one row per name, which merges all the
   * stopwatches of that name. A missing or empty name becomes the caller's `file:line`.
   *
   * Past 3,000,000 live stopwatches on a thread, it throws `ERR_TICKWATCH_TOO_MANY_STOPWATCHES`.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('query', { percentiles: true }).start();
   * console.log(`took ${watch.stop()} ns`);
   * ```
   */
  constructor(name?: string | null, options?: StopWatchOptions) {
    super();
    this.#timer =
      existing ??
      ownedBy(this, new Timer(checkName(name ?? '', new.target), checkTimerOptions(options)));
    existing = undefined;
  }

  /**
   * Returns this thread's shared stopwatch of that name, and makes it on first use. `time`,
   * `timed`, `scope` and `begin` record into the shared stopwatch of their name, so this is how to
   * read their figures. Any options stay with the name.
   *
   * @example
   * ```ts
   * import { StopWatch, time } from 'tickwatch';
   *
   * time('parse', () => JSON.parse('{}'));
   * console.log(StopWatch.get('parse').getCount()); // => 1
   * ```
   */
  static get(this: void, name: string, options?: StopWatchOptions): StopWatch {
    return stopwatchOf(getShared(checkName(name, StopWatch.get), options));
  }

  /**
   * Returns this thread's shared stopwatch of that name, or `undefined` if there is none. Unlike
   * `get`, it never makes one. It does not find those made with `new StopWatch()`.
   *
   * @example
   * ```ts
   * import { StopWatch, time } from 'tickwatch';
   *
   * console.log(StopWatch.find('parse')); // => undefined
   * time('parse', () => JSON.parse('{}'));
   * console.log(StopWatch.find('parse')?.getCount()); // => 1
   * ```
   */
  static find(this: void, name: string): StopWatch | undefined {
    const timer = findShared(cutName(checkString('name', name)));
    return timer && stopwatchOf(timer);
  }

  /**
   * Starts measuring one duration, and returns the stopwatch. If it is started already, that is the
   * misuse `ERR_TICKWATCH_ALREADY_STARTED`: use `time()` or `scope()` for calls that overlap.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('parse').start();
   * JSON.parse('[1, 2, 3]');
   * watch.stop();
   * ```
   */
  start(): this {
    start(timerOf(this));
    return this;
  }

  /**
   * Records the time since `start()` as one sample, and returns it in nanoseconds. It returns 0 if
   * the settings leave this stopwatch out. If it is not started, that is the misuse
   * `ERR_TICKWATCH_NOT_STARTED`.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('parse').start();
   * JSON.parse('[1, 2, 3]');
   * console.log(`took ${watch.stop()} ns`);
   * ```
   */
  stop(): number {
    return stop(timerOf(this));
  }

  /**
   * Stops the stopwatch if it is started, and returns whether it was. A paused one counts as
   * started.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('parse').start();
   * console.log(watch.stopIfStarted()); // => true
   * console.log(watch.stopIfStarted()); // => false
   * ```
   */
  stopIfStarted(): boolean {
    const timer = timerOf(this);
    const started = isUsable(timer) && isStarted(timer);
    if (started) stop(timer);
    return started;
  }

  /**
   * Returns whether the stopwatch is between `start()` and `stop()`, even if it is paused or the
   * settings leave it out.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('parse').start();
   * console.log(watch.isStarted()); // => true
   * watch.stop();
   * ```
   */
  isStarted(): boolean {
    const timer = timerOf(this);
    return isUsable(timer) && isStarted(timer);
  }

  /**
   * Leaves the time from now until `resume()` out of the current sample, and returns the stopwatch.
   * If it is stopped or already paused, that is the misuse `ERR_TICKWATCH_NOT_STARTED`.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('work').start();
   * watch.pause();
   * console.log('this line is not timed');
   * watch.resume().stop();
   * ```
   */
  pause(): this {
    pause(timerOf(this));
    return this;
  }

  /**
   * Goes on measuring after `pause()`, and returns the stopwatch. It is a misuse if the stopwatch
   * is stopped (`ERR_TICKWATCH_NOT_STARTED`), or started and not paused
   * (`ERR_TICKWATCH_ALREADY_STARTED`).
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('work').start().pause();
   * watch.resume();
   * watch.stop();
   * console.log(watch.getCount()); // => 1
   * ```
   */
  resume(): this {
    resume(timerOf(this));
    return this;
  }

  /**
   * Returns the nanoseconds measured so far, without stopping. On a stopped stopwatch it returns
   * what the last `stop()` did, or 0 if there has been none since it was made or cleared.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('search').start();
   * while (watch.elapsedNanos() < 1e6) Math.random(); // Works for 1 ms.
   * watch.stop();
   * ```
   */
  elapsedNanos(): number {
    const timer = usable(this);
    return timer ? elapsed(timer) : 0;
  }

  /**
   * Calls `fn` with a callback, and records the time until that is called as one sample. Returns
   * what `fn` returns.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('wait');
   * watch.time((done) => setTimeout(done, 5), { until: 'callback' });
   * ```
   */
  time<T>(fn: (done: () => void) => T, options: { until: 'callback' }): T;
  /**
   * Calls `fn`, records its duration as one sample, and returns its result. If that is a promise,
   * the sample lasts until it settles. Calls may overlap. It is like the function `time(name, fn)`,
   * with no name to look up.
   *
   * @example
   * ```ts
   * import { readdir } from 'node:fs/promises';
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('list');
   * const files = await watch.time(() => readdir('.'));
   * console.log(`${files.length} files in ${watch.getCumulative()} ns`);
   * ```
   */
  time<T>(fn: () => T, options?: Pick<SectionOptions, 'until'>): T;
  time(fn: (done: () => void) => unknown, options?: unknown): unknown {
    checkFunction('fn', fn);
    const until =
      options === undefined
        ? options
        : checkUntil(checkOptions('options', options, ['until']).until);
    const timer = usable(this);
    if (until === undefined)
      return timer ? run(timer, fn as Callable, undefined, undefined) : (fn as Callable)();
    return timeUntil(until, timer, fn as Callable);
  }

  /**
   * Starts a sample that lasts until `end()` is called on the result, or until the block of its
   * `using` is left. Any number may be open at once. It is like the function `scope(name)`, with no
   * name to look up.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('parse');
   * const step = watch.scope();
   * JSON.parse('[1, 2, 3]');
   * step.end();
   * ```
   */
  scope(): Scope {
    return new OpenScope(usable(this));
  }

  /**
   * Adds a delta: a duration that was measured elsewhere, such as by a database. It counts as one
   * sample. `ns` is in nanoseconds, from 0 to 1e100, and its fraction is kept.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('query');
   * watch.addDelta(1500);
   * console.log(watch.getCumulative()); // => 1500
   * ```
   */
  addDelta(ns: number): void {
    checkNumber('ns', ns, 0, MAX_SAMPLE);
    const timer = usable(this);
    if (timer?.isOn()) addDelta(timer, ns);
  }

  /**
   * Adds `n`, from 0 to 1e100, to this stopwatch's count of work done, such as rows, bytes or
   * flops. Reports show the count and its rate per second.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('parse');
   * const text = '[1, 2, 3]';
   * watch.time(() => JSON.parse(text));
   * watch.addOperations(text.length);
   * ```
   */
  addOperations(n: number): void {
    checkOperations(n);
    const timer = usable(this);
    if (timer) addOperationsTo(timer, n);
  }

  /**
   * Returns the stopwatch's name, as reports show it.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * console.log(new StopWatch('parse').getName()); // => parse
   * ```
   */
  getName(): string {
    return (usable(this) ?? timerOf(this)).name;
  }

  /**
   * Returns how many samples the stopwatch has recorded. One that is still being measured does not
   * count.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('parse');
   * watch.start().stop();
   * console.log(watch.getCount()); // => 1
   * ```
   */
  getCount(): number {
    return figuresOf(timerOf(this))('count');
  }

  /**
   * Returns the sum of the finished samples, in nanoseconds.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('query');
   * for (const ns of [100, 200, 300]) watch.addDelta(ns);
   * console.log(watch.getCumulative()); // => 600
   * ```
   */
  getCumulative(): number {
    return figuresOf(timerOf(this))('total');
  }

  /**
   * Returns the mean of the samples in nanoseconds, or 0 if there are none.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('query');
   * for (const ns of [100, 200, 300]) watch.addDelta(ns);
   * console.log(watch.getAvg()); // => 200
   * ```
   */
  getAvg(): number {
    return mean(figuresOf(timerOf(this)));
  }

  /**
   * Returns the shortest sample in nanoseconds, or 0 if there are none.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('query');
   * for (const ns of [100, 200, 300]) watch.addDelta(ns);
   * console.log(watch.getMin()); // => 100
   * ```
   */
  getMin(): number {
    return figuresOf(timerOf(this))('min');
  }

  /**
   * Returns the longest sample in nanoseconds, or 0 if there are none.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('query');
   * for (const ns of [100, 200, 300]) watch.addDelta(ns);
   * console.log(watch.getMax()); // => 300
   * ```
   */
  getMax(): number {
    return figuresOf(timerOf(this))('max');
  }

  /**
   * Returns the sample standard deviation (with n - 1) in nanoseconds, or 0 if there are fewer than
   * two samples.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('query');
   * for (const ns of [100, 200, 300]) watch.addDelta(ns);
   * console.log(watch.getStdDev()); // => 100
   * ```
   */
  getStdDev(): number {
    return deviation(figuresOf(timerOf(this)));
  }

  /**
   * Returns the standard deviation divided by the mean, or 0 if the mean is 0. The lower it is, the
   * steadier the samples are.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('query');
   * for (const ns of [100, 200, 300]) watch.addDelta(ns);
   * console.log(watch.getCoefOfVariation()); // => 0.5
   * ```
   */
  getCoefOfVariation(): number {
    return variation(figuresOf(timerOf(this)));
  }

  /**
   * Returns the duration, in nanoseconds, that `p` percent of the samples do not exceed. `p` is
   * from 0 to 100, and the result is within 1% of the nearest-rank percentile.
   *
   * It covers only the samples since percentiles were switched on, by `enablePercentiles()` or by
   * the `percentiles` option or setting. If they are off, it returns 0, with a process warning if
   * there are samples.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('query', { percentiles: true });
   * for (let ns = 1; ns <= 1000; ns++) watch.addDelta(ns);
   * console.log(watch.getPercentile(99)); // => 988
   * ```
   */
  getPercentile(p: number): number {
    return percentileOf(timerOf(this), p);
  }

  /**
   * Keeps a histogram of the samples from now on, for `getPercentile()` and for the percentiles in
   * reports. Returns the stopwatch.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('query').enablePercentiles();
   * watch.addDelta(1500);
   * console.log(watch.getPercentile(50)); // => 1500
   * ```
   */
  enablePercentiles(): this {
    usable(this)?.update({ percentiles: true });
    return this;
  }

  /**
   * Makes `printSummary()` and `dumpTimings()` show this stopwatch's shortest and longest samples,
   * which are measured in any case. Returns the stopwatch.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('query').enableMinMax();
   * for (const ns of [100, 300]) watch.addDelta(ns);
   * watch.printSummary();
   * ```
   */
  enableMinMax(): this {
    return show(this, 'minMax', true);
  }

  /**
   * Makes `printSummary()` and `dumpTimings()` show this stopwatch's standard deviation, which is
   * measured in any case. Returns the stopwatch.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('query').enableStdDev();
   * for (const ns of [100, 300]) watch.addDelta(ns);
   * watch.printSummary();
   * ```
   */
  enableStdDev(): this {
    return show(this, 'stdDev', true);
  }

  /**
   * Makes `printSummary()` and `dumpTimings()` show each of this stopwatch's times in a unit that
   * suits it, such as ms. That is the default. Returns the stopwatch.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('query').enableAutoUnits();
   * watch.addDelta(2_500_000);
   * watch.printSummary(); // Shows 2.50 ms.
   * ```
   */
  enableAutoUnits(): this {
    return show(this, 'nanos', false);
  }

  /**
   * Makes `printSummary()` and `dumpTimings()` show this stopwatch's times in nanoseconds. Returns
   * the stopwatch.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('query').disableAutoUnits();
   * watch.addDelta(2_500_000);
   * watch.printSummary(); // Shows nanoseconds, not 2.50 ms.
   * ```
   */
  disableAutoUnits(): this {
    return show(this, 'nanos', true);
  }

  /**
   * Prints one line with the stopwatch's name, total, count and mean, by default to stdout. `dest`
   * may also be `'stderr'`, a path or file URL to append to, a file descriptor, or an object with
   * `write(text)`.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('query');
   * for (const ns of [100, 300]) watch.addDelta(ns);
   * watch.printSummary(); // query = 400 ns total, (2 * 200 ns)
   * watch.printSummary('timings.log');
   * ```
   */
  printSummary(dest?: Destination | null): void {
    const { checkDestination, appendText } = lazy.destination();
    const destination = checkDestination('dest', dest ?? null);
    const timer = usable(this);
    if (timer) appendText(destination, `${lazy.summary().summaryLine(rowOf(timer))}\n`);
  }

  /**
   * Starts and stops this stopwatch 2,000,000 times, and returns the mean cost of a pair in
   * nanoseconds. It must be stopped. The samples stay in it, so call `clear()` afterwards, or use
   * `StopWatch.estimateGeneralStartStopOverhead()`.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('parse');
   * console.log(`${watch.estimateStartStopOverhead()} ns a pair`);
   * watch.clear();
   * ```
   */
  estimateStartStopOverhead(): number {
    const timer = usable(this);
    return timer ? estimateOn(timer) : 0;
  }

  /**
   * Resets this stopwatch's own figures. A sample that is being measured goes on, and the call tree
   * keeps what it has. `StopWatch.clearAll()` resets everything.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('query');
   * watch.addDelta(1500);
   * watch.clear();
   * console.log(watch.getCount()); // => 0
   * ```
   */
  clear(): void {
    const timer = usable(this);
    if (!timer?.id) return;
    native.clearTimer(timer.id);
    timer.lastNs = 0;
  }

  /**
   * Frees the stopwatch and takes its figures out of the row of its name in reports. The call tree
   * keeps what it has. Using it again is the misuse `ERR_TICKWATCH_DESTROYED`. To keep the figures,
   * call `release()` instead.
   *
   * @example
   * ```ts
   * import { StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('warm-up');
   * watch.start().stop();
   * watch.destroy();
   * ```
   */
  destroy(): void {
    const timer = usable(this);
    if (timer) dispose(timer, DESTROYED);
  }

  /**
   * Stops the stopwatch if it is started, and frees it. Its figures stay in reports under its name.
   * Using it again is the misuse `ERR_TICKWATCH_DESTROYED`.
   *
   * Garbage collection frees it too, but only between turns of the event loop. So call this in a
   * synchronous loop that makes millions.
   *
   * @example
   * ```ts
   * import { snapshot, StopWatch } from 'tickwatch';
   *
   * const watch = new StopWatch('request').start();
   * watch.release();
   * console.log(snapshot().timers[0]?.count); // => 1
   * ```
   */
  release(): void {
    release(timerOf(this));
  }

  /**
   * Calls `release()` when the block of a `using` is left. `using` needs Node 24, or a compiler
   * such as TypeScript.
   *
   * @example
   * ```ts
   * import { snapshot, StopWatch } from 'tickwatch';
   *
   * {
   *   using watch = new StopWatch('request').start();
   * }
   * console.log(snapshot().timers[0]?.count); // => 1
   * ```
   */
  [DISPOSE](): void {
    this.release();
  }
}
