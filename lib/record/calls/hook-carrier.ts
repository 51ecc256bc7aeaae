// The carrier for Node 20 to 23, where AsyncLocalStorage is built on an async hook. Hooks of our
// own cost less: they leave the task on each promise, timer or other async resource when it is made.
import { Adopting } from '../../base/adopting';
import { mode } from '../settings/settings';
import {
  addPromiseHooks,
  enableWithoutPromises,
  leaveInitToNode,
  nodeTracksPromises,
} from './async-hooks';
import type { Carrier, Hooks } from './carriers';
import type { Task } from './task';

/** Keeps a task on a promise or another resource, where printing or comparing that does not show it. */
class Carried extends Adopting {
  #task: Task | undefined;

  // eslint-disable-next-line @typescript-eslint/no-useless-constructor -- See `Adopting`.
  constructor(object: object) {
    super(object);
  }

  static keep(resource: object, task: Task | undefined): void {
    if (#task in resource) resource.#task = task;
    else if (task !== undefined) new Carried(resource).#task = task;
  }

  /** If the program has put an item on `Array.prototype`, Node can give that as the running resource. */
  static of(resource: object): Task | undefined {
    return typeof resource === 'object' && #task in resource ? resource.#task : undefined;
  }
}

/** A task that was entered, and the id of the resource whose callback was running then. */
interface Entered {
  task: Task | undefined;
  asyncId: number;
  outer: Entered | undefined;
}

/** The two keys under which Node keeps the ids of a resource: its own, and its trigger's. */
function idKeys({ AsyncResource }: Hooks): symbol[] {
  const keys = Object.getOwnPropertySymbols(new AsyncResource('tickwatch'));
  return keys.filter((key) => key.description?.endsWith('async_id_symbol'));
}

export class HookCarrier implements Carrier<Entered | undefined> {
  /** It is not written onto the running resource, which the program may have frozen. */
  private entered: Entered | undefined = undefined;
  private readonly runningId: () => number;
  private readonly runningResource: () => object;
  private readonly stopAsyncHook: () => void;
  private stopPromiseHook: (() => void) | undefined = undefined;
  private isNodeTracking: boolean;

  constructor(hooks: Hooks) {
    this.runningId = hooks.executionAsyncId;
    this.runningResource = hooks.executionAsyncResource;
    this.isNodeTracking = nodeTracksPromises(hooks);
    const hook = hooks.createHook({
      init: (_id, type, _trigger, resource) => {
        Carried.keep(resource, this.current());
        if (type !== 'PROMISE') return;
        this.isNodeTracking = true;
        leaveInitToNode();
      },
    });
    this.stopAsyncHook = () => void hook.disable();
    if (this.isNodeTracking) {
      hook.enable();
    } else {
      // A program that is timed with no edits must print its promises as before.
      const keys = mode.timesFunctions ? [] : idKeys(hooks);
      enableWithoutPromises(hook);
      this.followPromises(keys);
    }
  }

  current(): Task | undefined {
    const { entered } = this;
    const holds = entered !== undefined && entered.asyncId === this.runningId();
    return holds ? entered.task : Carried.of(this.runningResource());
  }

  enter(task: Task | undefined): Entered | undefined {
    const outer = this.entered;
    this.entered = { task, asyncId: this.runningId(), outer };
    return outer;
  }

  leave(_task: Task, outer: Entered | undefined): void {
    this.entered = outer;
  }

  disable(): void {
    this.stopAsyncHook();
    this.stopPromiseHook?.();
  }

  /** Follows promises with V8's hooks until Node's are on anyway. */
  private followPromises([id, triggerId]: symbol[]): void {
    this.stopPromiseHook = addPromiseHooks({
      init: (promise) => {
        if (id !== undefined && triggerId !== undefined) {
          // Node would fail to add these later to a frozen promise. It also needs them to run an
          // `unhandledRejection` listener in the promise's context. To Node, 0 is no id.
          const resource = promise as Record<symbol, unknown>;
          resource[id] = 0;
          resource[triggerId] = 0;
        }
        Carried.keep(promise, this.current());
      },
      before: (promise) => {
        this.enter(Carried.of(promise));
      },
      after: () => {
        this.entered = this.entered?.outer;
        if (this.isNodeTracking === true && this.entered === undefined) this.stopPromiseHook?.();
      },
    });
  }
}
