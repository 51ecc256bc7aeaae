// The timer of one function, and the rule by which a function stops being timed.
import { decodeRow } from '../addon/decode';
import { native } from '../addon/native';
import { mode } from '../settings/settings';
import { cutName } from '../timers/name';
import { NO_OPTIONS } from '../timers/options';
import { Timer } from '../timers/timer';
import { isOverAllowance } from './allowance';
import { asOwnCode } from './own-code';

/** A function is judged after so many calls over the thread's allowance, and then ever less often. */
const [FIRST_ROUND, LONGEST_ROUND] = [25, 5000];
/** It is too short if an average call takes less than both: in its own code, and with its callees. */
const [SHORT_SELF_NS, SHORT_NS] = [10_000, 500_000];
/** With more functions than this, their figures leave the processor's caches, and a call costs more. */
const FUNCTIONS_IN_CACHE = 1000;
/** Watching a promise costs as much as so many calls, and that falls inside the call's own time. */
export const CALLS_PER_PROMISE = 5;

let functions = 0;

export class FunctionTimer extends Timer {
  isStopped = false;
  /** Whether some calls went on after the function had returned. Those may overlap. */
  outlasts = false;
  /** Set where a stack overflow has left no room to do more. */
  hasMissedCall = false;
  /** How often it has cost as much as a call, without ending one. */
  private extraCalls = 0;
  private round = FIRST_ROUND;
  private leftInRound = FIRST_ROUND;

  constructor(name: string) {
    super(name, NO_OPTIONS);
    this.tree = 'function';
    functions++;
  }

  /** As `isOn`. */
  isRecording(): boolean {
    return this.modeVersion === mode.version ? this.on : asOwnCode(() => this.isOn());
  }

  /** Has no further call timed. Those that are open still close. */
  stop(): void {
    native.markPartial(this.id);
    this.isStopped = true;
  }

  /** Counts a call that has ended, or a step of a generator, as so many plain calls. */
  count(calls: number, isStep = false): void {
    if (this.isStopped === true) return;
    this.extraCalls += isStep ? calls : calls - 1;
    if (isOverAllowance(calls) && --this.leftInRound === 0) this.judge(isStep);
    if (this.hasMissedCall === false) return;
    native.markPartial(this.id);
    this.hasMissedCall = false;
  }

  /**
   * It goes by all the calls so far. So a function whose rare calls are heavy stays timed, and a
   * pause of the garbage collector keeps a short one timed only until more calls outweigh it.
   */
  private judge(isStep: boolean): void {
    this.leftInRound = this.round = this.round < LONGEST_ROUND / 2 ? 2 * this.round : LONGEST_ROUND;
    const {
      count,
      busyNs,
      totalNs,
      selfNs = busyNs,
    } = asOwnCode(() => decodeRow(native.readTimer(this.id)));
    const calls = count + this.extraCalls;
    // Busy time counts recursion once. It also holds the steps of a generator that has not ended.
    const timeNs = this.outlasts && totalNs > busyNs ? totalNs : busyNs;
    const shortSelfNs =
      SHORT_SELF_NS * (functions > FUNCTIONS_IN_CACHE ? functions / FUNCTIONS_IN_CACHE : 1);
    if ((isStep ? busyNs : selfNs) < calls * shortSelfNs && timeNs < calls * SHORT_NS) this.stop();
  }
}

/** By name, since a file can be loaded more than once. */
const timers = Object.create(null) as Partial<Record<string, FunctionTimer>>;

/** The timer of a function, made on first use. The program's source bounds their number. */
export function timerOfFunction(name: string): FunctionTimer {
  return asOwnCode(() => (timers[name] ??= new FunctionTimer(cutName(name))));
}
