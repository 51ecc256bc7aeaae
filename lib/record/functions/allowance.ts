// Says when a thread makes so many timed calls that the timing slows it down.
import { native } from '../addon/native';

/** The rate that a thread can keep up. Timing then takes a few percent of its time. */
const NS_PER_CALL = 50_000;
/** How far it can get ahead of that rate. So a small program is timed in full. */
const MOST_CALLS_AHEAD = 100_000;
const CALLS_BETWEEN_CHECKS = 1000;

let callsAhead = 0;
let callsSinceCheck = 0;
let checkedAtNs = 0;

function check(): void {
  const nowNs = Number(native.now());
  // The clock goes back when the manual one takes its place.
  const ahead =
    callsAhead - (nowNs > checkedAtNs ? (nowNs - checkedAtNs) / NS_PER_CALL : 0) + callsSinceCheck;
  callsAhead = ahead < 0 ? 0 : ahead < MOST_CALLS_AHEAD ? ahead : MOST_CALLS_AHEAD;
  callsSinceCheck = 0;
  checkedAtNs = nowNs;
}

/** Counts a call that costs as much as `calls` plain ones, and says whether it was one too many. */
export function isOverAllowance(calls: number): boolean {
  if ((callsSinceCheck += calls) >= CALLS_BETWEEN_CHECKS) check();
  return callsAhead === MOST_CALLS_AHEAD;
}
