import type { Shown } from '../../snapshot/model/types';
import type { Call } from '../calls/call';
import { LEAF, NESTED, OUTSIDE_TREE, WITH_CPU, WITH_RUNNING } from '../addon/flags';
import { native, SHOWN } from '../addon/native';
import { noteRecording } from '../addon/unread-threads';
import { askForCpuTime } from '../addon/wasm-limits';
import { mode, records, settings } from '../settings/settings';
import type { StopWatchOptions } from './options';

// The phases of a timer, as `start()`, `stop()` and the like change them.
export const STOPPED = 0;
export const STARTED = 1;
export const PAUSED = 2;
/** Started while it did not record. */
export const MUTED = 3;
export const RELEASED = 4;
export const DESTROYED = 5;

/** `TreeMode` in the core. */
const TREE_MODES = { merge: 0, leaf: 0, none: 0, each: 1, hidden: 2, function: 3 };

/** What new timers start with, besides the settings. */
export const defaults = { autoUnits: true };

/** What a `StopWatch` or a section records into. The core's timer of the same id has the figures. */
export class Timer {
  phase = STOPPED;
  /** The `mode.version` for which `on` and `flags` hold. */
  modeVersion = -1;
  on = false;
  /** The flags that its options and the settings give each of its calls. */
  flags = 0;
  /** Its id in the core, where it is made when it first records. */
  id = 0;
  /** From `start()` to `stop()`: the id of that call, and the call too if it needs one. */
  callId = 0;
  call: Call | undefined = undefined;
  lastNs = 0;
  /** `hidden` leaves no row, and `function` is for automatic timing. */
  tree: keyof typeof TREE_MODES;
  percentiles: boolean;
  /** Whether it ignores the `only` and `level` settings. */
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

  /** Whether it records at present. If so, it has an id. */
  isOn(): boolean {
    return this.modeVersion === mode.version ? this.on : this.#refresh();
  }

  /** Whether the settings let it record, without making it in the core. */
  isWanted(): boolean {
    return this.exempt ? settings.enabled : records(this.name, this.options.level ?? 0);
  }

  isGone(): boolean {
    return this.phase >= RELEASED;
  }

  /** Makes it in the core, if that is not done yet. */
  createInCore(): void {
    if (this.id !== 0) return;
    noteRecording();
    this.id = native.createTimer(this.name);
    this.#send();
  }

  /** Takes on checked options, and keeps those that they leave out. */
  update(options: Readonly<StopWatchOptions>): void {
    this.options = { ...this.options, ...options };
    this.tree = options.tree ?? this.tree;
    this.percentiles = options.percentiles ?? this.percentiles;
    this.modeVersion = -1;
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
    if (this.on) this.createInCore();
    const nested = settings.nested ? NESTED : 0;
    this.flags = this.tree === 'none' ? OUTSIDE_TREE : nested | (this.tree === 'leaf' ? LEAF : 0);
    if (mode.running) this.flags |= WITH_RUNNING;
    if (this.options.cpu ?? this.#cpu) this.flags |= WITH_CPU;
    this.modeVersion = mode.version;
    return this.on;
  }

  #send(): void {
    if (this.id === 0) return;
    const { cpu = this.#cpu, expectedIntervalNs = 0, groups = [] } = this.options;
    if (cpu) askForCpuTime();
    native.configureTimer(
      this.id,
      this.percentiles,
      cpu,
      TREE_MODES[this.tree],
      this.#show,
      expectedIntervalNs,
      typeof groups === 'string' ? [groups] : groups,
    );
  }
}
