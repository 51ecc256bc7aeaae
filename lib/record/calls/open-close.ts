// Opens and closes calls. The core reads the clock, so all else is done before it opens a call, or
// after it has closed one.
import { onceInMicrotask } from '../../base/microtask';
import { quoted } from '../../base/text';
import {
  ENTERS_PROFILE,
  FAILED,
  IN_PROFILE,
  KIND,
  LEAF,
  HAS_CALL_BY_HAND,
  NESTED,
  AROUND_FUNCTION,
  WITH_CPU,
  WITH_RUNNING,
} from '../addon/flags';
import {
  closeInCore,
  FLAGS,
  ID,
  ids,
  native,
  openInCore,
  PARENT,
  RUNNING,
  value,
} from '../addon/native';
import type { Follower } from '../results/until';
import { afterClose, becomeCurrent, beforeOpen, beforeResume, beforeStop } from '../running/calls';
import { mode, settings } from '../settings/settings';
import type { Timer } from '../timers/timer';
import { Call, isInTree, nearestParent, NO_PROFILES } from './call';
import { logBegin, logLine } from './call-log';
import { currentCall, currentTask } from './context';
import type { ProfileRecording } from './profile-recording';
import type { Task } from './task';

// V8 inlines `needsPreparing`, `openCall` and `closeCall` only while their code is short. So their
// masks are worked out here, and what they seldom do is in other functions.
const OWN_FLAGS_TO_PREPARE = WITH_RUNNING | WITH_CPU;
const PARENT_FLAGS_TO_PREPARE = LEAF | IN_PROFILE;
const FLAGS_FOR_CORE_AT_CLOSE = KIND | FAILED;
const FLAGS_THAT_CHANGE_CLOSING = AROUND_FUNCTION | IN_PROFILE | WITH_RUNNING;

/** Whether a call with these flags has to go through `isUnderLeaf` and `prepare` before it opens. */
export function needsPreparing(flags: number, parent: Call): boolean {
  return (
    ((flags & OWN_FLAGS_TO_PREPARE) | (parent.flags & PARENT_FLAGS_TO_PREPARE)) !== 0 ||
    settings.logCalls !== null
  );
}

/** A call that is still open at the next microtask may share its CPU time with others. */
const watchForYield = onceInMicrotask(() => {
  native.noteYield();
});

/** Whether it must not be recorded, because its parent's timer has `tree: 'leaf'`. */
export function isUnderLeaf({ parent }: Call): boolean {
  return (parent.flags & LEAF) !== 0 && mode.needsParents;
}

/** Changes a call before it opens, and may give what is to decide its end. */
export type SetUp = (call: Call) => Follower | undefined;

/** For a `SetUp`: makes a call the first of a profile, unless it is inside that profile already. */
export function enterProfile(call: Call, profile: ProfileRecording): void {
  call.canBeParent = true;
  if (call.profiles.includes(profile)) return;
  call.profiles = [...call.profiles, profile];
  call.flags |= IN_PROFILE | ENTERS_PROFILE;
}

/** Puts a new call in its trees and profiles and in the call log, and gives what `setUp` gives. */
export function prepare(call: Call, setUp?: SetUp): Follower | undefined {
  call.profiles = call.parent.profiles;
  call.flags |= call.parent.flags & IN_PROFILE;
  call.canBeParent = isInTree(call);
  const follower = setUp?.(call);
  if (call.profiles !== NO_PROFILES) for (const profile of call.profiles) profile.enter();
  logBegin(call);
  if ((call.flags & WITH_RUNNING) !== 0) ids[RUNNING] = beforeOpen(call);
  else if ((call.flags & WITH_CPU) !== 0) watchForYield();
  if ((call.flags & ENTERS_PROFILE) !== 0) value[0] = call.profiles.at(-1)?.id ?? 0;
  return follower;
}

/** Makes a call that is opened by hand the parent of the next ones in its task. */
export function becomeInnermost(call: Call, task: Task): void {
  call.parent.openByHand++;
  call.task = task;
  task.innermost = call;
  task.call.flags |= HAS_CALL_BY_HAND;
}

/** Opens a call that lasts until it is closed by hand. `how` is `STOPWATCH` or 0. */
export function openByHand(timer: Timer, how: number): Call | undefined {
  const task = currentTask();
  const parent = nearestParent(task.innermost);
  const call = new Call(timer, how | timer.flags, parent, (timer.flags & NESTED) !== 0);
  if (needsPreparing(timer.flags, parent)) {
    if (isUnderLeaf(call)) return undefined;
    prepare(call);
  }
  if (call.canBeParent === true) becomeInnermost(call, task);
  try {
    openCall(call);
  } catch (overflow) {
    // A call that never opened must be no parent. The stack has no room for `leaveTree`.
    if (call.canBeParent === true) parent.openByHand--;
    call.canBeParent = false;
    throw overflow;
  }
  return call;
}

