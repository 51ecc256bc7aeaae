// The methods of `StopWatch` as plain functions, which take the stopwatch first.
import { checkNumber } from '../../base/arguments';
import type { Destination } from '../../report/destination';
import type { FriendlyTime } from '../../report/units';
import { lazy } from '../lazy';
import { checkName } from '../timers/name';
import type { ClearOptions } from './snapshot';
import { StopWatch, timerOf } from './stopwatch';

function checked(sw: StopWatch): StopWatch {
  timerOf(sw);
  return sw;
}

/**
 * Makes a stopwatch with figures of its own, as `new StopWatch(name)` does. A missing or empty name
 * becomes the caller's `file:line`.
 *
 * The functions that start with `SW` are the methods of `StopWatch` as plain functions.
 *
 * @example
 * ```ts
 * import { SWCreate, SWStart, SWStop } from 'tickwatch';
 *
 * const sw = SWCreate('parse');
 * SWStart(sw);
 * JSON.parse('[1, 2, 3]');
 * SWStop(sw);
 * ```
 */
export function SWCreate(name?: string | null): StopWatch {
  return new StopWatch(checkName(name ?? '', SWCreate));
}

/**
 * Makes a stopwatch as `SWCreate` does, and has `SWPrintSummary` and `SWDumpTimings` show its
 * standard deviation.
 *
 * @example
 * ```ts
 * import { SWAddDelta, SWCreateStatistic, SWPrintSummary } from 'tickwatch';
 *
 * const sw = SWCreateStatistic('query');
 * for (const ns of [100, 300]) SWAddDelta(sw, ns);
 * SWPrintSummary(sw);
 * ```
 */
export function SWCreateStatistic(name?: string | null): StopWatch {
  return new StopWatch(checkName(name ?? '', SWCreateStatistic)).enableStdDev();
}

/**
 * Starts measuring one duration, as `sw.start()` does. If the stopwatch is started already, that is
 * the misuse `ERR_TICKWATCH_ALREADY_STARTED`, which throws by default.
 *
 * @example
 * ```ts
 * import { SWCreate, SWStart, SWStop } from 'tickwatch';
 *
 * const sw = SWCreate('parse');
 * SWStart(sw);
 * JSON.parse('[1, 2, 3]');
 * SWStop(sw);
 * ```
 */
export function SWStart(sw: StopWatch): void {
  checked(sw).start();
}

/**
 * Records the time since `SWStart` as one sample and returns it in nanoseconds, as `sw.stop()`
 * does. If the stopwatch is not started, that is the misuse `ERR_TICKWATCH_NOT_STARTED`, which
 * throws by default.
 *
 * @example
 * ```ts
 * import { SWCreate, SWStart, SWStop } from 'tickwatch';
 *
 * const sw = SWCreate('parse');
 * SWStart(sw);
 * console.log(`took ${SWStop(sw)} ns`);
 * ```
 */
export function SWStop(sw: StopWatch): number {
  return checked(sw).stop();
}

/**
 * Stops the stopwatch if it is started, and returns whether it was, as `sw.stopIfStarted()` does. A
 * paused one counts as started.
 *
 * @example
 * ```ts
 * import { SWCreate, SWStopIfStarted } from 'tickwatch';
 *
 * console.log(SWStopIfStarted(SWCreate('parse'))); // => false
 * ```
 */
export function SWStopIfStarted(sw: StopWatch): boolean {
  return checked(sw).stopIfStarted();
}

/**
 * Returns whether the stopwatch is between a start and its stop, paused or not, as `sw.isStarted()`
 * does.
 *
 * @example
 * ```ts
 * import { SWCreate, SWIsStarted } from 'tickwatch';
 *
 * console.log(SWIsStarted(SWCreate('parse'))); // => false
 * ```
 */
export function SWIsStarted(sw: StopWatch): boolean {
  return checked(sw).isStarted();
}

/**
 * Returns the nanoseconds measured so far without stopping, as `sw.elapsedNanos()` does. On a
 * stopped stopwatch it returns what the last stop did, or 0 if there has been none since it was
 * made or cleared.
 *
 * @example
 * ```ts
 * import { SWCreate, SWElapsedNanos, SWStart, SWStop } from 'tickwatch';
 *
 * const sw = SWCreate('search');
 * SWStart(sw);
 * while (SWElapsedNanos(sw) < 1e6) Math.random(); // Works for 1 ms.
 * SWStop(sw);
 * ```
 */
