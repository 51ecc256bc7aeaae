// The functions on snapshots load on first use.
import type { RankSpread, ReduceOptions } from '../snapshot/merge/reduce';
import type { Snapshot } from '../snapshot/model/types';

/** Merges snapshots, in any order, into what one recorder of all their samples would give. */
export function mergeSnapshots(list: readonly Snapshot[]): Snapshot {
  const merge =
    require('../snapshot/merge/snapshots') as typeof import('../snapshot/merge/snapshots');
  return merge.mergeSnapshots(list);
}

/** Per name, how its busy time is spread over the ranks. */
export function reduceRanks(snapshot: Snapshot, options?: ReduceOptions): RankSpread[] {
  const reduce = require('../snapshot/merge/reduce') as typeof import('../snapshot/merge/reduce');
  return reduce.reduceRanks(snapshot, options);
}

/** Reads and validates a saved snapshot. */
export function readSnapshot(path: string | URL): Snapshot {
  const reader = require('../snapshot/read/snapshot') as typeof import('../snapshot/read/snapshot');
  return reader.readSnapshot(path);
}

/** What happened between two snapshots, with that window's own statistics and percentiles. */
export function subtractSnapshots(later: Snapshot, earlier: Snapshot): Snapshot {
  const windows =
    require('../snapshot/window/snapshots') as typeof import('../snapshot/window/snapshots');
  return windows.subtractSnapshots(later, earlier);
}
