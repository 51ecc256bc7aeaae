// A carrier takes the running task across `await` and into callbacks. These are the two plain ones;
// context.ts picks a faster one where there is one.
import type { AsyncLocalStorage } from 'node:async_hooks';
import type { Task } from './task';

/** `Saved` is what it needs to go back to the task that was running before. */
export interface Carrier<Saved = unknown> {
  current(): Task | undefined;
  enter(task: Task): Saved;
  leave(task: Task, saved: Saved): void;
  disable?(): void;
  /** If the program's own stores make `enter` slower: calls `fn` outside them. */
  withoutStores?<T>(fn: () => T): T;
}

export type Hooks = typeof import('node:async_hooks');
export type Storage = AsyncLocalStorage<Task | undefined>;

/** Carries nothing: a task lasts until its function returns or awaits. */
export class NoCarrier implements Carrier<Task | undefined> {
  #task: Task | undefined;

  current(): Task | undefined {
    return this.#task;
  }

  enter(task: Task): Task | undefined {
    const outer = this.#task;
    this.#task = task;
    return outer;
  }

  leave(_task: Task, outer: Task | undefined): void {
    this.#task = outer;
  }
}

/** Works on every runtime, at some hundreds of nanoseconds a call. */
export class StorageCarrier implements Carrier<Task | undefined> {
  constructor(private readonly storage: Storage) {}

  current(): Task | undefined {
    return this.storage.getStore();
  }

  enter(task: Task): Task | undefined {
    const outer = this.storage.getStore();
    this.storage.enterWith(task);
    return outer;
  }

  leave(_task: Task, outer: Task | undefined): void {
    this.storage.enterWith(outer);
  }

  disable(): void {
    this.storage.disable();
  }
}
