import { badValue } from '../../base/arguments';
import { quoted } from '../../base/text';
import type { Rank, Snapshot } from '../model/types';

const LABELS_LISTED = 8;

/** The snapshot of one rank, by its label, its MPI rank, or a number that only its label ends in. */
export function selectRank(snapshot: Snapshot, label: string): Snapshot {
  const { ranks } = snapshot;
  const numbered = /^\d+$/.test(label) ? ranks.filter((it) => it.label.endsWith(` ${label}`)) : [];
  const labelled = (text: string): Rank | undefined => ranks.find((it) => it.label === text);
  const rank =
    labelled(label) ??
    labelled(`rank ${label}`) ??
    (numbered.length === 1 ? numbered[0] : undefined);
  if (rank === undefined) {
    const labels = ranks.slice(0, LABELS_LISTED).map((it) => quoted(it.label));
    if (ranks.length > LABELS_LISTED) labels.push('...');
    throw badValue('rank', `the label of one rank (${labels.join(', ')})`, label);
  }
  return { ...snapshot, wallNs: rank.wallNs, timers: rank.timers, tree: rank.tree, ranks: [rank] };
}
