// Says whose code each callback and each continuation of a promise is: that of the call which was
// current when it was set up. It also sees the turns of the event loop.
//
// A task cannot tell this. A section opened by hand shares its task with callbacks that were set up
// before it, and flat timing has no tasks.
import { types } from 'node:util';
import { Adopting } from '../../base/adopting';
import { onceInMicrotask } from '../../base/microtask';
import { ids, RUNNING, startBlockInCore } from '../addon/native';
import { addPromiseHooks, enableWithoutPromises, nodeTracksPromises } from '../calls/async-hooks';
import type { Hooks } from '../calls/carriers';
import { nearestOpen, switchTo, thread, type Runner } from './current';

/** Keeps a call on a new promise. With a class of their own, V8 sees only promises here. */
class OnPromise extends Adopting {
  #runner: Runner | undefined;

  static keep(this: void, promise: object): void {
    if (thread.current !== undefined) new OnPromise(promise).#runner = thread.current;
  }

  static of(promise: object): Runner | undefined {
    return #runner in promise ? promise.#runner : undefined;
  }
}

/** The same for a timer, a socket or another resource. Node uses some of them again. */
class OnResource extends Adopting {
  #runner: Runner | undefined;

  static keep(resource: object): void {
    if (#runner in resource) resource.#runner = thread.current;
    else if (thread.current !== undefined) new OnResource(resource).#runner = thread.current;
  }

  static of(resource: object): Runner | undefined {
    return #runner in resource ? resource.#runner : undefined;
  }
}

/** A callback that has begun and not ended. */
interface Callback {
  /** Its promise, or its resource's id. */
  key: object | number;
  /** The call that was current before it. */
  interrupted: Runner | undefined;
  outer: Callback | undefined;
}

let innermost: Callback | undefined;

function enter(key: Callback['key'], runner: Runner | undefined): void {
  innermost = { key, interrupted: thread.current, outer: innermost };
  switchTo(runner);
}

/** A callback may have begun before the hooks were on, and a `node:vm` timeout ends some unseen. */
function leave(key: Callback['key']): void {
  let ended = innermost;
  while (ended !== undefined && ended.key !== key) ended = ended.outer;
  if (ended === undefined && innermost !== undefined) return;
  innermost = ended?.outer;
  switchTo(ended?.interrupted);
}

function enterFromLoop(key: number, runner: Runner | undefined): void {
  innermost = { key, interrupted: undefined, outer: undefined };
  const next = nearestOpen(runner);
  ids[RUNNING] = next?.id ?? 0;
  startBlockInCore();
  thread.current = next;
}

const forgetInterrupted = onceInMicrotask(() => {
  if (innermost !== undefined) innermost.interrupted = undefined;
});

/**
 * Call it when a call becomes current and may stay so. No hook tells of the end of the main script,
 * or of some listeners of the process. A microtask follows each, and stands in for the hook.
 */
export function watchForEndOfCode(): void {
  if (innermost === undefined) forgetInterrupted();
}

function resourceHook({ AsyncResource, createHook, executionAsyncResource }: Hooks) {
  return createHook({
    init(_id, type, _trigger, resource) {
      if (type !== 'PROMISE') OnResource.keep(resource);
    },
    before(id) {
      const resource = executionAsyncResource();
      const runner = OnResource.of(resource);
      const isNextTick = 'callback' in resource && 'args' in resource;
      // `queueMicrotask` makes an AsyncResource too.
      if (isNextTick || resource instanceof AsyncResource) enter(id, runner);
      // Only the event loop calls timers, whatever seems to be running. Code can call the others.
      else if ('_onImmediate' in resource || '_onTimeout' in resource) enterFromLoop(id, runner);
      else if (types.isPromise(resource)) return;
      else if (innermost === undefined && thread.current === undefined) enterFromLoop(id, runner);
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
  innermost = undefined;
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
  };
}
