// The `logCalls` setting. Lines are written outside the call that they are about.
import { messageOf, warnProcess } from '../../base/errors';
import { printable } from '../../base/text';
import { native, threadId } from '../addon/native';
import { lazy } from '../lazy';
import { settings, updateNeedsParents } from '../settings/settings';
import type { Call } from './call';

const MAX_INDENT = 40;
let paused = false;

/** Runs `fn` with the log silent. */
export function unlogged<T>(fn: () => T): T {
  const was = paused;
  paused = true;
  try {
    return fn();
  } finally {
    paused = was;
  }
}

/** Writes the line for the end of a call; with no sample, for its beginning. */
export function logLine({ timer, depth }: Call, sampleNs?: number): void {
  const dest = settings.logCalls;
  if (dest === null || paused) return;
  const seconds = (Number(native.now()) / 1e9).toFixed(6);
  const indent = '  '.repeat(depth);
  const name = printable(timer.name);
  const event =
    sampleNs === undefined
      ? `begin ${name}`
      : `end ${name} ${lazy.units().formatDuration(sampleNs)}`;
  try {
    // A writer may itself be timed.
    unlogged(() => {
      lazy
        .destination()
        .appendText(dest, `${seconds} [${process.pid}:${threadId}] ${indent}${event}\n`);
    });
  } catch (error) {
    settings.logCalls = null;
    updateNeedsParents();
    warnProcess('TICKWATCH_LOG_FAILED', `${messageOf(error)}. The call log is switched off.`);
  }
}

/** Writes the line for a call that is about to open. */
export function logBegin(call: Call): void {
  if (settings.logCalls === null) return;
  let above = call.canBeParent ? call.parent : undefined;
  for (; above && above.parent !== above && call.depth < MAX_INDENT; above = above.parent)
    call.depth++;
  logLine(call);
}
