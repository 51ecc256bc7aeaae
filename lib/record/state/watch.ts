import type { Shown } from '../../snapshot/model/types';
import type { Span } from '../calls/span';
import { native, SHOWN } from '../core/native';
import { mode, records, settings } from './settings';
import type { StopWatchOptions } from './watch-options';

// What `start()` and `stop()` have made of a stopwatch.
export const STOPPED = 0;
/** Running, with no span. */
export const RUNNING = 1;
/** Running, with a span. */
export const TRACKED = 2;
/** Started while it did not record. */
export const MUTED = 3;
export const PAUSED = 4;
export const RELEASED = 5;
export const DESTROYED = 6;

/** `TreeMode` in the core. */
const TREE_MODES = { merge: 0, leaf: 0, none: 0, each: 1, hidden: 2 };

/** What new stopwatches start with, besides the settings. */
export const defaults = { autoUnits: true };

/** The state behind a `StopWatch`, and all there is of one that only sections use. */
export class Watch {
  phase = STOPPED;
  /** The `mode.epoch` for which `on` holds. */
  epoch = -1;
  on = false;
  /** Its timer in the core, made when it first records. */
  timer = 0;
  ownCall = 0;
  /** The span of its own call; once that has closed, one that can be used again. */
  span: Span | undefined = undefined;
  /** A span of one of its calls around a function, to which nothing leads any more. */
  spare: Span | undefined = undefined;
  lastNs = 0;
  /** `hidden` leaves no row. */
  tree: keyof typeof TREE_MODES;
  percentiles: boolean;
  /** Whether `only` and `level` pass it whatever they say. */
  exempt = false;
  readonly #cpu = settings.cpu;
  #show = defaults.autoUnits ? 0 : 1 << SHOWN.indexOf('nanos');

  constructor(
    readonly name: string,
    public options: Readonly<StopWatchOptions>,
  ) {
    this.tree = options.tree ?? 'merge';
    this.percentiles = options.percentiles ?? settings.percentiles;
  }

  /** Whether it records at present. If so, it has a timer. */
  isOn(): boolean {
    return this.epoch === mode.epoch ? this.on : this.#refresh();
  }

  /** Whether the settings let it record, without making a timer. */
  isWanted(): boolean {
    return this.exempt ? settings.enabled : records(this.name, this.options.level ?? 0);
  }

  isGone(): boolean {
    return this.phase >= RELEASED;
  }

  /** Makes its timer, if it has none. */
  prepare(): void {
    if (this.timer !== 0) return;
    this.timer = native.createTimer(this.name);
    this.#send();
  }

  /** Takes on checked options, and keeps those that they leave out. */
  update(options: Readonly<StopWatchOptions>): void {
    this.options = { ...this.options, ...options };
    this.tree = options.tree ?? this.tree;
    this.percentiles = options.percentiles ?? this.percentiles;
    this.epoch = -1;
    this.#send();
  }

  /** What it asks summaries and dumps to add. */
  shown(): Shown[] {
    return SHOWN.filter((_, bit) => this.#show & (1 << bit));
  }

  show(what: Shown, on: boolean): void {
    const bit = 1 << SHOWN.indexOf(what);
    this.#show = on ? this.#show | bit : this.#show & ~bit;
    this.#send();
  }

  #refresh(): boolean {
    this.on = !this.isGone() && this.isWanted();
    if (this.on) this.prepare();
    this.epoch = mode.epoch;
    return this.on;
  }

  #send(): void {
    if (this.timer === 0) return;
    const { cpu = this.#cpu, expectedIntervalNs = 0, groups = [] } = this.options;
    native.configureTimer(
      this.timer,
      this.percentiles,
      cpu,
      TREE_MODES[this.tree],
      this.#show,
      expectedIntervalNs,
      typeof groups === 'string' ? [groups] : groups,
    );
  }
}