export function SWElapsedNanos(sw: StopWatch): number {
  return checked(sw).elapsedNanos();
}

/**
 * Adds a duration that was measured elsewhere as one sample, as `sw.addDelta(ns)` does. `ns` is in
 * nanoseconds, from 0 to 1e100, and its fraction is kept.
 *
 * @example
 * ```ts
 * import { SWAddDelta, SWCreate, SWGetCumulative } from 'tickwatch';
 *
 * const sw = SWCreate('query');
 * SWAddDelta(sw, 1500);
 * console.log(SWGetCumulative(sw)); // => 1500
 * ```
 */
export function SWAddDelta(sw: StopWatch, ns: number): void {
  checked(sw).addDelta(ns);
}

/**
 * Returns the stopwatch's name, as `sw.getName()` does.
 *
 * @example
 * ```ts
 * import { SWCreate, SWGetName } from 'tickwatch';
 *
 * console.log(SWGetName(SWCreate('parse'))); // => parse
 * ```
 */
export function SWGetName(sw: StopWatch): string {
  return checked(sw).getName();
}

/**
 * Returns how many finished durations the stopwatch has recorded, as `sw.getCount()` does.
 *
 * @example
 * ```ts
 * import { SWAddDelta, SWCreate, SWGetCount } from 'tickwatch';
 *
 * const sw = SWCreate('query');
 * for (const ns of [100, 200, 300]) SWAddDelta(sw, ns);
 * console.log(SWGetCount(sw)); // => 3
 * ```
 */
export function SWGetCount(sw: StopWatch): number {
  return checked(sw).getCount();
}

/**
 * Returns the sum of the finished durations in nanoseconds, as `sw.getCumulative()` does.
 *
 * @example
 * ```ts
 * import { SWAddDelta, SWCreate, SWGetCumulative } from 'tickwatch';
 *
 * const sw = SWCreate('query');
 * for (const ns of [100, 200, 300]) SWAddDelta(sw, ns);
 * console.log(SWGetCumulative(sw)); // => 600
 * ```
 */
export function SWGetCumulative(sw: StopWatch): number {
  return checked(sw).getCumulative();
}

/**
 * Returns the mean duration in nanoseconds, or 0 if there are none, as `sw.getAvg()` does.
 *
 * @example
 * ```ts
 * import { SWAddDelta, SWCreate, SWGetAvg } from 'tickwatch';
 *
 * const sw = SWCreate('query');
 * for (const ns of [100, 200, 300]) SWAddDelta(sw, ns);
 * console.log(SWGetAvg(sw)); // => 200
 * ```
 */
export function SWGetAvg(sw: StopWatch): number {
  return checked(sw).getAvg();
}

/**
 * Returns the shortest duration in nanoseconds, or 0 if there are none, as `sw.getMin()` does.
 *
 * @example
 * ```ts
 * import { SWAddDelta, SWCreate, SWGetMin } from 'tickwatch';
 *
 * const sw = SWCreate('query');
 * for (const ns of [100, 200, 300]) SWAddDelta(sw, ns);
 * console.log(SWGetMin(sw)); // => 100
 * ```
 */
export function SWGetMin(sw: StopWatch): number {
  return checked(sw).getMin();
}

/**
 * Returns the longest duration in nanoseconds, or 0 if there are none, as `sw.getMax()` does.
 *
 * @example
 * ```ts
 * import { SWAddDelta, SWCreate, SWGetMax } from 'tickwatch';
 *
 * const sw = SWCreate('query');
 * for (const ns of [100, 200, 300]) SWAddDelta(sw, ns);
 * console.log(SWGetMax(sw)); // => 300
 * ```
 */
export function SWGetMax(sw: StopWatch): number {
  return checked(sw).getMax();
}

/**
 * Returns the sample standard deviation (with n - 1) of the durations in nanoseconds, or 0 if there
 * are fewer than two, as `sw.getStdDev()` does.
 *
 * @example
 * ```ts
 * import { SWAddDelta, SWCreate, SWGetStdDev } from 'tickwatch';
 *
 * const sw = SWCreate('query');
 * for (const ns of [100, 200, 300]) SWAddDelta(sw, ns);
 * console.log(SWGetStdDev(sw)); // => 100
 * ```
 */
export function SWGetStdDev(sw: StopWatch): number {
  return checked(sw).getStdDev();
}