/** Lets no further call go under this one. */
export function leaveTree(call: Call): void {
  const { parent, task } = call;
  call.canBeParent = false;
  if ((call.flags & AROUND_FUNCTION) === 0) {
    parent.openByHand--;
    if (task?.innermost === call) task.innermost = parent;
    call.task = undefined;
  }
  // Async context may keep this call for ever, and it must not keep a chain of closed ones.
  if (parent.canBeParent === false) call.parent = nearestParent(parent);
}

/** Opens a call in the core. Nothing may use the slots between `prepare` and this. */
export function openCall(call: Call): void {
  ids[ID] = call.timer.id;
  ids[PARENT] = call.parent.id;
  ids[FLAGS] = call.flags;
  openInCore();
  if ((call.id = ids[ID]) === 0 || call.runner !== undefined) afterOpen(call);
}

function afterOpen(call: Call): void {
  if (call.id === 0) {
    call.untrackedNs = value[0];
    leaveTreeAndProfiles(call);
  } else if (call.runner !== undefined) {
    becomeCurrent(call.runner, call.id);
  }
}

/** Takes a call that the core does not hold out of its tree, the running calls and its profiles. */
function leaveTreeAndProfiles(call: Call): void {
  if (call.canBeParent === true) leaveTree(call);
  if (call.runner !== undefined) afterClose(call.runner);
  const { profiles } = call;
  if (profiles === NO_PROFILES) return;
  call.profiles = NO_PROFILES;
  for (const profile of profiles) profile.leave();
}

function warnOfOverlap({ timer }: Call): void {
  native.warn(
    'overlap',
    `${quoted(timer.name)} ended before a section opened inside it; end the inner one first, ` +
      'or wrap each concurrent task in time()',
  );
}

/** What is left to do once a call has ended with this sample, which it gives. */
function finish(call: Call, ns: number): number {
  if (call.openByHand !== 0 && (call.flags & AROUND_FUNCTION) === 0) warnOfOverlap(call);
  leaveTreeAndProfiles(call);
  if (settings.logCalls !== null) logLine(call, ns);
  return ns;
}

function closeWithoutId(call: Call): number {
  const { untrackedNs } = call;
  call.untrackedNs = undefined;
  if (untrackedNs !== undefined)
    return finish(
      call,
      native.closeUntracked(call.timer.id, untrackedNs, (call.flags & FAILED) !== 0),
    );
  leaveTreeAndProfiles(call);
  return 0;
}

const nextIdAfter = ({ runner }: Call): number => (runner === undefined ? 0 : beforeStop(runner));

function putNextInSlot(call: Call): void {
  ids[RUNNING] = nextIdAfter(call);
}

/** Closes a call, and gives its sample. A second time it gives 0. */
export function closeCall(call: Call): number {
  const { id, flags } = call;
  if (id === 0) return closeWithoutId(call);
  if (call.runner !== undefined) putNextInSlot(call);
  ids[ID] = id;
  ids[FLAGS] = flags & FLAGS_FOR_CORE_AT_CLOSE;
  closeInCore();
  // At once, so that a stack overflow further down cannot have it closed twice.
  call.id = 0;
  const isPlain =
    (flags & FLAGS_THAT_CHANGE_CLOSING) === AROUND_FUNCTION && settings.logCalls === null;
  if (!isPlain || call.parent.canBeParent === false) return finish(call, value[0]);
  call.canBeParent = false;
  return value[0];
}

/** Closes a call that has thrown or rejected. */
export function failCall(call: Call): void {
  call.flags |= FAILED;
  closeCall(call);
}

/** Stops a call's sample from growing. */
export function pauseCall(call: Call): void {
  native.pause(call.id, nextIdAfter(call));
}

/** Lets it grow again, with `parent` as the call that it takes its time from. */
export function resumeCall({ id, flags, runner }: Call, parent: Call): void {
  if (runner === undefined && (flags & WITH_CPU) !== 0) watchForYield();
  native.resume(id, parent.id, runner === undefined ? 0 : beforeResume(runner, parent));
  if (runner !== undefined) becomeCurrent(runner, id);
}

/** Ends a call with no sample. An untracked call cannot be discarded, and is closed as usual. */
export function discardCall(call: Call): void {
  if (call.id !== 0) native.discard(call.id, nextIdAfter(call));
  call.id = 0;
  closeCall(call);
}

/** Adds a sample from elsewhere to a timer that is on, under the open section. */
export function addDelta(timer: Timer, ns: number): void {
  const parent = currentCall();
  if ((parent.flags & LEAF) !== 0 && mode.needsParents) return;
  ids[ID] = timer.id;
  ids[PARENT] = parent.id;
  ids[FLAGS] = timer.flags;
  value[0] = ns;
  native.addDelta();
}
