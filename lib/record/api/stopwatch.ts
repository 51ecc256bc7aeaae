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

/** A named stopwatch with running statistics. Times are nanoseconds; an undefined figure is 0. */
export class StopWatch extends StopWatchStatics {
  readonly #timer: Timer;

  static {
    timerOf = (it) => {
      if (typeof it === 'object' && it !== null && #timer in it) return it.#timer;
      throw badType('stopwatch', 'a StopWatch', it);
    };
  }

  /** Makes an independent stopwatch. A missing or empty name becomes the caller's `file:line`. */
  constructor(name?: string | null, options?: StopWatchOptions) {
    super();
    this.#timer =
      existing ??
      ownedBy(this, new Timer(checkName(name ?? '', new.target), checkTimerOptions(options)));
    existing = undefined;
  }

  /** This thread's shared stopwatch of that name, made on first use. Sections record into it. */
  static get(this: void, name: string, options?: StopWatchOptions): StopWatch {
    return stopwatchOf(getShared(checkName(name, StopWatch.get), options));
  }

  /** This thread's shared stopwatch of that name, if it exists. */
  static find(this: void, name: string): StopWatch | undefined {
    const timer = findShared(cutName(checkString('name', name)));
    return timer && stopwatchOf(timer);
  }

  /** Starts a sample. */
  start(): this {
    start(timerOf(this));
    return this;
  }

  /** Records the sample, and gives it. */
  stop(): number {
    return stop(timerOf(this));
  }

  /** Stops it if it is started, and says whether it was. */
  stopIfStarted(): boolean {
    const timer = timerOf(this);
    const started = isUsable(timer) && isStarted(timer);
    if (started) stop(timer);
    return started;
  }

  /** Whether it is between `start()` and `stop()`, paused or not. */
  isStarted(): boolean {
    const timer = timerOf(this);
    return isUsable(timer) && isStarted(timer);
  }

  /** Leaves the stretch until `resume()` out of the current sample. */
  pause(): this {
    pause(timerOf(this));
    return this;
  }

  /** Goes on with a paused sample. */
  resume(): this {
    resume(timerOf(this));
    return this;
  }

  /** The time so far if it is running, else the last interval, else 0. */
  elapsedNanos(): number {
    const timer = usable(this);
    return timer ? elapsed(timer) : 0;
  }

  /** Times a function as one call, until it calls `done`. */
  time<T>(fn: (done: () => void) => T, options: { until: 'callback' }): T;
  /** Times a function as one call, until its promise settles if it returns one. */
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

  /** Opens one call, until the scope ends. Any number may be open. */
  scope(): Scope {
    return new OpenScope(usable(this));
  }

  /** Adds one sample that was measured elsewhere. */
  addDelta(ns: number): void {
    checkNumber('ns', ns, 0, MAX_SAMPLE);
    const timer = usable(this);
    if (timer?.isOn()) addDelta(timer, ns);
  }

  /** Counts work done (rows, bytes, flops). Reports show the rate. */
  addOperations(n: number): void {
    checkOperations(n);
    const timer = usable(this);
    if (timer) addOperationsTo(timer, n);
  }

  /** Its name, as reports show it. */
  getName(): string {
    return (usable(this) ?? timerOf(this)).name;
  }

  /** How many samples are finished. */
  getCount(): number {
    return figuresOf(timerOf(this))('count');
  }

  /** The sum of the samples. */
  getCumulative(): number {
    return figuresOf(timerOf(this))('total');
  }

  /** The mean sample. */
  getAvg(): number {
    return mean(figuresOf(timerOf(this)));
  }

  /** The shortest sample. */
  getMin(): number {
    return figuresOf(timerOf(this))('min');
  }

  /** The longest sample. */
  getMax(): number {
    return figuresOf(timerOf(this))('max');
  }

  /** The sample deviation (n - 1). */
  getStdDev(): number {
    return deviation(figuresOf(timerOf(this)));
  }

  /** The deviation divided by the mean. */
  getCoefOfVariation(): number {
    return variation(figuresOf(timerOf(this)));
  }

  /** The nearest-rank percentile, `p` from 0 to 100, within 1%. It needs percentiles enabled. */
  getPercentile(p: number): number {
    return percentileOf(timerOf(this), p);
  }

  /** Keeps a histogram of the samples from now on. */
  enablePercentiles(): this {
    usable(this)?.update({ percentiles: true });
    return this;
  }

  /** Adds min and max to summaries and dumps. They are always measured. */
  enableMinMax(): this {
    return show(this, 'minMax', true);
  }

  /** Adds the deviation to summaries and dumps. It is always measured. */
  enableStdDev(): this {
    return show(this, 'stdDev', true);
  }

  /** Prints each figure in a unit that suits it. */
  enableAutoUnits(): this {
    return show(this, 'nanos', false);
  }

  /** Prints nanoseconds. */
  disableAutoUnits(): this {
    return show(this, 'nanos', true);
  }

  /** Appends its figures on one line, by default to stdout. */
  printSummary(dest?: Destination | null): void {
    const { checkDestination, appendText } = lazy.destination();
    const destination = checkDestination('dest', dest ?? null);
    const timer = usable(this);
    if (timer) appendText(destination, `${lazy.summary().summaryLine(rowOf(timer))}\n`);
  }

  /** The mean nanoseconds of 2,000,000 starts and stops. The samples stay in this stopwatch. */
  estimateStartStopOverhead(): number {
    const timer = usable(this);
    return timer ? estimateOn(timer) : 0;
  }

  /** Empties its figures. A call that is open stays open, and the tree keeps what it has. */
  clear(): void {
    const timer = usable(this);
    if (!timer?.id) return;
    native.clearTimer(timer.id);
    timer.lastNs = 0;
  }

  /** Frees it and takes its figures out of the flat listing. It cannot be used again. */
  destroy(): void {
    const timer = usable(this);
    if (timer) dispose(timer, DESTROYED);
  }

  /** Frees it and leaves its figures under its name. If it is running, it is stopped first. */
  release(): void {
    release(timerOf(this));
  }

  /** The same as `release()`, for `using`. */
  [DISPOSE](): void {
    this.release();
  }
}
