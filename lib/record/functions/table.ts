// What a rewritten file calls: a table with an entry for each of its functions. lib/auto/rewrite/code.ts
// has the code that does so.
import { AROUND_FUNCTION, NESTED } from '../addon/flags';
import { Call, nearestParent } from '../calls/call';
import { currentTask, neededCarrier } from '../calls/context';
import { isUnderLeaf, needsPreparing, openCall, prepare } from '../calls/open-close';
import { Task } from '../calls/task';
import { Runner } from '../running/current';
import { newest } from '../running/hooks';
import { mode, settings } from '../settings/settings';
import { Timer } from '../timers/timer';
import { FunctionCall } from './function-call';
import { timerOfFunction, type FunctionTimer } from './function-timer';
import { ownCode, warnOfError } from './own-code';
import { closePausedGenerators } from './paused-generators';
import { SuspendingCall, type Sort } from './suspending-call';

/** A function that is no longer timed has null, and its calls then run no code of ours. */
type Table = (Entry | null)[];

class Entry {
  private timer: FunctionTimer | undefined = undefined;

  constructor(
    private readonly name: string,
    private readonly table: Table,
    private readonly index: number,
  ) {}

  /** Opens a call, unless this one is not to be timed. It never throws. */
  open(sort?: Sort): FunctionCall | undefined {
    if (ownCode.isRunning === true) return undefined;
    let call: Call | undefined;
    let opened: FunctionCall | undefined;
    try {
      const timer = (this.timer ??= timerOfFunction(this.name));
      if (timer.isStopped === true) this.table[this.index] = null;
      if (timer.isStopped === true || timer.isRecording() === false) return undefined;
      const caller = currentTask();
      const parent = nearestParent(caller.innermost);
      const flags = AROUND_FUNCTION | timer.flags;
      call = new Call(timer, flags, parent, (flags & NESTED) !== 0);
      // An async function has just made its promise, and `prepare` may make another.
      const ownPromise = newest.promise;
      if (needsPreparing(flags, parent)) {
        if (isUnderLeaf(call)) return undefined;
        prepare(call);
      }
      const made =
        sort === undefined
          ? new FunctionCall(timer, call, caller)
          : new SuspendingCall(timer, call, caller, sort, ownPromise);
      made.enter();
      opened = made;
      openCall(call);
      // Past the cap on open calls, each one that waits for a promise would still take memory.
      if (call.id === 0) timer.stop();
    } catch (error) {
      // The function runs all the same, and a call that never opened must be no parent.
      if (call?.id === 0) call.canBeParent = false;
      if (this.timer !== undefined) this.timer.hasMissedCall = true;
      try {
        warnOfError(error);
      } catch {
        // The stack is full.
      }
    }
    return opened;
  }
}

const { setPrototypeOf } = Object;

/** The table of a file. It uses no method that the program could have replaced. */
export function tableOf(names: readonly string[]): Table {
  const table = setPrototypeOf([], null) as Table;
  for (let index = 0; index < names.length; index++) {
    table[index] = new Entry(names[index] ?? '', table, index);
  }
  return table;
}

/** Call it once, before the first file is rewritten. */
export function prepareForFunctions(): void {
  mode.timesFunctions = true;
  // Setting a field must not run a setter that the program puts on `Object.prototype`. That setter
  // would be timed too, and so set the field again.
  for (const { prototype } of [Entry, Timer, Call, Task, Runner, FunctionCall])
    setPrototypeOf(prototype, null);
  process.prependListener('exit', closePausedGenerators);
  // Later, this could run on a full stack, or after the program has changed the built-ins.
  if (settings.nested && settings.enabled) neededCarrier();
}
