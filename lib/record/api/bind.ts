import { checkFunction } from '../../base/arguments';
import type { Callable } from '../calls/invoke';
import { currentContext, runInContext, type Context } from '../calls/context';
import { standIn } from '../wrap/stand-in';

function tiedTo(context: Context, fn: Callable): Callable {
  return standIn(fn, {
    call: (self, args) => runInContext(context, fn, self, args),
    changePromiseForm: (form) => tiedTo(context, form),
  });
}

/**
 * Returns a version of `fn` that is tied to the running task, which is the enclosing `time` or
 * `timed` call. Whoever calls it later, what it times goes under that task in the call tree.
 *
 * Use it for functions that other code stores and calls: in job queues, pools and event listeners.
 * It is not needed after `await`, or for `then`, timers and Node's own callbacks.
 *
 * @example
 * ```ts
 * import { bind, configure, snapshot, time } from 'tickwatch';
 *
 * configure({ nested: true });
 * const queue: (() => void)[] = [];
 * const request = time('request', async () => {
 *   await new Promise<void>((done) => queue.push(bind(() => time('job', done))));
 * });
 * queue.shift()?.(); // Runs outside "request".
 * await request;
 * console.log(snapshot().tree[0]?.children[0]?.name); // => job
 * ```
 */
export function bind<F extends (...args: never) => unknown>(fn: F): F {
  checkFunction('fn', fn);
  return tiedTo(currentContext(), fn as unknown as Callable) as unknown as F;
}
