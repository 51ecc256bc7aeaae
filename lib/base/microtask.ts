async function afterAwait(action: () => void): Promise<void> {
  // eslint-disable-next-line @typescript-eslint/await-thenable -- Any value takes one microtask.
  await undefined;
  action();
}

/** Runs `action` in a microtask. A program can replace `queueMicrotask` and `then`, but not `await`. */
export function inMicrotask(action: () => void): void {
  void afterAwait(action);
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
