import { badType, badValue } from '../../base/arguments';
import { quoted } from '../../base/text';
import { sampleCount } from '../model/histogram';
import type { Rank, Snapshot, Timer } from '../model/types';
import { checkSnapshot } from '../model/validate';
import { withDistinctLabels } from './labels';
import { mergeTimers, mergeTrees } from './rows';

const NAMES_IN_A_WARNING = 5;

/**
 * Warnings that are derived from the merged rows. Each merge drops the old ones and derives them
 * again.
 */
const CAVEATS: readonly { opening: string; appliesTo: (row: Timer) => boolean }[] = [
  {
    opening: 'Percentiles leave out the calls made while they were not enabled, for ',
    appliesTo: (row) => row.histogram !== undefined && sampleCount(row.histogram) < row.count,
  },
  {
    opening: 'The expected interval differs, and each call is counted against its own, for ',
    appliesTo: (row) => row.interval?.expectedNs === 0,
  },
];

function caveatsOf(timers: readonly Timer[]): string[] {
  return CAVEATS.flatMap(({ opening, appliesTo }) => {
    const names = timers.filter(appliesTo).map((row) => row.name);
    if (names.length === 0) return [];
    const listed = names.sort().slice(0, NAMES_IN_A_WARNING).map(quoted).join(', ');
    const more = names.length - NAMES_IN_A_WARNING;
    return `${opening}${listed}${more > 0 ? ` and ${more} more` : ''}.`;
  });
}

/**
 * Makes a snapshot from ranks whose labels are already distinct. The result shares row objects with
 * the ranks.
 */
export function snapshotOfRanks(ranks: Rank[], warnings: string[], takenAt: string): Snapshot {
  const only = ranks.length === 1 ? ranks[0] : undefined;
  const timers = only?.timers ?? mergeTimers(ranks.map((rank) => rank.timers));
  const kept = warnings.filter((text) => !CAVEATS.some(({ opening }) => text.startsWith(opening)));
  return {
    version: 1,
    takenAt,
    wallNs: ranks.reduce((longest, rank) => Math.max(longest, rank.wallNs), 0),
    timers,
    tree: only?.tree ?? mergeTrees(ranks.map((rank) => rank.tree)),
    ranks,
    warnings: [...new Set(kept), ...caveatsOf(timers)],
  };
}

function checkPart(value: unknown, index: number): Snapshot {
  const part = checkSnapshot(`snapshots[${index}]`, value);
  if (part.ranks.length === 0 && part.timers.length + part.tree.length > 0) {
    throw badValue(`snapshots[${index}].ranks.length`, 'above 0 where there are timers', 0);
  }
  return part;
}

/**
 * Merges snapshots into the one that a single recorder of all their samples would give. Every rank
 * is kept, and `takenAt` is the latest of them. The result shares rows with the unchanged inputs.
 */
export function mergeSnapshots(list: readonly Snapshot[]): Snapshot {
  if (!Array.isArray(list)) throw badType('snapshots', 'a list of snapshots', list);
  const parts = Array.from(list, checkPart);
  const latest = parts.reduce((time, part) => Math.max(time, Date.parse(part.takenAt)), -Infinity);
  return snapshotOfRanks(
    withDistinctLabels(parts.flatMap((part) => part.ranks)),
    parts.flatMap((part) => part.warnings),
    new Date(parts.length > 0 ? latest : Date.now()).toISOString(),
  );
}
