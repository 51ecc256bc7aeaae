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

/** Makes an independent stopwatch. A missing or empty name becomes the caller's `file:line`. */
export function SWCreate(name?: string | null): StopWatch {
  return new StopWatch(checkName(name ?? '', SWCreate));
}

/** Makes an independent stopwatch whose summaries and dumps show the deviation. */
export function SWCreateStatistic(name?: string | null): StopWatch {
  return new StopWatch(checkName(name ?? '', SWCreateStatistic)).enableStdDev();
}

/** Starts a sample. */
export function SWStart(sw: StopWatch): void {
  checked(sw).start();
}

/** Records the sample, and gives it. */
export function SWStop(sw: StopWatch): number {
  return checked(sw).stop();
}

/** Stops it if it is started, and says whether it was. */
export function SWStopIfStarted(sw: StopWatch): boolean {
  return checked(sw).stopIfStarted();
}

/** Whether it is between a start and its stop. */
export function SWIsStarted(sw: StopWatch): boolean {
  return checked(sw).isStarted();
}

/** The time so far if it is running, else the last interval, else 0. */
export function SWElapsedNanos(sw: StopWatch): number {
  return checked(sw).elapsedNanos();
}

/** Adds one sample that was measured elsewhere. */
export function SWAddDelta(sw: StopWatch, ns: number): void {
  checked(sw).addDelta(ns);
}

/** Its name. */
export function SWGetName(sw: StopWatch): string {
  return checked(sw).getName();
}

/** How many samples are finished. */
export function SWGetCount(sw: StopWatch): number {
  return checked(sw).getCount();
}

/** The sum of the samples. */
export function SWGetCumulative(sw: StopWatch): number {
  return checked(sw).getCumulative();
}

/** The mean sample. */
export function SWGetAvg(sw: StopWatch): number {
  return checked(sw).getAvg();
}

/** The shortest sample. */
export function SWGetMin(sw: StopWatch): number {
  return checked(sw).getMin();
}

/** The longest sample. */
export function SWGetMax(sw: StopWatch): number {
  return checked(sw).getMax();
}

/** The sample deviation (n - 1). */
export function SWGetStdDev(sw: StopWatch): number {
  return checked(sw).getStdDev();
}

/** The deviation divided by the mean. */
export function SWGetCoefOfVariation(sw: StopWatch): number {
  return checked(sw).getCoefOfVariation();
}

/** Adds min and max to summaries and dumps. */
export function SWEnableMinMax(sw: StopWatch): StopWatch {
  return checked(sw).enableMinMax();
}

/** Adds the deviation to summaries and dumps. */
export function SWEnableStdDev(sw: StopWatch): StopWatch {
  return checked(sw).enableStdDev();
}

/** Prints each figure in a unit that suits it. */
export function SWEnableAutoUnits(sw: StopWatch): StopWatch {
  return checked(sw).enableAutoUnits();
}

/** Prints nanoseconds. */
export function SWDisableAutoUnits(sw: StopWatch): StopWatch {
  return checked(sw).disableAutoUnits();
}

/** Prints its figures on one line. */
export function SWPrintSummary(sw: StopWatch): void {
  checked(sw).printSummary();
}

/** The mean nanoseconds of 2,000,000 starts and stops, whose samples stay in the stopwatch. */
export function SWEstimateStartStopOverheadOfSW(sw: StopWatch): number {
  return checked(sw).estimateStartStopOverhead();
}

/** Empties its figures. */
export function SWClear(sw: StopWatch): void {
  checked(sw).clear();
}

/** Frees it and takes its figures out of the flat listing. */
export function SWDestroy(sw: StopWatch): void {
  checked(sw).destroy();
}

/** Appends its figures on one line to a destination. Null is stdout. */
export function SWFPrintSummary(dest: Destination | null, sw: StopWatch): void {
  checked(sw).printSummary(dest);
}

/** Prints the table, or the tree under nested timing. */
export function SWDumpTimings(msg?: string | null): void {
  StopWatch.dumpTimings(msg);
}

/** Appends the table, or the tree under nested timing, to a destination. Null is stdout. */
export function SWFDumpTimings(dest: Destination | null, msg?: string | null): void {
  StopWatch.dumpTimings(dest, msg);
}

/** Empties every stopwatch and the tree, and restarts the wall time. */
export function SWClearAll(options?: ClearOptions): void {
  StopWatch.clearAll(options);
}

/** The time, on the base of `process.hrtime.bigint()`. */
export function SWCurrentTimeNanos(): bigint {
  return StopWatch.currentTimeNanos();
}

/** The smallest step seen by spinning on the clock. */
export function SWDetermineNanosecondGranularity(): number {
  return StopWatch.determineNanosecondGranularity();
}

/** The mean nanoseconds of 2,000,000 starts and stops, on a stopwatch that leaves no row. */
export function SWEstimateStartStopOverhead(): number {
  return StopWatch.estimateGeneralStartStopOverhead();
}

/** Under nested timing, a stopwatch started while another runs is its child. */
export function SWSetNestedTiming(on: boolean | 0 | 1): void {
  StopWatch.setNestedTiming(on);
}

/** Has dumps add each total divided by this. 0 turns it off. */
export function SWSetDumpNormalizationFactor(factor: number): void {
  StopWatch.setDumpNormalizationFactor(factor);
}

/** Whether new stopwatches print in a unit that suits each figure, or in nanoseconds. */
export function SWSetDefaultAutoUnits(on: boolean | 0 | 1): void {
  StopWatch.setDefaultAutoUnits(on);
}

/** How many threads get a rank of their own. Further ones share one rank. */
export function SWSetMaxNumThreadsToTrack(n: number): void {
  StopWatch.setMaxNumThreadsToTrack(n);
}

/** Blocks this thread. */
export function SWSleepMillis(ms: number): void {
  StopWatch.sleepMillis(ms);
}

/** A time in the unit that suits it: `ns.`, `us.`, `ms.` or `sec.`. */
export function SWConvertNanosToUIFriendly(ns: number): FriendlyTime {
  return lazy.units().convertNanosToUIFriendly(checkNumber('ns', ns, -Infinity, Infinity));
}
