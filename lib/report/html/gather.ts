import { printable } from '../../base/text';
import { highestCallCosts } from '../../snapshot/model/call-cost';
import { isOverflowRank } from '../../snapshot/merge/reduce';
import { stoppedNames } from '../../snapshot/model/partial';
import type { Rank, RecursiveCalls, Snapshot } from '../../snapshot/model/types';
import { hasLocalNode, labelOf, walk } from '../../snapshot/model/walk';
import { namesBesidePaths, rowsByPath } from '../../snapshot/select/flatten';
import type { Row } from '../../snapshot/select/hidden';
import { nodesAt } from '../../snapshot/select/prune';
import { selectOutside, selectTimers, selectTree } from '../../snapshot/select/rows';
import { findingsOf } from '../findings';
import { frameNodes } from '../frame-times';
import type { Layout } from '../options';
import { namesOf } from '../text/chosen-columns';
import { thinned } from './bins';
import { packRows, type PageData, type PageRow, type PageSpread } from './page-data';
import { spreadsByName } from './spreads';

/** The timer that a row is of, and whether the row is one path of it. */
interface Origin {
  timer: string;
  path?: true;
}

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

/** What the flat rows stand for under `paths`, by their names. */
function pathRows({ timers, tree }: Snapshot, { under = [] }: Layout): Map<string, Origin> {
  const origins = new Map<string, Origin>();
  for (const [timer, name] of namesBesidePaths(timers, tree)) origins.set(name, { timer });
  for (const [row, node] of rowsByPath(nodesAt(tree, under))) {
    origins.set(row.name, { timer: node.name, path: true });
  }
  return origins;
}

/** Names a caller by a row, which is shorter, and keeps out a name that the options left out. */
function addRecursiveCalls(calls: Map<PageRow, RecursiveCalls[]>, rows: readonly PageRow[]): void {
  const places = new Map(rows.map((row, place) => [row.timer ?? row.name, place]));
  for (const [row, list] of calls) {
    row.recursive = list.map(({ caller, count }) => [places.get(printable(caller)) ?? -1, count]);
  }
}

/** Picks what the page shows. What the options leave out is not in the file. */
export function gather(snapshot: Snapshot, layout: Layout): PageData {
  const { ranks } = snapshot;
  const byName = spreadsByName(snapshot, { under: layout.under });
  const byFlatName = layout.paths ? spreadsByName(snapshot, layout) : byName;
  const places = new Map<PageSpread, number>();
  const stopped = stoppedNames(snapshot.timers);
  const rowOf = (
    row: Row,
    level: number,
    spreads?: Map<string, PageSpread>,
    origin: Origin = { timer: row.name },
  ): PageRow => {
    const spread = row.hidden ? undefined : spreads?.get(row.name);
    if (spread && !places.has(spread)) places.set(spread, places.size);
    const name = printable(labelOf(row));
    const timer = printable(origin.timer);
    return {
      ...row,
      name,
      level,
      spread: spread && places.get(spread),
      histogram: row.histogram && thinned(row.histogram),
      remote: undefined,
      timer: timer === name ? undefined : timer,
      path: origin.path,
      stopped: stopped.has(origin.timer) || undefined,
    };
  };

  const tree: PageRow[] = [];
  const recursiveCalls = new Map<PageRow, RecursiveCalls[]>();
  const nodes = frameNodes(snapshot, (measured) => selectTree(measured, layout));
  walk(nodes, { level: 0, remote: false }, (node, above) => {
    const remote = above.remote || node.remote;
    const row = rowOf(node, above.level, remote ? undefined : byName);
    if (remote) row.remote = true;
    if (node.recursiveCalls) recursiveCalls.set(row, node.recursiveCalls);
    tree.push(row);
    return { level: above.level + 1, remote };
  });
  const nested = hasLocalNode(snapshot.tree);
  // Thousands of functions can have calls in `(other)` nodes. The flat table is the place for them.
  const sections = { ...snapshot, timers: snapshot.timers.filter((row) => !row.auto) };
  for (const row of nested ? selectOutside(sections, { ...layout, paths: false }) : []) {
    tree.push({ ...rowOf(row, 0, byName), outside: true });
  }
  const origins = layout.paths ? pathRows(snapshot, layout) : undefined;
  const flat = selectTimers(snapshot, layout).map((row) =>
    rowOf(row, 0, byFlatName, origins?.get(row.name)),
  );
  addRecursiveCalls(recursiveCalls, [...tree, ...flat]);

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
    auto: sections.timers.length < snapshot.timers.length,
    opensOn: tree.length > 0 && (flat.length === 0 || (nested && !layout.paths)) ? 'tree' : 'flat',
    sort: layout.sort,
    columns: layout.columns && namesOf(layout.columns, snapshot.timers, layout.sort),
    unit: layout.unit,
    tree: packRows(tree),
    flat: packRows(flat),
    spreads: [...places.keys()],
  };
}
