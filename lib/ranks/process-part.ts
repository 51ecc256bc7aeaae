import type { Snapshot } from '../snapshot/model/types';

/**
 * Prepares a process's snapshot for merging. Its main thread is labelled `label`, and its other
 * threads `label/their own label`. The snapshot's own `timers` and `tree` are emptied, since a
 * merge rebuilds them from the ranks.
 */
export function processPart(whole: Snapshot, label: string): Snapshot {
  const ranks = whole.ranks.map((rank) => ({
    ...rank,
    label: rank.threadId === 0 ? label : `${label}/${rank.label}`,
  }));
  return { ...whole, timers: [], tree: [], ranks };
}
