// Says whose code each callback and each continuation of a promise is: that of the call which was
// current when it was set up. It also sees the turns of the event loop.
//
// A task cannot tell this. A section opened by hand shares its task with callbacks that were set up
// before it, and flat timing has no tasks.
import type { AsyncHook } from 'node:async_hooks';
import { types } from 'node:util';
import { Adopting } from '../../base/adopting';
import { onceInMicrotask } from '../../base/microtask';
import { ids, RUNNING, startBlockInCore } from '../addon/native';
import {
  addPromiseHooks,
  enableWithoutPromises,
  leaveInitToNode,
  nodeTracksPromises,
} from '../calls/async-hooks';
import type { Hooks } from '../calls/carriers';
import { mode } from '../settings/settings';
import { nearestOpen, switchTo, thread, type Runner } from './current';

/** Under automatic timing: the promise that was made last. */
export const newest: { promise: object | undefined } = { promise: undefined };

/** Keeps a call on a new promise. With a class of their own, V8 sees only promises here. */
class OnPromise extends Adopting {
  #runner: Runner | undefined;

  // eslint-disable-next-line @typescript-eslint/no-useless-constructor -- See `Adopting`.
  constructor(object: object) {
    super(object);
  }

  static keep(this: void, promise: object): void {
    if (mode.timesFunctions === true) newest.promise = promise;
    // Both V8's hook and Node's may tell of one promise.
    if (thread.current === undefined || #runner in promise) return;
    new OnPromise(promise).#runner = thread.current;
  }

  static of(promise: object): Runner | undefined {
    return #runner in promise ? promise.#runner : undefined;
  }
}

/** The same for a timer, a socket or another resource. Node uses some of them again. */
class OnResource extends Adopting {
  #runner: Runner | undefined;

  // eslint-disable-next-line @typescript-eslint/no-useless-constructor -- See `Adopting`.
  constructor(object: object) {
    super(object);
  }

  static keep(resource: object): void {
    if (#runner in resource) resource.#runner = thread.current;
    else if (thread.current !== undefined) new OnResource(resource).#runner = thread.current;
  }

  static of(resource: object): Runner | undefined {
    return #runner in resource ? resource.#runner : undefined;
  }
}

/** The id of a resource, or a promise itself: Node gives those no id unless the program has a hook. */
type Id = number | object | undefined;

// The callbacks that have begun and not ended, outermost first: the id of each one's resource, and
// the call that was current before it. Entries from `depth` on are unused.
// They have no prototype, where the program could put a setter that throws.
const resourceIds = Object.setPrototypeOf([], null) as Id[];
const interrupted = Object.setPrototypeOf([], null) as (Runner | undefined)[];
let depth = 0;

function enter(id: Id, runner: Runner | undefined): void {
  resourceIds[depth] = id;
  interrupted[depth++] = thread.current;
  switchTo(runner);
}

/** A callback may have begun before the hooks were on, and a `node:vm` timeout ends some unseen. */
function leave(id: Id): void {
  let at = depth - 1;
  while (at >= 0 && resourceIds[at] !== id) at--;
  if (at >= 0) {
    // A promise must not be kept from the garbage collector.
    resourceIds[at] = undefined;
    switchTo(interrupted[(depth = at)]);
  } else if (depth === 0) switchTo(undefined);
}

function enterFromLoop(id: number, runner: Runner | undefined): void {
  resourceIds[0] = id;
  interrupted[0] = undefined;
  depth = 1;
  const next = nearestOpen(runner);
  ids[RUNNING] = next === undefined ? 0 : next.id;
  startBlockInCore();
  thread.current = next;
}

/** Its microtask interrupts nothing: whatever seems to be running around it has ended unseen. */
const forgetInterrupted = onceInMicrotask(() => {
  if (depth === 0) return;
  resourceIds[0] = resourceIds[depth - 1];
  interrupted[0] = undefined;
  resourceIds.length = depth = 1;
});

/**
 * Call it when a call becomes current. It may stay so, if it was opened by hand or a `node:vm`
 * timeout ends its function. No hook tells of the end of the main script, or of some listeners of
 * the process. A microtask follows each, and stands in for the hook.
 */
export function watchForEndOfCode(): void {
  if (depth === 0) forgetInterrupted();
}

/** What tells Node's resources apart. */
interface Resource {
  callback?: unknown;
  _onImmediate?: unknown;
  _onTimeout?: unknown;
}

const isNextTick = (it: Resource): boolean => it.callback !== undefined && 'args' in it;
const isTimer = (it: Resource): boolean => (it._onImmediate ?? it._onTimeout) !== undefined;

function resourceHook({ AsyncResource, createHook, executionAsyncResource }: Hooks): AsyncHook {
  return createHook({
    init(_id, type, _trigger, resource) {
      if (type !== 'PROMISE') {
        OnResource.keep(resource);
      } else {
        leaveInitToNode();
        OnPromise.keep(resource);
      }
    },
    before(id) {
      const resource = executionAsyncResource();
      // If the program has put an item on `Array.prototype`, Node can give that instead.
      if (typeof resource !== 'object') return;
      const runner = OnResource.of(resource);
      // `queueMicrotask` makes an AsyncResource too.
      if (resource instanceof AsyncResource || isNextTick(resource)) enter(id, runner);
      // Only the event loop calls timers, whatever seems to be running. Code can call the others.
      else if (isTimer(resource)) enterFromLoop(id, runner);
      else if (types.isPromise(resource)) return;
      else if (depth === 0 && thread.current === undefined) enterFromLoop(id, runner);
      else enter(id, runner);
    },
    after: leave,
  });
}

/** Switches the hooks on, and gives a function that switches them off. */
export function startHooks(): () => void {
  const hooks = require('node:async_hooks') as Hooks;
  const hook = resourceHook(hooks);
  if (nodeTracksPromises(hooks)) hook.enable();
  else enableWithoutPromises(hook);
  const stopPromiseHooks = addPromiseHooks({
    init: OnPromise.keep,
    before(promise) {
      enter(promise, OnPromise.of(promise));
    },
    after: leave,
  });
  return () => {
    hook.disable();
    stopPromiseHooks();
    resourceIds.length = depth = 0;
  };
}
