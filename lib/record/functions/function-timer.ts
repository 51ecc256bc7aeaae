// The timer of one function, and the rule by which a function stops being timed.
import { FIGURES, native } from '../addon/native';
import { mode } from '../settings/settings';
import { cutName } from '../timers/name';
import { NO_OPTIONS } from '../timers/options';
import { Timer } from '../timers/timer';
import { asOwnCode } from './own-code';

/** A function is judged after every so many calls. Each step of a generator counts as one. */
const CALLS_IN_A_ROUND = 1000;
/** Timing this many calls takes some tens of milliseconds, so a small program is timed in full. */
const FREE_CALLS = 100_000;
/** It is too short if its calls take less than this on average. */
const SHORT_NS = 10_000;
/** It is too frequent if a round takes less than this. */
const FREQUENT_NS = 1e9;
/** Watching a promise costs some microseconds, which fall inside the call's own time. */
const SHORT_WITH_PROMISE_NS = 50_000;

let callsInThread = 0;

export class FunctionTimer extends Timer {
  isStopped = false;
  /** Whether some calls went on after the function had returned. Those may overlap. */
  outlasts = false;
  /** Set where a stack overflow has left no room to do more. */
  hasMissedCall = false;
  private callsInRound = 0;
  private roundStartNs = Number(native.now());
  private timeAtRoundStartNs = 0;
  /**
   * How far its time is above the limit for its calls so far. One slow call, or a pause of the
   * garbage collector, thus keeps a short function timed only until its calls have used that up.
   */
  private spareNs = 0;

  constructor(name: string) {
    super(name, NO_OPTIONS);
    this.tree = 'function';
  }

  /** As `isOn`. */
  isRecording(): boolean {
    return this.modeVersion === mode.version ? this.on : asOwnCode(() => this.isOn());
  }

  /** Counts a call or a step that has ended. */
  count(): void {
    callsInThread++;
    if (++this.callsInRound === CALLS_IN_A_ROUND || this.hasMissedCall === true) this.endRound();
  }

  /** Notes that a call has had its promise watched. */
  countPromise(): void {
    this.spareNs -= SHORT_WITH_PROMISE_NS - SHORT_NS;
  }

  private endRound(): void {
    const nowNs = Number(native.now());
    // Busy time counts recursion once.
    const busyNs = native.readBusy(this.id);
    const totalNs = this.outlasts ? native.readFigure(this.id, FIGURES.total) : 0;
    const timeNs = busyNs > totalNs ? busyNs : totalNs;
    // If the time has fallen, the figures were cleared.
    if (timeNs >= this.timeAtRoundStartNs)
      this.spareNs += timeNs - this.timeAtRoundStartNs - this.callsInRound * SHORT_NS;
    const isFrequent =
      this.callsInRound === CALLS_IN_A_ROUND && nowNs - this.roundStartNs < FREQUENT_NS;
    if (this.spareNs < 0 && isFrequent && callsInThread >= FREE_CALLS) this.isStopped = true;
    if (this.isStopped || this.hasMissedCall) native.markPartial(this.id);
    if (this.spareNs < 0) this.spareNs = 0;
    this.hasMissedCall = false;
    this.callsInRound = 0;
    this.roundStartNs = nowNs;
    this.timeAtRoundStartNs = timeNs;
  }
}

/** By name, since a file can be loaded more than once. */
const timers = Object.create(null) as Partial<Record<string, FunctionTimer>>;

/** The timer of a function, made on first use. The program's source bounds their number. */
export function timerOfFunction(name: string): FunctionTimer {
  return asOwnCode(() => (timers[name] ??= new FunctionTimer(cutName(name))));
}
