// What timing one call cost, as a snapshot's ranks tell it.
import type { Rank } from './types';

/** Gives the cost of a call of some name on this rank; 0 if that was not measured. */
export function callCostOn({ callCosts = [], callCostNs = 0 }: Rank): (name: string) => number {
  const listed = new Map(callCosts.map((it) => [it.name, it.callCostNs]));
  return (name) => listed.get(name) ?? callCostNs;
}

/** For each name, the highest cost of a call on any of the ranks that have it. */
export function highestCallCosts(ranks: readonly Rank[]): Map<string, number> {
  const highest = new Map<string, number>();
  for (const rank of ranks) {
    const costOf = callCostOn(rank);
    for (const { name } of rank.timers.length > 0 ? rank.timers : (rank.callCosts ?? [])) {
      highest.set(name, Math.max(highest.get(name) ?? 0, costOf(name)));
    }
  }
  return highest;
}
