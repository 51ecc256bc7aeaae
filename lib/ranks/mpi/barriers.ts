// Timing settings can differ between ranks, so none of them decides whether a barrier is made.
import { types } from 'node:util';
import { checkFlag, checkFunction, checkString } from '../../base/arguments';
import { time, type StopWatchOptions } from '../../record';
import { world } from './addon';

let barriersOn = true;

/** Off, `barrier` does nothing and `synchronized` only times. Every rank must set the same. */
export function setBarriers(on: boolean | 0 | 1): void {
  barriersOn = checkFlag('on', on);
}

/** Waits for all ranks, and times the wait as a section. The slowest rank waits least. */
export function barrier(name: string, options?: StopWatchOptions): void {
  checkString('name', name);
  if (!barriersOn) return;
  // Starting MPI is no part of the wait.
  const mpi = world();
  time(
    name,
    () => {
      mpi.barrier();
    },
    options,
  );
}

/**
 * The barrier after the work. It runs even if the work threw, since the other ranks are waiting. An
 * error of the barrier is then dropped, so that it does not hide the error of the work.
 */
function barrierAfter(failed: boolean): void {
  try {
    world().barrier();
  } catch (error) {
    if (!failed) throw error;
  }
}

function thenBarrier(fn: () => unknown): unknown {
  let result: unknown;
  let failed = true;
  try {
    result = fn();
    failed = false;
  } finally {
    if (!types.isPromise(result)) barrierAfter(failed);
  }
  if (!types.isPromise(result)) return result;
  return result.then(
    (value) => {
      barrierAfter(false);
      return value;
    },
    (error: unknown) => {
      barrierAfter(true);
      throw error;
    },
  );
}

/**
 * Times a function, sync or async, as a section that starts when all ranks have reached it and ends
 * when all have finished it. So every rank records the time of the slowest.
 */
export function synchronized<T>(name: string, fn: () => T, options?: StopWatchOptions): T {
  checkString('name', name);
  checkFunction('fn', fn);
  if (!barriersOn) return time(name, fn, options);
  world().barrier();
  return time(name, () => thenBarrier(fn) as T, options);
}
