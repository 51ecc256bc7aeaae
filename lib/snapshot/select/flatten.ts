import { mergeTimers } from '../merge/rows';
import { isClocked, sumOf } from '../model/share';
import type { Timer, TreeNode } from '../model/types';
import { labelOf, localNodes, walk } from '../model/walk';
import type { Row } from './hidden';

/**
 * A longer path loses its start. Otherwise the total length of a tree's paths would grow with the
 * square of its depth.
 */
const LONGEST_PATH = 1024;

/** The figures of a node as a flat row. */
function timerOf(node: TreeNode, name = node.name): Row {
  // Not `delete`, which would make every later read of the row slow.
  // eslint-disable-next-line @typescript-eslint/no-unused-vars
  const { children, concurrent, remote, call, ...row } = node;
  row.name = name;
  return concurrent ? { ...row, concurrent } : row;
}

/** Flat rows, marked `concurrent` where a node of their name is. */
export function withOverlap(timers: readonly Timer[], tree: readonly TreeNode[]): Row[] {
  const names = new Set(localNodes(tree).flatMap((node) => (node.concurrent ? node.name : [])));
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

/** Each name's outermost nodes. A node below its own name adds no busy or running time. */
function outermostByName(tree: readonly TreeNode[]): Map<string, TreeNode[]> {
  const found = new Map<string, TreeNode[]>();
  const path: (string | undefined)[] = [];
  const open = new Set<string | undefined>();
  walk(tree, 0, (node, depth) => {
    if (node.remote) return undefined;
    while (path.length > depth) open.delete(path.pop());
    const outermost = !open.has(node.name);
    path.push(outermost ? node.name : undefined);
    open.add(node.name);
    if (outermost && !found.get(node.name)?.push(node)) found.set(node.name, [node]);
    return depth + 1;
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
 */
export function rowsByName(
  tree: readonly TreeNode[],
  wholeRun: ReadonlyMap<string, Timer>,
  tookTurns: () => boolean,
): Row[] {
  const outermost = outermostByName(tree);
  let inTurn: boolean | undefined;
  const merged = mergeTimers(localNodes(tree).map((node) => [timerOf(node)]));
  return withOverlap(merged, tree).map((row) => {
    const nodes = outermost.get(row.name) ?? [];
    if (row.runNs !== undefined) row.runNs = sumOf(nodes, (node) => node.runNs ?? 0);
    const whole = wholeRun.get(row.name);
    if (whole && callsOf(row) >= callsOf(whole)) return { ...row, busyNs: whole.busyNs };
    const summedNs = sumOf(nodes, (node) => node.busyNs);
    const busyNs = Math.min(summedNs, whole?.busyNs ?? Infinity);
    const exact = nodes.filter(isClocked).length < 2 || (inTurn ??= tookTurns());
    return exact ? { ...row, busyNs } : { ...row, busyNs, atMost: true };
  });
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
