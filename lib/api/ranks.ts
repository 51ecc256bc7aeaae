// Collection across processes loads on first use.
import type { ClusterOptions } from '../ranks/cluster/primary';
import { isMainThread, onFirstUse } from '../record';
import type { Snapshot } from '../snapshot/model/types';

type Primary = typeof import('../ranks/cluster/primary');
type Worker = typeof import('../ranks/cluster/worker');

/**
 * In a `node:cluster` primary, merges the figures of its workers, and its own if it has any. A
 * worker that has exited or does not answer in time is named in `warnings`.
 */
export function clusterSnapshot(options?: ClusterOptions): Promise<Snapshot> {
  return (require('../ranks/cluster/primary') as Primary).clusterSnapshot(options);
}

if (isMainThread && process.send !== undefined) {
  onFirstUse(() => {
    (require('../ranks/cluster/worker') as Worker).answerPrimary();
  });
}
