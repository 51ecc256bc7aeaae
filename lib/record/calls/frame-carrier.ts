// The carrier for Node 24 to 26. There V8 itself carries a "frame" across `await`: a Map from each
// AsyncLocalStorage to its store. To enter a store and leave it again, Node copies that Map twice,
// which costs three times as much as the rest of a call. While the program has no store of its own,
// this carrier sets the task itself as the frame. That relies on a class inside Node, so it is
// checked first.
import type { AsyncResource } from 'node:async_hooks';
import { types } from 'node:util';
import { BESIDE_STORE } from '../addon/flags';
import type { Carrier, Hooks, Storage } from './carriers';
import { rootTask, Task } from './task';

type Frame = object | undefined;

/** Node's `AsyncContextFrame` class, which reads and sets the running frame. */
interface Frames {
  current: () => Frame;
  set: (frame: Frame) => void;
}

/** Gives every task the methods that Node calls on a frame, as a frame whose one store is itself. */
function makeTasksFrames(storage: Storage): void {
  Object.assign(Task.prototype, {
    has: (key: unknown) => key === storage,
    get(this: Task, key: unknown) {
      return key === storage ? this : undefined;
    },
    *[Symbol.iterator](this: Task) {
      yield [storage, this];
    },
    // Only the program's own storages are ever disabled, and this frame holds none of them.
    disable: () => undefined,
  });
}

const hasNoStore = (frame: Frame): frame is Task | undefined =>
  frame === undefined || frame.constructor === Task;

class FrameCarrier implements Carrier<Frame> {
  constructor(
    private readonly frames: Frames,
    private readonly storage: Storage,
  ) {}

  current(): Task | undefined {
    const frame = this.frames.current();
    return hasNoStore(frame) ? frame : this.storage.getStore();
  }

  enter(task: Task): Frame {
    const outer = this.frames.current();
    if (!hasNoStore(outer)) return this.enterBesideStore(task);
    this.frames.set(task);
    return outer;
  }

  /** If the frame is not the task, it holds stores of the program's, which must outlast the task. */
  leave(task: Task, outer: Frame): void {
    if (this.frames.current() === task) this.frames.set(outer);
    else this.storage.enterWith(outer as Task | undefined);
  }

  withoutStores<T>(fn: () => T, frame?: Task): T {
    const outer = this.frames.current();
    this.frames.set(frame);
    try {
      return fn();
    } finally {
      this.frames.set(outer);
    }
  }

  private enterBesideStore(task: Task): Task | undefined {
    const outer = this.storage.getStore();
    task.call.flags |= BESIDE_STORE;
    this.storage.enterWith(task);
    return outer;
  }
}

function findFrames(hooks: Hooks, storage: Storage): Frames | undefined {
  const newResource = (): AsyncResource => new hooks.AsyncResource('tickwatch');
  // A resource keeps the frame in which it was made. The outer one puts the present frame back.
  const resource = newResource().runInAsyncScope(() => storage.run(rootTask, newResource));
  const values = Reflect.ownKeys(resource).map((key): unknown => Reflect.get(resource, key));
  return values.find(types.isMap)?.constructor as Frames | undefined;
}

/** The carrier; or none, unless another AsyncLocalStorage is seen to work as usual inside a task. */
export function frameCarrier(hooks: Hooks): Carrier<Frame> | undefined {
  const storage: Storage = new hooks.AsyncLocalStorage();
  const other = new hooks.AsyncLocalStorage<number>();
  const keepsBoth = (): boolean => other.getStore() === 1 && storage.getStore() === rootTask;
  const works = (): boolean => {
    other.disable();
    return other.getStore() === undefined && other.run(1, keepsBoth);
  };
  let frames: Frames | undefined;
  try {
    frames = findFrames(hooks, storage);
    makeTasksFrames(storage);
    // Copied, since V8 looks up the properties of that class slowly.
    const carrier =
      frames && new FrameCarrier({ current: frames.current, set: frames.set }, storage);
    return carrier?.withoutStores(works, rootTask) ? carrier : undefined;
  } catch {
    return undefined;
  } finally {
    // Under --no-async-context-frame, each storage keeps an async hook on.
    if (frames === undefined) for (const unused of [storage, other]) unused.disable();
  }
}
