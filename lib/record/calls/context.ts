// Which task is running. A carrier takes the task across `await` and into callbacks. One kind makes
// every `await` in the thread slower, so a carrier is switched on only when a task first needs it.
import { IS_NODE } from '../../base/runtime';
import { switchTo, thread, type Runner } from '../running/current';
import { mode, settings } from '../settings/settings';
import { nearestParent, type Call } from './call';
import { NoCarrier, StorageCarrier, type Carrier, type Hooks } from './carriers';
import { frameCarrier } from './frame-carrier';
import { HookCarrier } from './hook-carrier';
import { invoke, type Callable } from './invoke';
import { newRootTask, rootTask, type Task } from './task';

const noCarrier: Carrier = new NoCarrier();
let carrier = noCarrier;

/** It is made once, since each storage would leave a store in the frames that the program holds. */
let withStorage: Carrier | undefined;

function newCarrier(): Carrier {
  const hooks = require('node:async_hooks') as Hooks;
  const major = IS_NODE ? parseInt(process.versions.node) : Infinity;
  if (major < 24) return new HookCarrier(hooks);
  if (major <= 26) withStorage ??= frameCarrier(hooks);
  return (withStorage ??= new StorageCarrier(new hooks.AsyncLocalStorage()));
}

/** The carrier for a new task. It is switched on now, unless `followAwait` forbids that. */
export function neededCarrier(): Carrier {
  if (carrier === noCarrier && settings.followAwait) carrier = newCarrier();
  return carrier;
}

function dropCarrier(): void {
  carrier.disable?.();
  carrier = noCarrier;
}

/** Switches the carrier off again, if the settings have no more use for it. */
export function releaseCarrier(): void {
  if (!settings.followAwait || !(settings.nested || mode.profiles > 0)) dropCarrier();
}

/** The task that is running. It may have been entered before the carrier was switched on. */
export function currentTask(): Task {
  return carrier.current() ?? noCarrier.current() ?? rootTask;
}

/** The call that a new one would go under. Outside any, it is the call of a root task. */
export function currentCall(): Call {
  return nearestParent(currentTask().innermost);
}

/** Where code runs: the task that gives its sections their parent, and the call that it is part of. */
export interface Context {
  /** None leaves the task as it is. */
  task: Task | undefined;
  runner: Runner | undefined;
}

/** That of the code which is running. */
export function currentContext(): Context {
  return { task: currentTask(), runner: thread.current };
}

/** Calls a function, and whatever that goes on to start, in a context that exists. */
export function runInContext(
  { task, runner }: Context,
  fn: Callable,
  self: unknown,
  args?: unknown[],
): unknown {
  const used = carrier;
  const interrupted = thread.current;
  const saved = task && used.enter(task);
  try {
    switchTo(runner);
    return invoke(fn, self, args);
  } finally {
    if (task) used.leave(task, saved);
    switchTo(interrupted);
  }
}

/** Runs `fn` under no open call and in no store. A carrier that it needs is switched off after it. */
export function runApart<T>(fn: () => T): T {
  const hadCarrier = carrier !== noCarrier;
  const inNewRoot = (): T =>
    runInContext({ task: newRootTask(), runner: undefined }, fn, undefined) as T;
  try {
    return carrier.withoutStores ? carrier.withoutStores(inNewRoot) : inNewRoot();
  } finally {
    if (!hadCarrier) dropCarrier();
  }
}

/** Ties a function to the running task, and leaves the program's own async contexts alone. */
export function inThisTask(fn: Callable): Callable {
  const context = currentContext();
  return function (...args) {
    return runInContext(context, fn, this, args);
  };
}
