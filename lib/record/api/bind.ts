import { checkFunction } from '../../base/arguments';
import type { Callable } from '../calls/invoke';
import { currentTask, runInTask } from '../calls/context';
import type { Task } from '../calls/task';
import { standIn } from '../wrap/stand-in';

function tiedTo(task: Task, fn: Callable): Callable {
  return standIn(fn, {
    call: (self, args) => runInTask(task, fn, self, args),
    changePromiseForm: (form) => tiedTo(task, form),
  });
}

/**
 * Ties a function to the running task: whoever calls it later, such as a queue or a pool, its
 * sections go under the section that is open in this task.
 */
export function bind<F extends (...args: never) => unknown>(fn: F): F {
  checkFunction('fn', fn);
  return tiedTo(currentTask(), fn as unknown as Callable) as unknown as F;
}
