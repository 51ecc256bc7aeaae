// Whose code has the thread. The core counts the running time; this side decides who it is for.
import { ids, RUNNING, switchInCore } from '../addon/native';

/** A call whose running time is measured. Callbacks keep this, and so not the call or its task. */
export class Runner {
  /** The call's id in the core while it is open. It is 0 while it is paused. */
  id = 0;
  isClosed = false;
  /** Around a function: the latest section that its code has opened by hand. */
  latestByHand: Runner | undefined = undefined;
  /** Opened by hand: the call around the function whose code did that. */
  around: Runner | undefined = undefined;

  constructor(
    /** Who had the thread when it opened or resumed. Its code is theirs while it is not open. */
    public outer: Runner | undefined,
    readonly isByHand: boolean,
    readonly isInTree: boolean,
  ) {}
}

/** `current` is the call whose own code is running. Untimed code has none. */
export const thread: { current: Runner | undefined } = { current: undefined };

/** The call itself if it is open, else the nearest outer one that is. */
export function nearestOpen(runner: Runner | undefined): Runner | undefined {
  while (runner?.id === 0) runner = runner.outer;
  return runner;
}

/** Where a call's function goes on: in the section that it has left open by hand, if there is one. */
export function innermostIn(runner: Runner): Runner {
  const { latestByHand = runner } = runner;
  // A stopwatch that has resumed somewhere else is no longer inside it.
  let above: Runner | undefined = latestByHand;
  while (above !== undefined && above !== runner) above = above.outer;
  return above === undefined ? runner : latestByHand;
}

/** Counts what runs from now on as the code of a call, or with none as untimed. */
export function switchTo(runner: Runner | undefined): void {
  const next = nearestOpen(runner);
  if (next === thread.current) return;
  ids[RUNNING] = next === undefined ? 0 : next.id;
  switchInCore();
  thread.current = next;
}

/** Calls `then` with callbacks of tickwatch's own. As part of no call, they save two switches. */
export function thenAsUntimed(
  promise: Promise<unknown>,
  fulfilled: (value: unknown) => unknown,
  rejected: (error: unknown) => unknown,
): Promise<unknown> {
  const { current } = thread;
  if (current === undefined) return promise.then(fulfilled, rejected);
  thread.current = undefined;
  try {
    return promise.then(fulfilled, rejected);
  } finally {
    thread.current = current;
  }
}
