import { checkString } from '../../base/arguments';
import { currentTask } from '../calls/context';
import { HAS_CALL_BY_HAND } from '../addon/flags';
import type { Call } from '../calls/call';
import { ownerOf, rootTask, type Task } from '../calls/task';
import { closeCall } from '../calls/open-close';
import { misuse } from '../settings/misuse';
import { checkName, cutName } from '../timers/name';
import { mode, settings } from '../settings/settings';
import { forSection, wouldRecord } from '../timers/shared';
import type { StopWatchOptions } from '../timers/options';
import { openSection } from './scope';

interface Begun {
  name: string;
  task: Task;
  /** None if it began while it did not record: its `end` must still find it. */
  call: Call | undefined;
}

/** Above the core's cap on open calls, so that trimming always finds some without a call. */
const MAX_BEGUN = 300_000;

/** The sections that are waiting for their `end`, oldest first. */
let begun: Begun[] = [];
/** How many were trimmed off the list. That many unmatched ends are no misuse. */
let forgotten = 0;

function trim(): void {
  const kept = begun.filter(({ call }, at) => Boolean(call?.id) || at >= MAX_BEGUN - 1000);
  forgotten += begun.length - kept.length;
  begun = kept;
}

const UNMATCHED_ADVICE = 'call begin(name) first, and end(name) once for each begin';

function runningTask(): Task {
  return mode.needsParents ? currentTask() : rootTask;
}

/**
 * Starts timing a section, a named stretch of code, which lasts until `end(name)`. It records into
 * `StopWatch.get(name)`. Use it where the start and the end are in different functions.
 *
 * `end` takes the latest `begin` of a name, so async calls that overlap can swap their times. Use
 * `time` or `scope` for those.
 *
 * @example
 * ```ts
 * import { begin, end } from 'tickwatch';
 *
 * begin('sort');
 * [3, 1, 2].sort();
 * end('sort');
 * ```
 */
export function begin(name: string, options?: StopWatchOptions): void {
  const checked = checkName(name, begin);
  const skipped = !settings.enabled && options === undefined;
  const timer = skipped ? undefined : forSection(checked, options, begin);
  if (begun.length >= MAX_BEGUN) trim();
  const entry: Begun = { name: checked, task: runningTask(), call: undefined };
  ownerOf(entry.task).hasBegun = true;
  entry.task.call.flags |= HAS_CALL_BY_HAND;
  begun.push(entry);
  entry.call = openSection(timer);
}

/** The index of the latest of that name in the running task, else in any task; or -1. */
function latest(name: string | undefined): number {
  const owner = ownerOf(runningTask());
  let elsewhere = -1;
  for (let at = begun.length - 1; at >= 0; at--) {
    const entry = begun[at];
    if (entry === undefined || (name !== undefined && entry.name !== name)) continue;
    if (ownerOf(entry.task) === owner) return at;
    if (elsewhere < 0) elsewhere = at;
    if (!owner.hasBegun) break;
  }
  return elsewhere;
}

function closeAt(at: number): number {
  const call = begun[at]?.call;
  if (at === begun.length - 1) begun.pop();
  else begun.splice(at, 1);
  return call ? closeCall(call) : 0;
}

/**
 * Ends the latest `begin` of that name, or with no name the latest of any, and returns its time in
 * nanoseconds. With the `nested` setting on, it looks first among those begun in the enclosing
 * `time` or `timed` call.
 *
 * If none is open, that is the misuse `ERR_TICKWATCH_NOT_STARTED`, which throws by default.
 *
 * @example
 * ```ts
 * import { begin, end } from 'tickwatch';
 *
 * begin('sort');
 * [3, 1, 2].sort();
 * console.log(`took ${end('sort')} ns`);
 * ```
 */
export function end(name?: string): number {
  const wanted = name === undefined ? name : cutName(checkString('name', name)) || undefined;
  const at = latest(wanted);
  if (at >= 0) return closeAt(at);
  if (forgotten > 0) {
    forgotten--;
  } else if (wanted === undefined) {
    const message = `end() found no section that has begun; ${UNMATCHED_ADVICE}`;
    if (settings.enabled) misuse('NOT_STARTED', undefined, message);
  } else if (wouldRecord(wanted)) {
    misuse('NOT_STARTED', wanted, `has not begun, so it cannot be ended; ${UNMATCHED_ADVICE}`);
  }
  return 0;
}

/**
 * Ends every open `begin` of the running task, latest first. A task is one `time` or `timed` call
 * with all that it awaits. Outside any task, it ends every open `begin` of this thread.
 *
 * Tasks are told apart only with the `nested` or `logCalls` setting on, or in a `Profile`.
 * Otherwise it ends them all.
 *
 * @example
 * ```ts
 * import { begin, endAll } from 'tickwatch';
 *
 * try {
 *   begin('load');
 *   begin('parse');
 *   JSON.parse('{}');
 * } finally {
 *   endAll();
 * }
 * ```
 */
export function endAll(): void {
  const owner = ownerOf(runningTask());
  const isOwn = (entry: Begun): boolean => owner === rootTask || ownerOf(entry.task) === owner;
  const ending = begun.filter(isOwn);
  begun = begun.filter((entry) => !isOwn(entry));
  for (const { call } of ending.reverse()) if (call) closeCall(call);
}