/**
 * Returns the standard deviation divided by the mean, or 0 if the mean is 0, as
 * `sw.getCoefOfVariation()` does.
 *
 * @example
 * ```ts
 * import { SWAddDelta, SWCreate, SWGetCoefOfVariation } from 'tickwatch';
 *
 * const sw = SWCreate('query');
 * for (const ns of [100, 200, 300]) SWAddDelta(sw, ns);
 * console.log(SWGetCoefOfVariation(sw)); // => 0.5
 * ```
 */
export function SWGetCoefOfVariation(sw: StopWatch): number {
  return checked(sw).getCoefOfVariation();
}

/**
 * Makes `SWPrintSummary` and `SWDumpTimings` show the stopwatch's shortest and longest durations,
 * which are measured in any case. Returns the stopwatch, as `sw.enableMinMax()` does.
 *
 * @example
 * ```ts
 * import { SWAddDelta, SWCreate, SWEnableMinMax, SWPrintSummary } from 'tickwatch';
 *
 * const sw = SWEnableMinMax(SWCreate('query'));
 * for (const ns of [100, 300]) SWAddDelta(sw, ns);
 * SWPrintSummary(sw);
 * ```
 */
export function SWEnableMinMax(sw: StopWatch): StopWatch {
  return checked(sw).enableMinMax();
}

/**
 * Makes `SWPrintSummary` and `SWDumpTimings` show the stopwatch's standard deviation, which is
 * measured in any case. Returns the stopwatch, as `sw.enableStdDev()` does.
 *
 * @example
 * ```ts
 * import { SWAddDelta, SWCreate, SWEnableStdDev, SWPrintSummary } from 'tickwatch';
 *
 * const sw = SWEnableStdDev(SWCreate('query'));
 * for (const ns of [100, 300]) SWAddDelta(sw, ns);
 * SWPrintSummary(sw);
 * ```
 */
export function SWEnableStdDev(sw: StopWatch): StopWatch {
  return checked(sw).enableStdDev();
}

/**
 * Makes `SWPrintSummary` and `SWDumpTimings` show each of the stopwatch's times in a unit that
 * suits it, which is the default. Returns the stopwatch, as `sw.enableAutoUnits()` does.
 *
 * @example
 * ```ts
 * import { SWAddDelta, SWCreate, SWEnableAutoUnits, SWPrintSummary } from 'tickwatch';
 *
 * const sw = SWEnableAutoUnits(SWCreate('query'));
 * SWAddDelta(sw, 2_500_000);
 * SWPrintSummary(sw); // Shows 2.50 ms.
 * ```
 */
export function SWEnableAutoUnits(sw: StopWatch): StopWatch {
  return checked(sw).enableAutoUnits();
}

/**
 * Makes `SWPrintSummary` and `SWDumpTimings` show the stopwatch's times in nanoseconds. Returns the
 * stopwatch, as `sw.disableAutoUnits()` does.
 *
 * @example
 * ```ts
 * import { SWAddDelta, SWCreate, SWDisableAutoUnits, SWPrintSummary } from 'tickwatch';
 *
 * const sw = SWDisableAutoUnits(SWCreate('query'));
 * SWAddDelta(sw, 2_500_000);
 * SWPrintSummary(sw); // Shows nanoseconds, not 2.50 ms.
 * ```
 */
export function SWDisableAutoUnits(sw: StopWatch): StopWatch {
  return checked(sw).disableAutoUnits();
}

/**
 * Prints one line to stdout with the stopwatch's name, total, count and mean, as
 * `sw.printSummary()` does.
 *
 * @example
 * ```ts
 * import { SWAddDelta, SWCreate, SWPrintSummary } from 'tickwatch';
 *
 * const sw = SWCreate('query');
 * for (const ns of [100, 300]) SWAddDelta(sw, ns);
 * SWPrintSummary(sw); // query = 400 ns total, (2 * 200 ns)
 * ```
 */
export function SWPrintSummary(sw: StopWatch): void {
  checked(sw).printSummary();
}

/**
 * Starts and stops the stopwatch 2,000,000 times and returns the mean cost of a pair in
 * nanoseconds, as `sw.estimateStartStopOverhead()` does. Those durations stay in its figures.
 *
 * @example
 * ```ts
 * import { SWClear, SWCreate, SWEstimateStartStopOverheadOfSW } from 'tickwatch';
 *
 * const sw = SWCreate('parse');
 * console.log(`${SWEstimateStartStopOverheadOfSW(sw)} ns a pair`);
 * SWClear(sw);
 * ```
 */
