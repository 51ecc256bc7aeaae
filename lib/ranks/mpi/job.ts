import { jsonOf } from '../../base/json';
import { snapshot } from '../../record';
import { mergeSnapshots } from '../../snapshot/merge/snapshots';
import type { Snapshot } from '../../snapshot/model/types';
import { processPart } from '../process-part';
import { world } from './addon';

/**
 * Returns this process's rank: its number in the MPI job, from 0. The first call to `tickwatch/mpi`
 * starts MPI, which is slow, so call this at start-up, outside any timed code.
 *
 * `tickwatch/mpi` needs the addon that `npx tickwatch build-mpi` builds, or importing it throws
 * `ERR_TICKWATCH_MPI_LOAD_FAILED`. On a worker thread, a call that uses MPI throws
 * `ERR_TICKWATCH_MPI_NOT_MAIN_THREAD`.
 *
 * @example
 * ```ts
 * import { rank } from 'tickwatch/mpi';
 *
 * if (rank() === 0) console.log('starting'); // Run it with: mpirun -n 4 node job.mjs
 * ```
 */
export function rank(): number {
  return world().rank();
}

/**
 * Returns how many processes the MPI job has.
 *
 * @example
 * ```ts
 * import { rank, size } from 'tickwatch/mpi';
 *
 * console.log(`process ${rank()} of ${size()}`);
 * ```
 */
export function size(): number {
  return world().size();
}

/**
 * Collects the figures of every process of the MPI job. It returns them as one snapshot, the plain
 * data that `report` takes, in process 0, and `null` in the others.
 *
 * It blocks, and every process must call it. If one is at a barrier or has ended instead, it throws
 * `ERR_TICKWATCH_MPI_OUT_OF_STEP`.
 *
 * @example
 * ```ts
 * import { report } from 'tickwatch';
 * import { gatherSnapshot } from 'tickwatch/mpi';
 *
 * const taken = gatherSnapshot();
 * if (taken) console.log(report({ snapshot: taken, format: 'ranks' }));
 * ```
 */
export function gatherSnapshot(): Snapshot | null {
  const label = `rank ${rank()}`;
  const texts = world().gather(jsonOf(processPart(snapshot(), label)));
  if (texts.length === 0) return null;
  return mergeSnapshots(texts.map((text) => JSON.parse(text) as Snapshot));
}
