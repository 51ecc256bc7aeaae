// What opening, pausing, resuming and closing a call do to the current call. The core makes the
// switch at the same reading of the clock, so each step has a part before and a part after it.
import { AROUND_FUNCTION } from '../addon/flags';
import { isInTree, type Call } from '../calls/call';
import { nearestOpen, Runner, switchTo, thread } from './current';
import { watchForEndOfCode } from './hooks';
import { countClosed, countOpening } from './setting';

/**
 * The id of the call whose running time is to include this one's. It is the call that has the
 * thread, unless the tree has another for the parent.
 */
function parentId(runner: Runner, treeParent: Call): number {
  let above = runner.outer;
  while (above?.isInTree === false) above = nearestOpen(above.outer);
  const parent = runner.isInTree && above !== treeParent.runner ? treeParent.runner : runner.outer;
  return parent?.id ?? 0;
}

/** Gives a call its runner, and returns the id of its running parent. */
export function beforeOpen(call: Call): number {
  const isByHand = (call.flags & AROUND_FUNCTION) === 0;
  const outer = nearestOpen(thread.current);
  const runner = new Runner(outer, isByHand, isInTree(call));
  countOpening();
  call.runner = runner;
  watchForEndOfCode();
  if (isByHand) {
    runner.around = outer?.isByHand ? outer.around : outer;
    if (runner.around !== undefined) runner.around.latestByHand = runner;
  }
  return parentId(runner, call.parent);
}

/** Returns the id of the running parent. */
export function beforeResume(runner: Runner, treeParent: Call): number {
  // One of its own descendants may be resuming it, and the two must not lead to each other.
  for (let inner = thread.current; inner !== undefined; inner = inner.outer) {
    if (inner.outer === runner) inner.outer = runner.outer;
  }
  runner.outer = nearestOpen(thread.current);
  watchForEndOfCode();
  return parentId(runner, treeParent);
}

/** After a call has opened or resumed. */
export function becomeCurrent(runner: Runner, id: number): void {
  runner.id = id;
  thread.current = runner;
}

/** Before a call pauses or closes. Returns the id of the call that is current afterwards. */
export function beforeStop(runner: Runner): number {
  runner.id = 0;
  thread.current = nearestOpen(thread.current);
  return thread.current?.id ?? 0;
}

/** After a call has closed, or has failed to open. A second time it does nothing. */
export function afterClose(runner: Runner): void {
  if (runner.isClosed) return;
  runner.isClosed = true;
  countClosed();
  // A callback may keep it for ever, and it must not keep a chain of closed ones.
  while (runner.outer?.isClosed === true) runner.outer = runner.outer.outer;
  runner.around = runner.latestByHand = undefined;
  // Only after a stack overflow is it still current.
  switchTo(thread.current);
}