export function SWEstimateStartStopOverheadOfSW(sw: StopWatch): number {
  return checked(sw).estimateStartStopOverhead();
}

/**
 * Resets the stopwatch's own figures, as `sw.clear()` does. The call tree keeps what it has.
 *
 * @example
 * ```ts
 * import { SWAddDelta, SWClear, SWCreate, SWGetCount } from 'tickwatch';
 *
 * const sw = SWCreate('query');
 * SWAddDelta(sw, 1500);
 * SWClear(sw);
 * console.log(SWGetCount(sw)); // => 0
 * ```
 */
export function SWClear(sw: StopWatch): void {
  checked(sw).clear();
}

/**
 * Frees the stopwatch and takes its figures out of the row of its name in reports, as
 * `sw.destroy()` does. The call tree keeps what it has. The stopwatch cannot be used again.
 *
 * @example
 * ```ts
 * import { SWCreate, SWDestroy } from 'tickwatch';
 *
 * const sw = SWCreate('warm-up');
 * SWDestroy(sw);
 * ```
 */
export function SWDestroy(sw: StopWatch): void {
  checked(sw).destroy();
}

/**
 * Writes one line to `dest` with the stopwatch's name, total, count and mean, as
 * `sw.printSummary(dest)` does. A file is appended to, and `null` is stdout.
 *
 * @example
 * ```ts
 * import { SWAddDelta, SWCreate, SWFPrintSummary } from 'tickwatch';
 *
 * const sw = SWCreate('query');
 * SWAddDelta(sw, 1500);
 * SWFPrintSummary('timings.log', sw);
 * ```
 */
export function SWFPrintSummary(dest: Destination | null, sw: StopWatch): void {
  checked(sw).printSummary(dest);
}

/**
 * Prints the figures of all stopwatches to stdout with `msg` in the heading, as
 * `StopWatch.dumpTimings(msg)` does. It prints a table, or the call tree if the `nested` setting is
 * on.
 *
 * @example
 * ```ts
 * import { SWAddDelta, SWCreate, SWDumpTimings } from 'tickwatch';
 *
 * SWAddDelta(SWCreate('query'), 1500);
 * SWDumpTimings('after loading');
 * ```
 */
export function SWDumpTimings(msg?: string | null): void {
  StopWatch.dumpTimings(msg);
}

/**
 * Writes what `SWDumpTimings` prints to `dest`, as `StopWatch.dumpTimings(dest, msg)` does: the
 * figures of all stopwatches. A file is appended to, and `null` is stdout.
 *
 * @example
 * ```ts
 * import { SWAddDelta, SWCreate, SWFDumpTimings } from 'tickwatch';
 *
 * SWAddDelta(SWCreate('query'), 1500);
 * SWFDumpTimings('timings.log', 'after loading');
 * ```
 */
export function SWFDumpTimings(dest: Destination | null, msg?: string | null): void {
  StopWatch.dumpTimings(dest, msg);
}

/**
 * Resets the figures of every stopwatch and the call tree, and restarts the wall time that reports
 * give shares of, as `StopWatch.clearAll(options)` does. The options narrow it to some groups, or
 * choose the threads.
 *
 * @example
 * ```ts
 * import { SWAddDelta, SWClearAll, SWCreate, SWGetCount } from 'tickwatch';
 *
 * const sw = SWCreate('query');
 * SWAddDelta(sw, 1500);
 * SWClearAll();
 * console.log(SWGetCount(sw)); // => 0
 * ```
 */
export function SWClearAll(options?: ClearOptions): void {
  StopWatch.clearAll(options);
}

/**
 * Reads the clock that stopwatches use, in nanoseconds, as `StopWatch.currentTimeNanos()` does. The
 * reading has the same origin as `process.hrtime.bigint()`.
 *
 * @example
 * ```ts
 * import { SWCurrentTimeNanos } from 'tickwatch';
 *
 * const before = SWCurrentTimeNanos();
 * JSON.parse('[1, 2, 3]');
 * console.log(`took ${SWCurrentTimeNanos() - before} ns`);
 * ```
 */
export function SWCurrentTimeNanos(): bigint {
  return StopWatch.currentTimeNanos();
}

