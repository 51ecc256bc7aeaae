// Switches hooks on. Promises are followed with V8's hooks, at half the cost of Node's, and all
// other async resources with Node's.
import type { AsyncHook } from 'node:async_hooks';
import type { Hooks } from './carriers';

type PromiseHook = (promise: object) => void;

/** What to run when a promise is made, and around each of its callbacks. */
export type PromiseHooks = Record<'init' | 'before' | 'after', PromiseHook>;

const ofV8 = (): typeof import('node:v8').promiseHooks =>
  (require('node:v8') as typeof import('node:v8')).promiseHooks;

/** Whether the program has an async hook, in which case each promise's callback has an id of its own. */
export function nodeTracksPromises({ executionAsyncId }: Hooks): boolean {
  const { runInNewContext } = require('node:vm') as typeof import('node:vm');
  const seen = { executionAsyncId, id: 0 };
  // A context with its own queue of microtasks runs them at once, and runs none of the program's.
  const source = 'Promise.resolve().then(() => { id = executionAsyncId(); })';
  runInNewContext(source, seen, { microtaskMode: 'afterEvaluate' });
  return seen.id !== executionAsyncId();
}

/**
 * Enables a hook so that it is told of every resource but promises. Only for when Node does not
 * track those yet. Most versions have no option for that, so Node is kept from making its promise
 * hook. It makes one after all as soon as the program enables a hook of its own.
 */
export function enableWithoutPromises(hook: AsyncHook): void {
  const promiseHooks = ofV8();
  const { createHook } = promiseHooks;
  Reflect.set(promiseHooks, 'createHook', () => undefined);
  try {
    hook.enable();
  } finally {
    Reflect.set(promiseHooks, 'createHook', createHook);
  }
}

function both(first: PromiseHooks, second: PromiseHooks): PromiseHooks {
  return {
    init(promise) {
      first.init(promise);
      second.init(promise);
    },
    before(promise) {
      first.before(promise);
      second.before(promise);
    },
    after(promise) {
      first.after(promise);
      second.after(promise);
    },
  };
}

const added = new Set<PromiseHooks>();
let stop: (() => void) | undefined;

let nodeTellsOfPromises = false;

/** Given more than one set of hooks, Node copies its list at every event. So it gets them as one. */
function register(): void {
  stop?.();
  stop = undefined;
  if (added.size === 0) return;
  const { init, before, after } = [...added].reduce(both);
  stop = ofV8().createHook({
    init: nodeTellsOfPromises ? undefined : init,
    before,
    after,
  }) as () => void;
}

/**
 * Call it when an async hook is told of a promise. That hook then has to do the work of `init`:
 * beside Node's own `init` hook, ours would make a stack overflow end the process.
 */
export function leaveInitToNode(): void {
  if (nodeTellsOfPromises) return;
  nodeTellsOfPromises = true;
  register();
}

/** Switches promise hooks on, and gives a function that switches them off. */
export function addPromiseHooks(hooks: PromiseHooks): () => void {
  added.add(hooks);
  nodeTellsOfPromises = false;
  register();
  return () => {
    if (added.delete(hooks)) register();
  };
}
