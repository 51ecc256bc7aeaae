// The few paths of a large tree in which most of the time goes.
import { coveredNs, summedWallNs, sumOf } from '../model/share';
import type { TreeNode } from '../model/types';
import { walk } from '../model/walk';
import { hiddenRow } from './hidden';
import { childrenNs, jointTime, siblingsTookTurns } from './overlap';
import { nodesAt, nodesKept } from './prune';
import {
  leavesOutNodes,
  rowFilter,
  selectTree,
  type Figures,
  type SelectedNode,
  type Selection,
} from './rows';
import { sortRows } from './sort';
import { weigh, type Weighed } from './weights';

/** A row of the hottest paths. */
export interface HotNode extends SelectedNode {
  /** How many levels are left out between the row above and this one. */
  skipped?: number;
  children: HotNode[];
}

/** The rows to aim for, `(N more)` rows included. */
const USUAL_ROWS = 16;
/** Unless the options say what to show, a path below this part of all weight gets no row. */
const TRIFLE = 0.01;
/** The most of a chain's weight that the levels left out of it may have. */
const MOST_SKIPPED = 0.25;

/** Which nodes are in sight, and the weight that is worth a row. */
interface Cut {
  shows: (entry: Weighed) => boolean;
  least: number;
  folds: boolean;
}

/** A row, and those under it. `rest` is empty unless it is worth a row too. */
interface Branch {
  entry?: Weighed;
  skipped: number;
  children: Branch[];
  rest: Weighed[];
}

const weightOf = (entries: readonly Weighed[]): number => sumOf(entries, (it) => it.weight);

/** Follows a chain of functions down for as long as all that it passes over is not worth a row. */
function endOfChain(start: Weighed, cut: Cut): { entry: Weighed; skipped: number } {
  let [entry, skipped] = [start, 0];
  const spare = Math.min(cut.least, MOST_SKIPPED * start.weight);
  while (cut.folds && entry.node.auto) {
    const [next, other] = entry.children.filter(cut.shows);
    if (!next || other || start.weight - next.weight >= spare) break;
    [entry, skipped] = [next, skipped + 1];
  }
  return { entry, skipped };
}

/** The rows that a cut gives, under a branch that stands for the top of the tree. */
function outline(top: Weighed[], cut: Cut): { root: Branch; named: number; rests: number } {
  const root: Branch = { skipped: 0, children: [], rest: [] };
  const branches = [root];
  let rests = 0;
  for (const branch of branches) {
    const below = branch.entry?.children ?? top;
    const shown = below.filter(cut.shows).sort((a, b) => b.weight - a.weight);
    for (const entry of shown) {
      // The top of a path says where it starts, so it always has its row.
      const end = branch === root ? { entry, skipped: 0 } : endOfChain(entry, cut);
      const child = { ...end, children: [], rest: [] };
      branch.children.push(child);
      branches.push(child);
    }
    // A lone `(N more)` row would only repeat its parent's time less its self time.
    if (shown.length === 0 && branch !== root) continue;
    const rest = below.filter((entry) => !cut.shows(entry));
    if (rest.length > 0 && (shown.length === 0 || weightOf(rest) > cut.least)) {
      branch.rest = rest;
      rests++;
    }
  }
  return { root, named: branches.length - 1, rests };
}

/** The outline with the most of the heaviest nodes that fits. `ranked` has parents first. */
function fullestOutline(top: Weighed[], ranked: Weighed[], rows?: number): Branch {
  const trifle = TRIFLE * weightOf(top);
  const places = new Map(ranked.map((entry, place) => [entry, place]));
  const attempt = (count: number, folds: boolean): { root: Branch; fits: boolean } => {
    const { root, named, rests } = outline(top, {
      shows: (entry) => (places.get(entry) ?? Infinity) < count,
      least: Math.max(ranked[count]?.weight ?? 0, trifle),
      folds,
    });
    return { root, fits: rows === undefined ? named + rests <= USUAL_ROWS : named <= rows };
  };
  if (ranked.length <= (rows ?? USUAL_ROWS)) {
    const unfolded = attempt(ranked.length, false);
    if (unfolded.fits) return unfolded.root;
  }
  let [fitting, tooMany] = [0, ranked.length + 1];
  while (tooMany - fitting > 1) {
    const count = (fitting + tooMany) >>> 1;
    if (attempt(count, true).fits) fitting = count;
    else tooMany = count;
  }
  return attempt(fitting, true).root;
}

