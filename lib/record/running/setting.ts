// Whether running time is measured, and the hooks that it needs meanwhile.
import { hooksMakeOverflowFatal } from '../../base/runtime';
import { native } from '../addon/native';
import { mode, settings } from '../settings/settings';
import { startHooks } from './hooks';

let stopHooks: (() => void) | undefined;
let unfinishedCalls = 0;
let wasAskedFor = false;

/** Why this runtime cannot measure running time, if it cannot. */
export function whyNoHooks(): string | undefined {
  if (!native.hasIdleClock())
    return "this runtime lacks Node's hooks for it; run the program on Node";
  if (!hooksMakeOverflowFatal()) return undefined;
  return `its hooks would make a stack overflow fatal on Node ${process.versions.node}; update Node`;
}

/** Call it after a change to `mode.running`. The hooks outlast that until its calls have closed. */
export function updateHooks(): void {
  if (mode.running || unfinishedCalls > 0) {
    stopHooks ??= startHooks();
  } else {
    stopHooks?.();
    stopHooks = undefined;
  }
}

/** Counts a call that is about to open. */
export function countOpening(): void {
  unfinishedCalls++;
}

/** Counts a call that has closed. */
export function countClosed(): void {
  if (--unfinishedCalls === 0) updateHooks();
}

/** Call it after a change to the settings. */
export function applyRunningSetting(): void {
  const { followAwait } = settings;
  const running = settings.running && settings.enabled;
  if (!running && !wasAskedFor) return;
  wasAskedFor = running;
  const why = followAwait
    ? whyNoHooks()
    : 'it needs the followAwait setting, which is off; switch that on';
  mode.running = running && why === undefined;
  native.setRunning(mode.running, running && why ? `Running time is not measured: ${why}.` : '');
  updateHooks();
}
