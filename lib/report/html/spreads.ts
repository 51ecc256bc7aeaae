import { printable } from '../../base/text';
import { isOverflowRank } from '../../snapshot/merge/reduce';
import type { Snapshot } from '../../snapshot/model/types';
import type { Selection } from '../../snapshot/select/rows';
import { spreadRows } from '../../snapshot/select/spread';
import type { PageSpread } from './page-data';

/** How each flat row is spread over the ranks, by its name. Empty where there is but one rank. */
export function spreadsByName(snapshot: Snapshot, selection: Selection): Map<string, PageSpread> {
  const spreads = new Map<string, PageSpread>();
  if (snapshot.ranks.length < 2) return spreads;
  const { ranks, spreads: reduced } = spreadRows(snapshot, selection);
  for (const spread of reduced) {
    spreads.set(spread.name, {
      ...spread,
      name: printable(spread.name),
      minRank: printable(spread.minRank),
      maxRank: printable(spread.maxRank),
      times: [],
    });
  }
  ranks.forEach((rank, place) => {
    if (isOverflowRank(rank)) return;
    for (const { name, busyNs } of rank.timers) {
      const times = spreads.get(name)?.times ?? [];
      const last = times.at(-1);
      // Two paths can spell the same name, as `a:b` does.
      if (last?.[0] === place) last[1] += busyNs;
      else times.push([place, busyNs]);
    }
  });
  return spreads;
}
