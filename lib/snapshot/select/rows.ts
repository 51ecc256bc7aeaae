import { nameFilter } from '../../base/patterns';
import { coveredNs, summedWallNs, sumOf, wasUsed } from '../model/share';
import type { Rank, Snapshot, Timer, TreeNode } from '../model/types';
import { localNodes, walk } from '../model/walk';
import {
  callsOf,
  namesBesidePaths,
  renamed,
  rowsByName,
  rowsByPath,
  rowsOutside,
  wholeRunRows,
  withOverlap,
} from './flatten';
import { hiddenRow, type Row } from './hidden';
import {
  anyOutlived,
  childrenNs,
  jointTime,
  outermostNodes,
  siblingsTookTurns,
  tookTurns,
  treeTookTurns,
} from './overlap';
import { nodesAt, nodesKept } from './prune';
import { sizeBy, sizeInTree, sortRows, type Sort } from './sort';

/** Which rows to show, and in what order. `ReportOptions` describes each field. */
export interface Selection {
  sort?: Sort;
  top?: number;
  threshold?: number;
  match?: readonly string[];
  groups?: readonly string[];
  under?: string | readonly string[];
  paths?: boolean;
  depth?: number;
}

/** A node that a report shows. Its figures are its own, whichever of its children are left out. */
export interface SelectedNode extends TreeNode, Pick<Row, 'hidden' | 'atMost'> {
  children: SelectedNode[];
}

/** The test that `match` and `groups` stand for. */
export function rowFilter({
  match = [],
  groups = [],
}: Selection): (row: Pick<Timer, 'name' | 'groups' | 'auto'>) => boolean {
  const named = nameFilter(match);
  // A function's name can be given without its place.
  const namedFunction = nameFilter(match.flatMap((pattern) => [pattern, `${pattern} (*)`]));
  return (row) =>
    (row.auto ? namedFunction : named)(row.name) &&
    (groups.length === 0 || groups.some((it) => row.groups?.includes(it)));
}

/** Whether `match`, `groups` or `depth` may leave some nodes out. */
export function leavesOutNodes({ match = [], groups = [], depth = Infinity }: Selection): boolean {
  return match.length + groups.length > 0 || depth !== Infinity;
}

/** Sorts rows, and sets aside those that `top` and `threshold` hide. */
export function arrange<T extends Timer>(
  rows: readonly T[],
  { sort, top = Infinity, threshold = 0 }: Selection,
  wholeNs: number,
  size = sizeBy(sort),
): { shown: T[]; hidden: T[] } {
  const large = rows.filter((row) => row.busyNs * 100 >= threshold * wholeNs);
  if (large.length === rows.length && rows.length <= top) {
    return { shown: sortRows(rows, sort), hidden: [] };
  }
  large.sort((a, b) => size(b) - size(a) || b.busyNs - a.busyNs);
  const kept = new Set(large.slice(0, top));
  const shown = rows.filter((row) => kept.has(row));
  return { shown: sortRows(shown, sort), hidden: rows.filter((row) => !kept.has(row)) };
}

/** A top-level node, and one flat row for each name below it. */
export interface Stage {
  node: SelectedNode;
  rows: Row[];
}

/** What rows are selected from. */
export type Figures = Pick<Snapshot, 'timers' | 'tree' | 'ranks'>;

/** A part of a snapshot to make flat rows of. */
interface Part {
  tree: readonly TreeNode[];
  /** Its rows by name. */
  named: () => readonly Row[];
  /** The flat rows that have calls outside the tree. */
  outside: () => readonly Timer[];
  /** Whether the named rows took turns. */
  rowsInTurn: () => boolean;
  /** Whether siblings took turns throughout the tree. */
  treeInTurn: () => boolean;
}

