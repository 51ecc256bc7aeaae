// Collection across processes loads on first use.
import type { ClusterOptions } from '../ranks/cluster/primary';
import { isMainThread, onFirstUse } from '../record';
import type { Snapshot } from '../snapshot/model/types';

type Primary = typeof import('../ranks/cluster/primary');
type Worker = typeof import('../ranks/cluster/worker');

/**
 * In the primary of `node:cluster`, asks every worker for its figures and merges them into one
 * snapshot, the plain data that `report` takes. The primary's own are included if it has any. In a
 * worker it rejects with `ERR_TICKWATCH_NOT_PRIMARY`.
 *
 * A worker that has exited or does not answer in time counts with its last answer, and is named in
 * `warnings`. A worker answers only once it has used tickwatch, for which `configure()` is enough.
 *
 * @example
 * ```ts
 * import { clusterSnapshot, report } from 'tickwatch';
 *
 * const taken = await clusterSnapshot({ timeoutMs: 5000 });
 * console.log(report({ snapshot: taken, format: 'ranks' }));
 * ```
 */
export function clusterSnapshot(options?: ClusterOptions): Promise<Snapshot> {
  return (require('../ranks/cluster/primary') as Primary).clusterSnapshot(options);
}

if (isMainThread && process.send !== undefined) {
  onFirstUse(() => {
    (require('../ranks/cluster/worker') as Worker).answerPrimary();
  });
}
