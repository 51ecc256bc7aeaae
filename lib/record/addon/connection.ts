// What a thread can ask of the core, on either back end. Timers, calls and profiles are ids, and 0
// is none.

/** Figures as they cross the boundary: numbers, some of which are places in the strings. */
export type Encoded = [numbers: Float64Array, strings: string[]];

/** A thread's processor time, or its resolution. */
type CpuPair = [totalNs: number, systemNs: number];

export interface Connection {
  /** Opens a flat call from `start()`, of the timer in `ID`, and leaves the call there. */
  start: () => void;
  /** Closes such a call, in `ID`, and leaves its sample in `value`. */
  stop: () => void;
  /**
   * Opens any call from `ID`, `PARENT` and `FLAGS`, and leaves its id in `ID`. If too many are open,
   * the id is 0 and `value` holds the start time. `RUNNING` has its running parent.
   */
  open: () => void;
  /**
   * Closes the call in `ID`, whose kind is in `FLAGS`, and leaves its sample in `value`. If its
   * running time is measured, the call in `RUNNING` becomes current.
   */
  close: () => void;
  /** Adds the sample in `value` to the timer in `ID`, with `PARENT` and `FLAGS`. */
  addDelta: () => void;
  /** Makes the call in `RUNNING` current: its code has the thread. */
  switchTo: () => void;
  /** The same, after a turn of the event loop. */
  startBlock: () => void;

  createTimer(name: string): number;
  configureTimer(
    timer: number,
    percentiles: boolean,
    cpu: boolean,
    tree: number,
    show: number,
    expectedIntervalNs: number,
    groups: readonly string[],
  ): void;
  readTimer(timer: number): Encoded;
  readFigure(timer: number, figure: number): number;
  /** Notes that it has missed some calls. */
  markPartial(timer: number): void;
  clearTimer(timer: number): void;
  /** The timer stays in the core until its calls have closed. */
  disposeTimer(timer: number, keepFigures: boolean): void;

  elapsed(call: number): number;
  /** Ends a call with no sample. `next` is what `RUNNING` is to `close`. */
  discard(call: number, next: number): void;
  pause(call: number, next: number): void;
  resume(call: number, parent: number, runningParent: number): void;
  /** Notes that the code which opened the open calls has given up the thread. */
  noteYield(): void;
  closeUntracked(timer: number, startNs: number, failed: boolean): number;
  /** The open call opened last, within `inside` unless that is 0. Negated if it is a guess. */
  latestCall(inside: number): number;
  addOperations(timer: number, call: number, operations: number): void;
  attach(parent: number, numbers: Float64Array, strings: string[]): void;

  createProfile(maxDepth: number): number;
  readProfile(profile: number): Encoded;
  dropProfile(profile: number): void;

  configure(clock: number, fenced: boolean, maxDepth: number, timeline: number): void;
  /** Whether ranks have an idle time, and a warning that no clear removes, unless it is empty. */
  setRunning(on: boolean, warning: string): void;
  /** Adds a warning to snapshots, once per topic until the next clear. */
  warn(topic: string, message: string): void;
  /** With `isLive`, the calls that threads left open when they ended are not open. */
  readRanks(allThreads: boolean, isLive?: boolean): Encoded;
  clear(allThreads: boolean, groups?: readonly string[]): void;
  setMaxRanks(ranks: number): void;

  describeClock(): Encoded;
  now(): bigint;
  /** The OS clock, also while the manual one is in use. */
  realNow(): number;
  measureStep(): number;
  cpuTime(): CpuPair;
  cpuResolution(): CpuPair;
  /** Whether the runtime tells how long its event loop has waited. */
  hasIdleClock(): boolean;
  useManualClock(on: boolean): void;
  /** False, and no change, if the clock would pass the end of its range. */
  advance(ns: bigint): boolean;
}

/** The addon, or the WebAssembly module in its place. */
export interface Core {
  connect(threadId: number, slots: Float64Array, isNode: boolean): Connection;
  /** Only the addon may know. */
  onFirstThread?: boolean;
}
