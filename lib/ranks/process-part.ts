import type { Snapshot } from '../snapshot/model/types';

/**
 * A process's snapshot as one part of a merge. Its main thread takes the process's label, which its
 * other threads put before their own. The top level is left out, since a merge builds it afresh.
 */
export function processPart(whole: Snapshot, label: string): Snapshot {
  const ranks = whole.ranks.map((rank) => ({
    ...rank,
    label: rank.threadId === 0 ? label : `${label}/${rank.label}`,
  }));
  return { ...whole, timers: [], tree: [], ranks };
}