function selectFlat(snapshot: Figures, part: Part, selection: Selection): Row[] {
  const { paths = false, depth = Infinity } = selection;
  const nodes = paths ? rowsByPath(part.tree) : new Map<Timer, TreeNode>();
  let rows = paths ? [...nodes.keys(), ...part.outside()] : part.named();
  // What ties a row to its nodes: the node itself for a path, and else the name.
  const keyOfRow = (row: Timer): unknown => nodes.get(row) ?? row.name;
  const keyOfNode = (node: TreeNode): unknown => (paths ? node : node.name);

  if (depth !== Infinity) {
    const near = [...nodesKept(part.tree, depth, () => true)].map(keyOfNode);
    const keys = new Set([...near, ...part.outside().map(keyOfRow)]);
    rows = rows.filter((row) => keys.has(keyOfRow(row)));
  }
  const { shown, hidden } = arrange(
    rows.filter(rowFilter(selection)),
    selection,
    summedWallNs(snapshot),
  );
  if (hidden.length === 0) return shown;

  const covered = coveredNs(snapshot);
  const keys = new Set(hidden.map(keyOfRow));
  const isHidden = (node: TreeNode): boolean => keys.has(keyOfNode(node));
  // The tree can lack calls of these rows, or keep some that a clear took from them.
  const treeHasSameCalls = (): boolean =>
    !part.outside().some((row) => keys.has(row.name)) &&
    sumOf(localNodes(part.tree).filter(isHidden), callsOf) === sumOf(hidden, callsOf);
  let time = jointTime(hidden, part.rowsInTurn(), covered);
  if (time.atMost && treeHasSameCalls()) {
    const outermost = outermostNodes(part.tree, isHidden);
    const inTree = jointTime(outermost, part.treeInTurn(), covered);
    const isTighter = inTree.ns <= time.ns || !inTree.atMost;
    // Rows that ran for longer than the outermost nodes were busy must have outlived them.
    const outlived = sumOf(hidden, (row) => row.selfRunNs ?? 0) > inTree.ns;
    if (isTighter && !outlived && !anyOutlived(outermost)) time = inTree;
  }
  return [...shown, hiddenRow(hidden, time)];
}

/** The flat rows to show. A last row with `hidden` stands for those under `top` and `threshold`. */
export function selectTimers(snapshot: Figures, selection: Selection): Row[] {
  const { under = [] } = selection;
  const { timers } = snapshot;
  const whole = under.length === 0;
  const tree = nodesAt(snapshot.tree, under);
  const outside = (): Timer[] =>
    selection.paths ? renamed(timers, namesBesidePaths(timers, tree)) : rowsOutside(timers, tree);
  const part: Part = {
    tree,
    named: () =>
      whole
        ? withOverlap(timers, tree)
        : rowsByName(tree, wholeRunRows(timers, snapshot.tree), part.treeInTurn),
    outside: () => (whole ? outside() : []),
    rowsInTurn: () => whole && !selection.paths && tookTurns(timers, coveredNs(snapshot)),
    treeInTurn: () => treeTookTurns(tree.length > 1 ? snapshot.tree : tree, coveredNs(snapshot)),
  };
  return selectFlat(snapshot, part, selection);
}

/** The flat rows to show beside the tree, because it lacks some or all of their calls. */
export function selectOutside(snapshot: Figures, selection: Selection): Row[] {
  if (selection.under?.length) return [];
  const rows = withOverlap(
    rowsOutside(snapshot.timers, snapshot.tree).filter(wasUsed),
    snapshot.tree,
  );
  const part: Part = {
    tree: [],
    named: () => rows,
    outside: () => rows,
    rowsInTurn: () => tookTurns(snapshot.timers, coveredNs(snapshot)),
    treeInTurn: () => false,
  };
  return selectFlat(snapshot, part, selection);
}

