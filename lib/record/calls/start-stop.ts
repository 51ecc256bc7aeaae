// `start()` and `stop()`: the one call that a stopwatch has of its own.
import { STOPWATCH, WITH_CPU, WITH_RUNNING } from '../addon/flags';
import { FIGURES, ID, ids, native, startInCore, stopInCore, value } from '../addon/native';
import { misuse } from '../settings/misuse';
import { mode } from '../settings/settings';
import { DESTROYED, MUTED, PAUSED, STARTED, STOPPED, type Timer } from '../timers/timer';
import { Call, isInTree } from './call';
import { currentCall, currentTask } from './context';
import {
  becomeInnermost,
  closeCall,
  leaveTree,
  openByHand,
  pauseCall,
  resumeCall,
} from './open-close';

/** Whether a stopwatch may be used. If not, that is a misuse. */
export function isUsable(timer: Timer): boolean {
  if (!timer.isGone()) return true;
  const how = timer.phase === DESTROYED ? 'destroyed' : 'released';
  if (timer.isWanted())
    misuse('DESTROYED', timer.name, `was ${how} and cannot be used again; make a new stopwatch`);
  return false;
}

/** Whether it is between a `start()` and its `stop()`. */
export function isStarted(timer: Timer): boolean {
  return timer.phase !== STOPPED && !timer.isGone();
}

function refuse(timer: Timer, code: 'ALREADY_STARTED' | 'NOT_STARTED', what: string): void {
  if (isUsable(timer) && timer.isWanted()) misuse(code, timer.name, what);
}

function startWithCall(timer: Timer): void {
  const call = openByHand(timer, STOPWATCH);
  timer.phase = call === undefined ? MUTED : STARTED;
  timer.call = call;
  timer.callId = call?.id ?? 0;
}

/** Opens the stopwatch's own call. Under flat timing that as a rule needs no `Call`, only its id. */
export function start(timer: Timer): void {
  if (timer.phase !== STOPPED) {
    const advice = 'use time() or scope() for calls that overlap';
    refuse(timer, 'ALREADY_STARTED', `is already started; ${advice}`);
  } else if (timer.isOn() === false) {
    timer.phase = MUTED;
  } else if (mode.needsParents === true || (timer.flags & (WITH_RUNNING | WITH_CPU)) !== 0) {
    startWithCall(timer);
  } else {
    ids[ID] = timer.id;
    startInCore();
    timer.phase = STARTED;
    timer.callId = ids[ID];
  }
}

/** Closes the stopwatch's own call, and gives its sample. */
export function stop(timer: Timer): number {
  const { phase, call } = timer;
  if (phase !== STARTED && phase !== PAUSED && phase !== MUTED) {
    refuse(timer, 'NOT_STARTED', 'is not started, so it cannot be stopped; call start() first');
    return 0;
  }
  timer.phase = STOPPED;
  if (phase === MUTED) return (timer.lastNs = 0);
  if (call !== undefined) {
    timer.call = undefined;
    return (timer.lastNs = closeCall(call));
  }
  ids[ID] = timer.callId;
  stopInCore();
  return (timer.lastNs = value[0]);
}

/** Stops the sample from growing. Meanwhile no call goes under the stopwatch's. */
export function pause(timer: Timer): void {
  const { phase, call } = timer;
  if (phase === MUTED) return;
  if (phase !== STARTED) {
    refuse(
      timer,
      'NOT_STARTED',
      'is stopped or paused already, so it cannot be paused; call start() or resume() first',
    );
    return;
  }
  if (call === undefined) native.pause(timer.callId, 0);
  else pauseCall(call);
  timer.phase = PAUSED;
  if (!call?.canBeParent) return;
  leaveTree(call);
  // It may resume under one of its children. They keep the old record, so that no loop can form.
  const { id, depth, profiles, runner } = call;
  timer.call = Object.assign(new Call(timer, call.flags, call.parent, false), {
    id,
    depth,
    profiles,
    runner,
  });
}

/** Lets a paused sample grow again. */
export function resume(timer: Timer): void {
  const { phase, call } = timer;
  if (phase === MUTED) return;
  if (phase !== PAUSED) {
    if (phase === STOPPED)
      refuse(timer, 'NOT_STARTED', 'is not started, so it cannot be resumed; call start() instead');
    else
      refuse(
        timer,
        'ALREADY_STARTED',
        'is not paused, so it cannot be resumed; call pause() first',
      );
    return;
  }
  const parent = currentCall();
  timer.phase = STARTED;
  if (call !== undefined && isInTree(call)) {
    call.parent = parent;
    call.canBeParent = true;
    becomeInnermost(call, currentTask());
  }
  if (call === undefined) native.resume(timer.callId, parent.id, 0);
  else resumeCall(call, parent);
}

/** The time so far if it is running, else the last interval since a clear, else 0. */
export function elapsed(timer: Timer): number {
  if (timer.phase === MUTED) return 0;
  if (isStarted(timer)) return native.elapsed(timer.callId);
  return timer.lastNs > 0 && native.readFigure(timer.id, FIGURES.count) > 0 ? timer.lastNs : 0;
}
