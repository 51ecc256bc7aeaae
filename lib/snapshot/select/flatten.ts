import { mergeTimers } from '../merge/rows';
import { OTHER } from '../model/partial';
import { isClocked, sumOf } from '../model/share';
import type { Timer, TreeNode } from '../model/types';
import { labelOf, localNodes, walk } from '../model/walk';
import type { Row } from './hidden';
import { outlives } from './overlap';

/**
 * A longer path loses its start. Otherwise the total length of a tree's paths would grow with the
 * square of its depth.
 */
const LONGEST_PATH = 1024;

/** The figures of a node as a flat row. */
function timerOf(node: TreeNode, name = node.name): Row {
  // Not `delete`, which would make every later read of the row slow.
  // eslint-disable-next-line @typescript-eslint/no-unused-vars
  const { children, concurrent, remote, call, recursiveCalls, ...row } = node;
  row.name = name;
  return concurrent ? { ...row, concurrent } : row;
}

/** Flat rows, marked `concurrent` where a node of their name is. */
export function withOverlap(timers: readonly Timer[], tree: readonly TreeNode[]): Row[] {
  const concurrent = localNodes(tree).filter((node) => node.concurrent);
  const names = new Set(concurrent.map((node) => node.name));
  return timers.map((row) => (names.has(row.name) ? { ...row, concurrent: true } : row));
}

/** One flat row per node that ran here, named `parent:child`, with the node that it stands for. */
export function rowsByPath(tree: readonly TreeNode[]): Map<Timer, TreeNode> {
  const rows = new Map<Timer, TreeNode>();
  walk(tree, '', (node, above) => {
    if (node.remote) return undefined;
    const whole = above + labelOf(node);
    const path = whole.length > LONGEST_PATH ? `...${whole.slice(3 - LONGEST_PATH)}` : whole;
    rows.set(timerOf(node, path), node);
    return `${path}:`;
  });
  return rows;
}

/** A name's outermost nodes, and whether a node of that name below them may have outlived them. */
interface Outermost {
  nodes: TreeNode[];
  outlived: boolean;
}

/** A node below its own name adds no busy or running time, unless it outlives the outer one. */
function outermostByName(tree: readonly TreeNode[]): Map<string, Outermost> {
  const found = new Map<string, Outermost>();
  const path: (string | undefined)[] = [];
  const openAt = new Map<string | undefined, number>();
  const top: { depth: number; outlivedAt: number; parent?: TreeNode } = {
    depth: 0,
    outlivedAt: -1,
  };
  walk(tree, top, (node, above) => {
    if (node.remote) return undefined;
    const { depth, parent } = above;
    while (path.length > depth) openAt.delete(path.pop());
    const outlivedAt = parent && outlives(node, parent) ? depth - 1 : above.outlivedAt;
    const ofName = found.get(node.name) ?? { nodes: [], outlived: false };
    found.set(node.name, ofName);
    const outerAt = openAt.get(node.name);
    path.push(outerAt === undefined ? node.name : undefined);
    if (outerAt === undefined) {
      openAt.set(node.name, depth);
      ofName.nodes.push(node);
    } else if (outlivedAt >= outerAt) {
      ofName.outlived = true;
    }
    return { depth: depth + 1, outlivedAt, parent: node };
  });
  return found;
}

/** A row's calls, finished or open. */
export function callsOf(row: Timer): number {
  return row.count + row.open;
}

function callsByName(tree: readonly TreeNode[]): Map<string, number> {
  const calls = new Map<string, number>();
  for (const node of localNodes(tree)) {
    calls.set(node.name, (calls.get(node.name) ?? 0) + callsOf(node));
  }
  return calls;
}

/**
 * One flat row per name in a part of the tree. The tree does not record whether calls on different
 * paths overlapped, so a name's busy time is found in one of three ways:
 * - If the part has all the calls of the name, it is the busy time in `wholeRun`.
 * - If the nodes did not overlap (`tookTurns`), it is the sum over the nodes.
 * - Otherwise it is the smaller of those two, and is marked as an upper bound.
 *
 * Where a recursive call outlived its caller, the outermost nodes miss some of the time. The bound
 * is then the sum over all nodes, and the running time is unknown.
 */
export function rowsByName(
  tree: readonly TreeNode[],
  wholeRun: ReadonlyMap<string, Timer>,
  tookTurns: () => boolean,
): Row[] {
  let outermost: Map<string, Outermost> | undefined;
  let inTurn: boolean | undefined;
  const merged = mergeTimers([localNodes(tree).map((node) => timerOf(node))]);
  const rows = withOverlap(merged, tree);
  // They are copies already. A key added by a spread or `Object.assign` would make later reads slow.
  for (const row of rows) {
    const whole = wholeRun.get(row.name);
    if (whole && callsOf(row) >= callsOf(whole)) {
      row.busyNs = whole.busyNs;
      row.runNs = whole.runNs;
      row.partial = whole.partial;
      continue;
    }
    outermost ??= outermostByName(tree);
    // The calls that this part lacks may be among those that it has summed.
    if (row.auto && whole && outermost.has(OTHER)) row.partial = true;
    const { nodes = [], outlived = false } = outermost.get(row.name) ?? {};
    const limitNs = whole?.busyNs ?? Infinity;
    const runNs = sumOf(nodes, (node) => node.runNs ?? 0);
    if (outlived || runNs < Math.max(row.selfRunNs ?? 0, row.longestBlockNs ?? 0)) {
      row.busyNs = Math.min(row.busyNs, limitNs);
      row.runNs = undefined;
      row.atMost = true;
      continue;
    }
    if (row.runNs !== undefined) row.runNs = runNs;
    const summedNs = sumOf(nodes, (node) => node.busyNs);
    row.busyNs = Math.min(summedNs, limitNs);
    const exact = nodes.filter(isClocked).length < 2 || (inTurn ??= tookTurns());
    if (!exact) row.atMost = true;
  }
  return rows;
}

/**
 * The timers that cover the whole run, by name. A timer with fewer calls than the tree has for its
 * name is left out: its stopwatch was cleared or destroyed, while the tree kept the earlier calls.
 */
export function wholeRunRows(
  timers: readonly Timer[],
  tree: readonly TreeNode[],
): Map<string, Timer> {
  const calls = callsByName(tree);
  const whole = timers.filter((timer) => callsOf(timer) >= (calls.get(timer.name) ?? 0));
  return new Map(whole.map((timer) => [timer.name, timer]));
}

/** The flat rows with calls that the tree lacks: kept out of it, too deep, or made before it. */
export function rowsOutside(timers: readonly Timer[], tree: readonly TreeNode[]): Timer[] {
  const calls = callsByName(tree);
  return timers.filter((timer) => callsOf(timer) > (calls.get(timer.name) ?? -1));
}

/**
 * The names to show, under the `paths` option, for timers with calls that the tree lacks. A timer
 * that is partly in the tree becomes `name (all calls)`, which also keeps it apart from a top-level
 * node of that name.
 */
export function namesBesidePaths(
  timers: readonly Timer[],
  tree: readonly TreeNode[],
): Map<string, string> {
  const inTree = new Set(localNodes(tree).map((node) => node.name));
  return new Map(
    rowsOutside(timers, tree).map(({ name }) => [
      name,
      inTree.has(name) ? `${name} (all calls)` : name,
    ]),
  );
}

/** The rows that have a new name, under that name. */
export function renamed(timers: readonly Timer[], names: ReadonlyMap<string, string>): Timer[] {
  return timers.flatMap((row) => {
    const name = names.get(row.name);
    return name === undefined ? [] : { ...row, name };
  });
}