/**
 * Reads the clock in a tight loop and returns the smallest step that it sees, in nanoseconds, as
 * `StopWatch.determineNanosecondGranularity()` does.
 *
 * @example
 * ```ts
 * import { SWDetermineNanosecondGranularity } from 'tickwatch';
 *
 * console.log(`the clock steps by ${SWDetermineNanosecondGranularity()} ns`);
 * ```
 */
export function SWDetermineNanosecondGranularity(): number {
  return StopWatch.determineNanosecondGranularity();
}

/**
 * Returns what one start and stop cost in nanoseconds, as
 * `StopWatch.estimateGeneralStartStopOverhead()` does. It is the mean of 2,000,000 pairs, on a
 * stopwatch that no report shows.
 *
 * @example
 * ```ts
 * import { SWEstimateStartStopOverhead } from 'tickwatch';
 *
 * console.log(`${SWEstimateStartStopOverhead()} ns a pair`);
 * ```
 */
export function SWEstimateStartStopOverhead(): number {
  return StopWatch.estimateGeneralStartStopOverhead();
}

/**
 * Switches the call tree on or off, as `configure({ nested })` does. While it is on, a stopwatch
 * that starts while another is running is recorded as its child. It is off by default.
 *
 * @example
 * ```ts
 * import { configure, SWSetNestedTiming } from 'tickwatch';
 *
 * SWSetNestedTiming(true);
 * console.log(configure().nested); // => true
 * ```
 */
export function SWSetNestedTiming(on: boolean | 0 | 1): void {
  StopWatch.setNestedTiming(on);
}

/**
 * Adds a column to `SWDumpTimings` with each total divided by `factor`, as
 * `StopWatch.setDumpNormalizationFactor(factor)` does. 0, the default, leaves the column out.
 *
 * @example
 * ```ts
 * import { SWAddDelta, SWCreate, SWDumpTimings, SWSetDumpNormalizationFactor } from 'tickwatch';
 *
 * SWAddDelta(SWCreate('all 50 steps'), 1500);
 * SWSetDumpNormalizationFactor(50);
 * SWDumpTimings(); // Has the column total/50.
 * ```
 */
export function SWSetDumpNormalizationFactor(factor: number): void {
  StopWatch.setDumpNormalizationFactor(factor);
}

/**
 * Sets whether stopwatches made from now on print each time in a unit that suits it (true, the
 * default) or in nanoseconds (false), as `StopWatch.setDefaultAutoUnits(on)` does.
 *
 * @example
 * ```ts
 * import { SWCreate, SWPrintSummary, SWSetDefaultAutoUnits } from 'tickwatch';
 *
 * SWSetDefaultAutoUnits(false);
 * SWPrintSummary(SWCreate('query')); // Shows nanoseconds.
 * ```
 */
export function SWSetDefaultAutoUnits(on: boolean | 0 | 1): void {
  StopWatch.setDefaultAutoUnits(on);
}

/**
 * Sets how many threads of this process get figures of their own, by default 32, as
 * `StopWatch.setMaxNumThreadsToTrack(n)` does. Later threads are summed under `other threads`.
 *
 * @example
 * ```ts
 * import { SWSetMaxNumThreadsToTrack } from 'tickwatch';
 *
 * SWSetMaxNumThreadsToTrack(64); // Before the workers start.
 * ```
 */
export function SWSetMaxNumThreadsToTrack(n: number): void {
  StopWatch.setMaxNumThreadsToTrack(n);
}

/**
 * Blocks this thread, and so its event loop, for at least `ms` milliseconds, as
 * `StopWatch.sleepMillis(ms)` does.
 *
 * @example
 * ```ts
 * import { SWSleepMillis } from 'tickwatch';
 *
 * SWSleepMillis(5);
 * ```
 */
export function SWSleepMillis(ms: number): void {
  StopWatch.sleepMillis(ms);
}

/**
 * Converts nanoseconds to the largest of `ns.`, `us.`, `ms.` and `sec.` in which the time is at
 * least 1. The value is not rounded.
 *
 * @example
 * ```ts
 * import { SWConvertNanosToUIFriendly } from 'tickwatch';
 *
 * console.log(SWConvertNanosToUIFriendly(2_500_000)); // => { value: 2.5, units: 'ms.' }
 * ```
 */
export function SWConvertNanosToUIFriendly(ns: number): FriendlyTime {
  return lazy.units().convertNanosToUIFriendly(checkNumber('ns', ns, -Infinity, Infinity));
}
