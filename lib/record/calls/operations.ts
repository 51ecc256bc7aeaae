// Counts of work done, and the search for the section that they belong to.
import { checkNumber } from '../../base/arguments';
import { LEAF } from '../addon/flags';
import { MAX_SAMPLE, native } from '../addon/native';
import { innermostIn, thread } from '../running/current';
import { mode, settings } from '../settings/settings';
import { MUTED, STOPPED, type Timer } from '../timers/timer';
import type { Callable } from './invoke';
import { nearestParent, type Call } from './call';
import { currentCall, runInContext } from './context';
import { rootTask } from './task';

/** For `enclosing.callId`: the function that is running is that of a section that does not record. */
export const IN_MUTED = -1;

/** The id of the call whose function is running right now, if that call is in no tree; else 0. */
export const enclosing = { callId: 0 };

/** Calls a function as more of a call's work, after the call's own function has returned. */
export function runAsPartOf(call: Call, fn: Callable, self: unknown, args: unknown[]): unknown {
  const outer = enclosing.callId;
  const task = call.canBeParent ? call.task : undefined;
  // A call that has closed, or that is not measured, leaves the code to whoever has called it.
  const runner = call.runner?.id ? innermostIn(call.runner) : thread.current;
  enclosing.callId = task ? 0 : call.id;
  try {
    return runInContext({ task, runner }, fn, self, args);
  } finally {
    enclosing.callId = outer;
  }
}

/** Checks a count of operations. */
export function checkOperations(n: unknown): number {
  return checkNumber('operations', n, 0, MAX_SAMPLE);
}

/** The program counts for the sections that it knows of, not for the functions inside them. */
function nearestSection(innermost: Call): Call {
  let call = innermost;
  while (call.timer.tree === 'function') call = nearestParent(call.parent);
  return call.id === 0 ? innermost : call;
}

function innermostCallId(): number {
  if (enclosing.callId === 0 && mode.needsParents) {
    const { id } = nearestSection(currentCall());
    if (id !== 0 || settings.nested) return id;
  }
  const call = native.latestCall(enclosing.callId);
  if (call >= 0) return call;
  native.warn(
    'operations task',
    'addOperations() was called after an await while several sections were open, and counted on ' +
      'the latest: switch nested timing on, or use StopWatch.get(name).addOperations()',
  );
  return -call;
}

/**
 * Counts `n` units of work, such as rows, bytes or flops, on the innermost open section: a stretch
 * of code timed by `time`, `timed`, `scope` or `begin`. Reports show the count and its rate per
 * second. `n` is from 0 to 1e100.
 *
 * After an `await` it needs the `nested` setting to tell sections apart. Without that it takes the
 * one opened last, and warns if there was a choice. `StopWatch.get(name).addOperations(n)` names
 * the section instead.
 *
 * @example
 * ```ts
 * import { addOperations, snapshot, time } from 'tickwatch';
 *
 * time('split', () => addOperations('a,b,c'.split(',').length));
 * console.log(snapshot().timers[0]?.operations); // => 3
 * ```
 */
export function addOperations(n: number): void {
  checkOperations(n);
  if (!settings.enabled || enclosing.callId === IN_MUTED) return;
  const call = innermostCallId();
  if (call !== 0) native.addOperations(0, call, n);
  else
    native.warn(
      'operations',
      'addOperations() was called outside any recorded section, and not counted: call it inside ' +
        'time() or scope(), or use StopWatch.get(name).addOperations()',
    );
}

function openCallOf(timer: Timer): number {
  if (timer.phase !== STOPPED) return timer.callId;
  let call = mode.needsParents ? currentCall() : rootTask.call;
  while (call.parent !== call && call.timer !== timer) call = nearestParent(call.parent);
  return call.id;
}

/** Counts on a stopwatch: on its open call if it has one here, else where it last ran. */
export function addOperationsTo(timer: Timer, n: number): void {
  if (timer.phase === MUTED || (timer.phase === STOPPED && !timer.isOn())) return;
  const call = openCallOf(timer);
  if (call !== 0 || (currentCall().flags & LEAF) === 0) native.addOperations(timer.id, call, n);
}