/** The `(N more)` row. Its self times are those of the whole subtrees. */
function restRow(rest: readonly Weighed[], parent: TreeNode | undefined, limitNs: number): HotNode {
  const nodes = rest.map((entry) => entry.node);
  const workNs = sumOf(rest, (entry) => entry.workNs);
  const hasRunning = nodes.every((node) => node.selfRunNs !== undefined);
  const inTurn = (): boolean =>
    parent !== undefined && siblingsTookTurns(parent.children, childrenNs(parent));
  // Under folded recursion a node's time can hold that of its siblings and ancestors, which makes
  // a bound useless. Subtrees that never waited took as long as their own code ran.
  const onlyRan = hasRunning && rest.every((entry) => entry.waitNs === 0);
  const time = onlyRan ? { ns: workNs, atMost: false } : jointTime(nodes, inTurn(), limitNs);
  const row = hiddenRow(nodes, time, true);
  if (onlyRan) row.runNs = workNs;
  else if (row.atMost) row.runNs = undefined;
  if (hasRunning) row.selfRunNs = workNs;
  return { ...row, selfNs: row.busyNs, concurrent: false, remote: false, children: [] };
}

/** The nodes that may get a row, the heaviest first, and no node before its parent. */
function candidates(all: readonly Weighed[], least: number, leastNs: number): Weighed[] {
  const heavy = all.filter((entry) => entry.weight >= least);
  const long = new Set<Weighed>();
  for (const entry of heavy.toReversed()) {
    if (entry.node.busyNs >= leastNs || entry.children.some((it) => long.has(it))) long.add(entry);
  }
  return heavy.filter((entry) => long.has(entry)).sort((a, b) => b.weight - a.weight);
}

/**
 * The hottest paths, as a copy, with `top` as the number of named rows in all. A tree that fits is
 * given whole.
 */
export function selectHotPaths(
  snapshot: Figures,
  selection: Selection,
): { tree: HotNode[]; isWhole: boolean } {
  const { under = [], depth = Infinity, top: rows, threshold, sort } = selection;
  const part = nodesAt(snapshot.tree, under);
  const covered = coveredNs(snapshot);
  const passes = rowFilter(selection);
  const filter = leavesOutNodes(selection)
    ? { kept: nodesKept(part, depth, passes), passes }
    : undefined;
  const { top, all } = weigh(part, covered, filter);
  if (all.length <= (rows ?? USUAL_ROWS)) {
    const tree = selectTree(snapshot, { ...selection, top: undefined, sort: sort ?? 'time' });
    return { tree, isWhole: true };
  }

  const least = rows === undefined && threshold === undefined ? TRIFLE * weightOf(top) : 0;
  const ranked = candidates(all, least, ((threshold ?? 0) / 100) * summedWallNs(snapshot));
  const root = fullestOutline(top, ranked, rows);
  const made = new Map<Branch, HotNode>();
  const childrenOf = ({ entry, children, rest }: Branch): HotNode[] => {
    const shown = children.flatMap((child) => made.get(child) ?? []);
    const summed = rest.length > 0 ? [restRow(rest, entry?.node, covered)] : [];
    return [...sortRows(shown, sort), ...summed];
  };
  const branches: Branch[] = [];
  walk(root.children, true, (branch) => branches.push(branch) > 0);
  for (const branch of branches.reverse()) {
    const { entry, skipped } = branch;
    if (entry) made.set(branch, { ...entry.node, skipped, children: childrenOf(branch) });
  }
  return { tree: childrenOf(root), isWhole: false };
}
