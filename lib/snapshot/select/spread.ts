import { reduceRanks, type RankSpread } from '../merge/reduce';
import type { Rank, Snapshot } from '../model/types';
import { rowsPerRank, type Selection } from './rows';

/** The ranks with only the flat rows that a selection names, and each row's spread over them. */
export function spreadRows(
  snapshot: Snapshot,
  selection: Selection,
): { ranks: Rank[]; spreads: RankSpread[] } {
  const rowsOf = rowsPerRank(snapshot, selection);
  const ranks = snapshot.ranks.map((rank) => ({ ...rank, timers: rowsOf(rank), tree: [] }));
  return { ranks, spreads: reduceRanks({ ...snapshot, timers: [], tree: [], ranks }) };
}
