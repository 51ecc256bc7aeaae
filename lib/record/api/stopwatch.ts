import {
  badType,
  checkFunction,
  checkNumber,
  checkOptions,
  checkString,
} from '../../base/arguments';
import type { Destination } from '../../report/destination';
import type { Shown } from '../../snapshot/model/types';
import type { Callable } from '../calls/carriers';
import { dispose, ownedBy, release } from '../calls/lifetime';
import { addOperationsTo, checkOperations } from '../calls/operations';
import { elapsed, isStarted, isUsable, pause, resume, start, stop } from '../calls/own-call';
import { addDelta } from '../calls/tracked';
import { run } from '../calls/wrapped';
import { MAX_SAMPLE, native } from '../core/native';
import { checkName, cutName } from '../state/name';
import { checkUntil, type SectionOptions } from '../state/section-options';
import { findShared, getShared } from '../state/shared';
import { DESTROYED, Watch } from '../state/watch';
import { checkWatchOptions, type StopWatchOptions } from '../state/watch-options';
import { DISPOSE } from './dispose-key';
import { summarize } from './dumps';
import { deviation, figuresOf, mean, percentileOf, variation } from './figures';
import { estimateOn } from './overhead';
import { OpenScope, type Scope } from './scope';
import { StopWatchStatics } from './statics';
import { timeUntil } from './time';

/** The `StopWatch` of each shared stopwatch that has been asked for. */
const faces = new WeakMap<Watch, StopWatch>();
/** Hands the constructor a stopwatch that exists. */
let adopted: Watch | undefined;

function faceOf(watch: Watch): StopWatch {
  let face = faces.get(watch);
  if (face) return face;
  adopted = watch;
  faces.set(watch, (face = new StopWatch()));
  return face;
}

/** The state of a stopwatch. Anything else is a bad argument. */
export let watchOf: (stopwatch: unknown) => Watch;

function usable(stopwatch: StopWatch): Watch | undefined {
  const watch = watchOf(stopwatch);
  return isUsable(watch) ? watch : undefined;
}

function show<S extends StopWatch>(stopwatch: S, what: Shown, on: boolean): S {
  usable(stopwatch)?.show(what, on);
  return stopwatch;
}

/** A named stopwatch with running statistics. Times are nanoseconds; an undefined figure is 0. */
export class StopWatch extends StopWatchStatics {
  readonly #watch: Watch;

  static {
    watchOf = (it) => {
      if (typeof it === 'object' && it !== null && #watch in it) return it.#watch;
      throw badType('stopwatch', 'a StopWatch', it);
    };
  }

  /** Makes an independent stopwatch. A missing or empty name becomes the caller's `file:line`. */
  constructor(name?: string | null, options?: StopWatchOptions) {
    super();
    this.#watch =
      adopted ??
      ownedBy(this, new Watch(checkName(name ?? '', new.target), checkWatchOptions(options)));
    adopted = undefined;
  }

  /** This thread's shared stopwatch of that name, made on first use. Sections record into it. */
  static get(this: void, name: string, options?: StopWatchOptions): StopWatch {
    return faceOf(getShared(checkName(name, StopWatch.get), options));
  }

  /** This thread's shared stopwatch of that name, if it exists. */
  static find(this: void, name: string): StopWatch | undefined {
    const watch = findShared(cutName(checkString('name', name)));
    return watch && faceOf(watch);
  }

  /** Starts a sample. */
  start(): this {
    start(watchOf(this));
    return this;
  }

  /** Records the sample, and gives it. */
  stop(): number {
    return stop(watchOf(this));
  }

  /** Stops it if it is started, and says whether it was. */
  stopIfStarted(): boolean {
    const watch = watchOf(this);
    const started = isUsable(watch) && isStarted(watch);
    if (started) stop(watch);
    return started;
  }

  /** Whether it is between `start()` and `stop()`, paused or not. */
  isStarted(): boolean {
    const watch = watchOf(this);
    return isUsable(watch) && isStarted(watch);
  }

  /** Leaves the stretch until `resume()` out of the current sample. */
  pause(): this {
    pause(watchOf(this));
    return this;
  }

  /** Goes on with a paused sample. */
  resume(): this {
    resume(watchOf(this));
    return this;
  }

  /** The time so far if it is running, else the last interval, else 0. */
  elapsedNanos(): number {
    const watch = usable(this);
    return watch ? elapsed(watch) : 0;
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
    const watch = usable(this);
    if (until === undefined)
      return watch ? run(watch, fn as Callable, undefined) : (fn as Callable)();
    return timeUntil(until, watch, fn as Callable);
  }

  /** Opens one call, until the scope ends. Any number may be open. */
  scope(): Scope {
    return new OpenScope(usable(this));
  }

  /** Adds one sample that was measured elsewhere. */
  addDelta(ns: number): void {
    checkNumber('ns', ns, 0, MAX_SAMPLE);
    const watch = usable(this);
    if (watch?.isOn()) addDelta(watch, ns);
  }

  /** Counts work done (rows, bytes, flops). Reports show the rate. */
  addOperations(n: number): void {
    checkOperations(n);
    const watch = usable(this);
    if (watch) addOperationsTo(watch, n);
  }

  /** Its name, as reports show it. */
  getName(): string {
    return (usable(this) ?? watchOf(this)).name;
  }

  /** How many samples are finished. */
  getCount(): number {
    return figuresOf(watchOf(this))('count');
  }

  /** The sum of the samples. */
  getCumulative(): number {
    return figuresOf(watchOf(this))('total');
  }

  /** The mean sample. */
  getAvg(): number {
    return mean(figuresOf(watchOf(this)));
  }

  /** The shortest sample. */
  getMin(): number {
    return figuresOf(watchOf(this))('min');
  }

  /** The longest sample. */
  getMax(): number {
    return figuresOf(watchOf(this))('max');
  }

  /** The sample deviation (n - 1). */
  getStdDev(): number {
    return deviation(figuresOf(watchOf(this)));
  }

  /** The deviation divided by the mean. */
  getCoefOfVariation(): number {
    return variation(figuresOf(watchOf(this)));
  }

  /** The nearest-rank percentile, `p` from 0 to 100, within 1%. It needs percentiles enabled. */
  getPercentile(p: number): number {
    return percentileOf(watchOf(this), p);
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
    summarize(watchOf(this), dest);
  }

  /** The mean nanoseconds of 2,000,000 starts and stops. The samples stay in this stopwatch. */
  estimateStartStopOverhead(): number {
    const watch = usable(this);
    return watch ? estimateOn(watch) : 0;
  }

  /** Empties its figures. A call that is open stays open, and the tree keeps what it has. */
  clear(): void {
    const watch = usable(this);
    if (!watch?.timer) return;
    native.clearTimer(watch.timer);
    watch.lastNs = 0;
  }

  /** Frees it and takes its figures out of the flat listing. It cannot be used again. */
  destroy(): void {
    const watch = usable(this);
    if (watch) dispose(watch, DESTROYED);
  }

  /** Frees it and leaves its figures under its name. If it is running, it is stopped first. */
  release(): void {
    release(watchOf(this));
  }

  /** The same as `release()`, for `using`. */
  [DISPOSE](): void {
    this.release();
  }
}
