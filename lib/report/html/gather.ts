import { printable } from '../../base/text';
import { highestCallCosts } from '../../snapshot/model/call-cost';
import { isOverflowRank } from '../../snapshot/merge/reduce';
import type { Rank, Snapshot } from '../../snapshot/model/types';
import { hasLocalNode, labelOf, walk } from '../../snapshot/model/walk';
import type { Row } from '../../snapshot/select/hidden';
import { selectOutside, selectTimers, selectTree } from '../../snapshot/select/rows';
import { findingsOf } from '../findings';
import type { Layout } from '../options';
import { namesOf } from '../text/chosen-columns';
import { packRows, type PageData, type PageRow, type PageSpread } from './page-data';
import { spreadsByName } from './spreads';

function narrowedBy({ under, match, groups, depth, top, threshold }: Layout): string[] {
  const options = {
    under: [under ?? []].flat().join(':'),
    match: match?.join(', '),
    groups: groups?.join(', '),
    depth: depth === Infinity ? undefined : depth,
    top: top === Infinity ? undefined : top,
    threshold: threshold ? `${threshold}%` : undefined,
  };
  return Object.entries(options).flatMap(([key, value]) =>
    value ? [printable(`${key} ${value}`)] : [],
  );
}

/** What the page shows of a rank. Its host and pid stay out of a file that gets passed around. */
function outlineOf(rank: Rank): Rank {
  const { label, threadId, threads, wallNs, coveredNs, clears, clock, callCostNs } = rank;
  const figures = { threadId, threads, wallNs, coveredNs, clears, clock, callCostNs };
  const { untimedRunNs, idleNs } = rank;
  return {
    ...figures,
    untimedRunNs,
    idleNs,
    label: printable(label),
    host: '',
    pid: 0,
    timers: [],
    tree: [],
  };
}

/** The outlines of all ranks. One has the cost of a call for each row, where costs differ. */
function outlinesOf(ranks: readonly Rank[], rows: readonly PageRow[]): Rank[] {
  const outlines = ranks.map(outlineOf);
  const real = outlines.find(({ clock }) => clock?.source !== 'manual');
  const costs = highestCallCosts(ranks);
  if (real === undefined || new Set(costs.values()).size < 2) return outlines;
  const shown = new Set(rows.map(({ name }) => name));
  const all = [...costs].map(([name, callCostNs]) => ({ name: printable(name), callCostNs }));
  real.callCosts = all.filter(({ name }) => shown.has(name));
  return outlines;
}

/** Picks what the page shows. What the options leave out is not in the file. */
export function gather(snapshot: Snapshot, layout: Layout): PageData {
  const { ranks } = snapshot;
  const byName = spreadsByName(snapshot, { under: layout.under });
  const byFlatName = layout.paths ? spreadsByName(snapshot, layout) : byName;
  const places = new Map<PageSpread, number>();
  const rowOf = (row: Row, level: number, spreads?: Map<string, PageSpread>): PageRow => {
    const spread = row.hidden ? undefined : spreads?.get(row.name);
    if (spread && !places.has(spread)) places.set(spread, places.size);
    const name = printable(labelOf(row));
    return { ...row, name, level, spread: spread && places.get(spread), remote: undefined };
  };

  const tree: PageRow[] = [];
  walk(selectTree(snapshot, layout), { level: 0, remote: false }, (node, above) => {
    const remote = above.remote || node.remote;
    const row = rowOf(node, above.level, remote ? undefined : byName);
    if (remote) row.remote = true;
    tree.push(row);
    return { level: above.level + 1, remote };
  });
  const nested = hasLocalNode(snapshot.tree);
  for (const row of nested ? selectOutside(snapshot, { ...layout, paths: false }) : []) {
    tree.push({ ...rowOf(row, 0, byName), outside: true });
  }
  const flat = selectTimers(snapshot, layout).map((row) => rowOf(row, 0, byFlatName));

  return {
    takenAt: printable(snapshot.takenAt),
    wallNs: snapshot.wallNs,
    ranks: outlinesOf(ranks, [...tree, ...flat]),
    counted: ranks.flatMap((rank, place) => (isOverflowRank(rank) ? [] : [place])),
    warnings: snapshot.warnings.map(printable),
    findings: findingsOf(snapshot, layout).map(printable),
    narrowedBy: narrowedBy(layout),
    blank: snapshot.timers.length === 0 && snapshot.tree.length === 0,
    nested,
    opensOn: tree.length > 0 && (flat.length === 0 || (nested && !layout.paths)) ? 'tree' : 'flat',
    sort: layout.sort,
    columns: layout.columns && namesOf(layout.columns, snapshot.timers, layout.sort),
    unit: layout.unit,
    tree: packRows(tree),
    flat: packRows(flat),
    spreads: [...places.keys()],
  };
}
