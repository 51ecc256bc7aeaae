// Runs a function as a call: for `time`, `timed` and a profile's `run`.
//
// Errors pass through `finally` and never `catch`, so that Node still shows where one was thrown.
import { GAVE_OBJECT, GOES_ON, LEFT_BY_HAND, NESTED, WRAPPED } from '../addon/native';
import { FINISHED, follow, warnIfUnfinished } from '../results/follow';
import { isObject } from '../results/kinds';
import { planUntil, type Follower } from '../results/until';
import type { Until } from '../timers/section-options';
import type { Timer } from '../timers/timer';
import { Call, nearestParent } from './call';
import { currentTask, neededCarrier } from './context';
import { invoke, type Callable } from './invoke';
import {
  closeCall,
  isUnderLeaf,
  needsPreparing,
  openCall,
  prepare,
  type SetUp,
} from './open-close';
import { enclosing, IN_MUTED } from './operations';
import { mergeInto, newTask, type Task } from './task';

type Args = unknown[] | undefined;

function runMuted(fn: Callable, self: unknown, args: Args): unknown {
  const outer = enclosing.callId;
  enclosing.callId = IN_MUTED;
  try {
    return invoke(fn, self, args);
  } finally {
    enclosing.callId = outer;
  }
}

/** What the caller gets for a result. If the call is to last beyond its function, it sets `GOES_ON`. */
function handleResult(result: unknown, call: Call, fn: Callable, follower?: Follower): unknown {
  if (follower === undefined) call.flags |= GAVE_OBJECT;
  const followed = follower === undefined ? follow(result, call, fn) : follower(result);
  if (followed === FINISHED) return result;
  call.flags |= GOES_ON;
  return followed;
}

/** Calls that a stack overflow left no room to close, innermost first. An outer call closes them. */
const unclosed: Call[] = [];

/** Closes a call whose function has thrown or returned, in any way but the usual one. */
function endUnusual(call: Call, caller: Task, result: unknown): void {
  for (let inner = unclosed[0]; inner !== undefined; inner = unclosed[0]) {
    closeCall(inner);
    unclosed.shift();
  }
  if ((call.flags & GOES_ON) !== 0) return;
  closeCall(call);
  if ((call.flags & LEFT_BY_HAND) !== 0 && call.task !== undefined) mergeInto(caller, call.task);
  if ((call.flags & GAVE_OBJECT) !== 0) warnIfUnfinished(result, call.timer);
}

/**
 * Times a function as a call of a timer that has an id, and gives what the function returns. The
 * task is entered before the call opens and left after it closes, so that the sample lacks both.
 *
 * Keep it in one piece. It is too long for V8 to inline, and so V8 inlines all that it calls. Split
 * up, it costs a quarter more on Node 20.
 */
export function runCall(
  timer: Timer,
  fn: Callable,
  self: unknown,
  args: Args,
  setUp?: SetUp,
): unknown {
  const caller = currentTask();
  const parent = nearestParent(caller.innermost);
  const flags = WRAPPED | timer.flags;
  const call = new Call(timer, flags, parent, (flags & NESTED) !== 0);
  let follower: Follower | undefined;
  if (setUp !== undefined || needsPreparing(parent)) {
    if (isUnderLeaf(call)) return runMuted(fn, self, args);
    follower = prepare(call, setUp);
  }
  const carrier = call.isParent === true ? neededCarrier() : undefined;
  const task = carrier === undefined ? caller : newTask(call, caller);
  const saved = carrier?.enter(task);
  const outer = enclosing.callId;
  let result: unknown;
  try {
    openCall(call);
    enclosing.callId = carrier === undefined ? call.id : 0;
    result = invoke(fn, self, args);
    if (isObject(result) || follower !== undefined)
      result = handleResult(result, call, fn, follower);
  } finally {
    enclosing.callId = outer;
    try {
      const isPlain = (call.flags & (GAVE_OBJECT | GOES_ON | LEFT_BY_HAND)) === 0;
      if (isPlain && unclosed.length === 0) closeCall(call);
      else endUnusual(call, caller, result);
      carrier?.leave(task, saved);
    } catch (error) {
      // eslint-disable-next-line no-unsafe-finally -- A fault of our own must not be hidden.
      if ((error as Error).name !== 'RangeError') throw error;
      if ((call.flags & GOES_ON) === 0) unclosed[unclosed.length] = call;
    }
  }
  return result;
}

/** The same for any timer. If that is off, it only calls the function. */
export function run(timer: Timer, fn: Callable, self: unknown, args: Args, setUp?: SetUp): unknown {
  return timer.isOn() === true ? runCall(timer, fn, self, args, setUp) : runMuted(fn, self, args);
}

/** The same, for a call that ends as the `until` option says. */
export function runUntil(
  until: Until,
  timer: Timer,
  fn: Callable,
  self: unknown,
  args: unknown[],
): unknown {
  return run(timer, fn, self, args, (call) => planUntil(until, call, args));
}
