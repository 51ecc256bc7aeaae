// Timing settings can differ between ranks, so none of them decides whether a barrier is made.
import { types } from 'node:util';
import { checkFlag, checkFunction, checkString } from '../../base/arguments';
import { time, type StopWatchOptions } from '../../record';
import { world } from './addon';

let barriersOn = true;

/**
 * Switches barriers on, the default, or off. While they are off, `barrier` does nothing and
 * `synchronized` only times its function. Every process of the MPI job must set the same.
 *
 * @example
 * ```ts
 * import { barrier, setBarriers } from 'tickwatch/mpi';
 *
 * setBarriers(false);
 * barrier('wait'); // Returns at once.
 * ```
 */
export function setBarriers(on: boolean | 0 | 1): void {
  barriersOn = checkFlag('on', on);
}

/**
 * Blocks until every process of the MPI job has reached its barrier, and records the wait under
 * `name`. The slowest process waits least.
 *
 * All processes must make the same barriers and gathers in the same order. If one gathers or has
 * ended instead, it throws `ERR_TICKWATCH_MPI_OUT_OF_STEP`.
 *
 * @example
 * ```ts
 * import { time } from 'tickwatch';
 * import { barrier, rank } from 'tickwatch/mpi';
 *
 * time('solve', () => Math.hypot(rank(), 4));
 * barrier('wait');
 * ```
 */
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
 * Waits for every process of the MPI job, then times `fn` under `name` until all have finished it.
 * So each records the time of the slowest. `fn` may be async, and its result is returned. Every
 * process must call it.
 *
 * @example
 * ```ts
 * import { synchronized } from 'tickwatch/mpi';
 *
 * const result = synchronized('solve', () => Math.hypot(3, 4));
 * ```
 */
export function synchronized<T>(name: string, fn: () => T, options?: StopWatchOptions): T {
  checkString('name', name);
  checkFunction('fn', fn);
  if (!barriersOn) return time(name, fn, options);
  world().barrier();
  return time(name, () => thenBarrier(fn) as T, options);
}
