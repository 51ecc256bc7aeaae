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
 * Ties a function to the running task: whoever calls it later, such as a queue or a pool, its
 * sections go under the section that is open in this task.
 */
export function bind<F extends (...args: never) => unknown>(fn: F): F {
  checkFunction('fn', fn);
  return tiedTo(currentContext(), fn as unknown as Callable) as unknown as F;
}
