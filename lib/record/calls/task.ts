// A task is the code that a timed function runs, with all that it goes on to start: the rest of an
// async function, timers, callbacks. It knows which call is the parent of the next one opened in it.
import { quoted } from '../../base/text';
import { HAS_CALL_BY_HAND } from '../addon/flags';
import { native } from '../addon/native';
import { NO_OPTIONS } from '../timers/options';
import { Timer } from '../timers/timer';
import { Call, nearestParent } from './call';

const GENERATIONS_TO_WARN_AT = 100;

export class Task {
  /** If its function returned and left sections open: the task that they now belong to. */
  mergedInto: Task | undefined = undefined;
  /** Whether `begin` has been called in it, or in a task that was merged into it. */
  hasBegun = false;

  constructor(
    readonly call: Call,
    /** Its own call, or one opened by hand inside it. If that has closed, an ancestor counts. */
    public innermost: Call,
    /**
     * How many tasks in the chain that led to it began after their parent had ended. It shows up a
     * `setTimeout` that keeps setting itself again.
     */
    readonly generation: number,
  ) {}
}

/** A task whose call stands for the top of the tree. That call is never opened or closed. */
export function newRootTask(): Task {
  const call = new Call(new Timer('', NO_OPTIONS), 0, undefined as never, true);
  call.parent = call;
  return new Task(call, call, 0);
}

/** The task of all code outside timed functions. */
export const rootTask = newRootTask();

function nextGeneration(call: Call, caller: Task): number {
  if (caller.generation + 1 === GENERATIONS_TO_WARN_AT) {
    // The core's warning about depth has this topic too, and one is enough for one cause.
    native.warn(
      'depth',
      `${quoted(call.timer.name)} keeps being started by a section that ends before it, as by a ` +
        'timer that re-arms itself: such calls go under the nearest section that is still open. ' +
        'To choose their parent, wrap the callback in bind() once, where the first one is started',
    );
  }
  return caller.generation + 1;
}

/** Makes the task of a call around a function. `caller` is the task that calls the function. */
export function newTask(call: Call, caller: Task): Task {
  const isLate = caller.call.canBeParent === false || caller.call.parent.canBeParent === false;
  const generation = isLate ? nextGeneration(call, caller) : caller.generation;
  return (call.task = new Task(call, call, generation));
}

/** The task that a task's open sections now belong to. */
export function ownerOf(task: Task): Task {
  while (task.mergedInto !== undefined) task = task.mergedInto;
  return task;
}

/** Gives the sections that a synchronous function left open to the task that called it. */
export function mergeInto(caller: Task, task: Task): void {
  if (task.innermost === task.call && !task.hasBegun) return;
  caller.call.flags |= HAS_CALL_BY_HAND;
  task.mergedInto = ownerOf(caller);
  caller.hasBegun = task.mergedInto.hasBegun ||= task.hasBegun;
  const left = nearestParent(task.innermost);
  if (left !== nearestParent(task.call)) caller.innermost = left;
}
