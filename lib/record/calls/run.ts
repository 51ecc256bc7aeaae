// Runs a function as a call: for `time`, `timed` and a profile's `run`.
//
// Errors pass through `finally` and never `catch`, so that Node still shows where one was thrown.
import { closeInCore, FLAGS, ID, ids, RUNNING } from '../addon/native';
import {
  RETURNED_OBJECT,
  OUTLASTS_FUNCTION,
  FAILED,
  KIND,
  HAS_CALL_BY_HAND,
  NESTED,
  AROUND_FUNCTION,
} from '../addon/flags';
import { FINISHED, follow, warnIfUnfinished } from '../results/follow';
import { isObject } from '../results/detect';
import { planUntil, type Follower } from '../results/until';
import { switchTo } from '../running/current';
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

/** The result of a function that has not returned. */
const THREW = Symbol('threw');

function runMuted(fn: Callable, self: unknown, args: Args): unknown {
  const outer = enclosing.callId;
  enclosing.callId = IN_MUTED;
  try {
    return invoke(fn, self, args);
  } finally {
    enclosing.callId = outer;
  }
}

/** What the caller gets for a result. If the call is to last beyond its function, it sets `OUTLASTS_FUNCTION`. */
function handleResult(result: unknown, call: Call, fn: Callable, follower?: Follower): unknown {
  if (follower === undefined) call.flags |= RETURNED_OBJECT;
  const followed = follower === undefined ? follow(result, call, fn) : follower(result);
  if (followed === FINISHED) return result;
  call.flags |= OUTLASTS_FUNCTION;
  return followed;
}

/** Calls that a stack overflow left no room to close in full. The next call to end does the rest. */
const unclosed: Call[] = [];

/** Closes a call whose function has thrown or returned, in any way but the usual one. */
function endUnusual(call: Call, caller: Task, result: unknown): void {
  for (let inner = unclosed[0]; inner !== undefined; inner = unclosed[0]) {
    closeCall(inner);
    unclosed.shift();
  }
  if ((call.flags & OUTLASTS_FUNCTION) !== 0) {
    if (call.runner !== undefined) switchTo(call.runner.outer);
    return;
  }
  closeCall(call);
  if ((call.flags & HAS_CALL_BY_HAND) !== 0 && call.task !== undefined)
    mergeInto(caller, call.task);
  if ((call.flags & RETURNED_OBJECT) !== 0) warnIfUnfinished(result, call.timer);
}

/**
 * Times a function as a call of a timer that has an id, and gives what the function returns. The
 * task is entered before the call opens and left after it closes, which keeps both out of the sample.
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
  const flags = AROUND_FUNCTION | timer.flags;
  const call = new Call(timer, flags, parent, (flags & NESTED) !== 0);
  let follower: Follower | undefined;
  if (setUp !== undefined || needsPreparing(flags, parent)) {
    if (isUnderLeaf(call)) return runMuted(fn, self, args);
    follower = prepare(call, setUp);
  }
  const carrier = call.canBeParent === true ? neededCarrier() : undefined;
  const task = carrier === undefined ? caller : newTask(call, caller);
  const saved = carrier?.enter(task);
  const outer = enclosing.callId;
  let result: unknown = THREW;
  try {
    openCall(call);
    enclosing.callId = carrier === undefined ? call.id : 0;
    result = invoke(fn, self, args);
    if (isObject(result) || follower !== undefined)
      result = handleResult(result, call, fn, follower);
  } finally {
    enclosing.callId = outer;
    if (result === THREW) call.flags |= FAILED;
    try {
      try {
        const isPlain =
          (call.flags & (RETURNED_OBJECT | OUTLASTS_FUNCTION | HAS_CALL_BY_HAND)) === 0;
        if (isPlain && unclosed.length === 0) closeCall(call);
        else endUnusual(call, caller, result);
      } finally {
        carrier?.leave(task, saved);
      }
    } catch (error) {
      // eslint-disable-next-line no-unsafe-finally -- A fault of our own must not be hidden.
      if ((error as Error).name !== 'RangeError') throw error;
      if ((call.flags & OUTLASTS_FUNCTION) === 0) {
        // The stack has no room for a function of ours, but the addon's `close` needs less.
        unclosed[unclosed.length] = call;
        call.canBeParent = false;
        ids[ID] = call.id;
        ids[FLAGS] = call.flags & (KIND | FAILED);
        ids[RUNNING] = 0;
        if (call.runner !== undefined) call.runner.id = 0;
        if (call.id !== 0) closeInCore();
        call.id = 0;
      }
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
