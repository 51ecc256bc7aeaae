const fulfilled = Promise.resolve();

/** Runs `action` in a microtask. A test runner's fake timers can replace `queueMicrotask`. */
export function inMicrotask(action: () => void): void {
  void fulfilled.then(action);
}

/** Gives a function that has `action` run in a microtask, once however often it is called till then. */
export function onceInMicrotask(action: () => void): () => void {
  let isQueued = false;
  const run = (): void => {
    isQueued = false;
    action();
  };
  return () => {
    if (isQueued) return;
    inMicrotask(run);
    isQueued = true;
  };
}