/** Picks the top of the tree, and gives a function that picks among a node's children. */
function treePicker(
  snapshot: Figures,
  selection: Selection,
): { top: SelectedNode[]; childrenOf: (node: TreeNode, elsewhere: boolean) => SelectedNode[] } {
  const { under = [], depth = Infinity } = selection;
  const tree = nodesAt(snapshot.tree, under);
  const kept = leavesOutNodes(selection) && nodesKept(tree, depth, rowFilter(selection));
  const [wholeNs, covered] = [summedWallNs(snapshot), coveredNs(snapshot)];
  const size = sizeInTree(tree, selection.sort);

  const pick = (nodes: TreeNode[], inTurn: () => boolean, limitNs: number): SelectedNode[] => {
    if (nodes.length === 0) return [];
    const { shown, hidden } = arrange(
      kept ? nodes.filter((node) => kept.has(node)) : nodes,
      selection,
      wholeNs,
      size,
    );
    const picked: SelectedNode[] = shown.map((node) => ({ ...node }));
    // Time spent elsewhere is never added to time spent here.
    for (const remote of [false, true]) {
      const rows = hidden.filter((node) => node.remote === remote);
      if (rows.length === 0) continue;
      const time = remote ? jointTime(rows, false, Infinity) : jointTime(rows, inTurn(), limitNs);
      const row = hiddenRow(rows, time, true);
      const leaf = { selfNs: row.busyNs, concurrent: false, remote, children: [] };
      picked.push({ ...row, ...leaf });
    }
    return picked;
  };

  const topInTurn = under.length === 0 ? siblingsTookTurns : treeTookTurns;
  return {
    top: pick(tree, () => topInTurn(snapshot.tree, covered), covered),
    childrenOf: (node, elsewhere) =>
      pick(
        node.children,
        () => siblingsTookTurns(node.children, childrenNs(node)),
        elsewhere ? Infinity : covered,
      ),
  };
}

/** The tree to show, as a copy. Among siblings, a node with `hidden` stands for the hidden ones. */
export function selectTree(snapshot: Figures, selection: Selection): SelectedNode[] {
  const { top, childrenOf } = treePicker(snapshot, selection);
  walk(top, false, (node, inRemote) => {
    const elsewhere = inRemote || node.remote;
    node.children = childrenOf(node, elsewhere);
    return elsewhere;
  });
  return top;
}

/** The same for a caller that changes no node. Where the selection would change nothing, it is no copy. */
export function treeInSight(snapshot: Figures, selection: Selection): readonly SelectedNode[] {
  const { sort, top, threshold, under } = selection;
  const selects = (sort ?? top ?? threshold ?? under) !== undefined || leavesOutNodes(selection);
  return selects ? selectTree(snapshot, selection) : snapshot.tree;
}

/** The top-level nodes that ran here, each with its flat rows, which are by default sorted by time. */
export function selectStages(snapshot: Figures, selection: Selection): Stage[] {
  const { sort = 'time', depth = Infinity } = selection;
  const wholeRun = wholeRunRows(snapshot.timers, snapshot.tree);
  const nodes = treePicker(snapshot, selection).top.filter((node) => !node.remote);
  return nodes.map((node) => {
    if (depth === 1 || node.children.length === 0) return { node, rows: [] };
    const part: Part = {
      tree: node.children,
      named: () => rowsByName(node.children, wholeRun, part.treeInTurn),
      outside: () => [],
      rowsInTurn: () => false,
      treeInTurn: () => treeTookTurns(node.children, childrenNs(node)),
    };
    return { node, rows: selectFlat(snapshot, part, { ...selection, sort, depth: depth - 1 }) };
  });
}

/** Gives a function for what one rank adds to the rows of `selectTimers`, under the same names. */
export function rowsPerRank(snapshot: Figures, selection: Selection): (rank: Rank) => Timer[] {
  const { under = [], paths } = selection;
  const beside = paths && under.length === 0 && namesBesidePaths(snapshot.timers, snapshot.tree);
  return (rank) => {
    if (beside) return [...rowsByPath(rank.tree).keys(), ...renamed(rank.timers, beside)];
    return selectTimers({ timers: rank.timers, tree: rank.tree, ranks: [rank] }, { under, paths });
  };
}
