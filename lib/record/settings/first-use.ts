// Import alone must leave the process as it was, so what needs a handler waits for the first use.
let used = false;
let hasAction = false;
let waiting: (() => void) | undefined;

/** Notes that this thread has made a stopwatch or touched the settings. */
export function noteUse(): void {
  used = true;
  const action = waiting;
  waiting = undefined;
  action?.();
}

/** Runs an action at the first use, or now if that is past. A reloaded entry adds no second one. */
export function onFirstUse(action: () => void): void {
  if (hasAction) return;
  hasAction = true;
  waiting = action;
  if (used) noteUse();
}
