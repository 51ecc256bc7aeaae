import { badType, badValue } from '../../base/arguments';
import type { Rank, Snapshot } from '../model/types';
import { checkSnapshot } from '../model/validate';
import { withCaveats } from './caveats';
import { withDistinctLabels } from './labels';
import { mergeTimers, mergeTrees } from './rows';

/**
 * Makes a snapshot from ranks whose labels are already distinct. The result shares row objects with
 * the ranks.
 */
export function snapshotOfRanks(ranks: Rank[], warnings: string[], takenAt: string): Snapshot {
  const only = ranks.length === 1 ? ranks[0] : undefined;
  const timers = only?.timers ?? mergeTimers(ranks.map((rank) => rank.timers));
  return {
    version: 1,
    takenAt,
    wallNs: ranks.reduce((longest, rank) => Math.max(longest, rank.wallNs), 0),
    timers,
    tree: only?.tree ?? mergeTrees(ranks.map((rank) => rank.tree)),
    ranks,
    warnings: withCaveats(warnings, timers, ranks),
  };
}

/** Checks a snapshot of which only the ranks are used. */
export function checkWithRanks(which: string, value: unknown): Snapshot {
  const checked = checkSnapshot(which, value);
  if (checked.ranks.length === 0 && checked.timers.length + checked.tree.length > 0) {
    throw badValue(`${which}.ranks.length`, 'above 0 where there are timers', 0);
  }
  return checked;
}

/**
 * Merges snapshots into the one that a single recorder of all their samples would give. Every rank
 * is kept, and `takenAt` is the latest of them. The result shares rows with the unchanged inputs.
 */
export function mergeSnapshots(list: readonly Snapshot[]): Snapshot {
  if (!Array.isArray(list)) throw badType('snapshots', 'a list of snapshots', list);
  const parts = Array.from(list, (part, at) => checkWithRanks(`snapshots[${at}]`, part));
  const latest = parts.reduce((time, part) => Math.max(time, Date.parse(part.takenAt)), -Infinity);
  return snapshotOfRanks(
    withDistinctLabels(parts.flatMap((part) => part.ranks)),
    parts.flatMap((part) => part.warnings),
    new Date(parts.length > 0 ? latest : Date.now()).toISOString(),
  );
}

/** The same, but a single snapshot is given back as it is. */
export function mergeIfSeveral(list: readonly Snapshot[]): Snapshot {
  return list.length === 1 && list[0] ? list[0] : mergeSnapshots(list);
}
