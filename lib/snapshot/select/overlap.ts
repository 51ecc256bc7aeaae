// A snapshot does not record which timers or nodes ran at the same time. These functions infer what
// they can from the sums. Rows "took turns" if no two of them were busy at once, so that their busy
// times can be added.
import { isClocked, sumOf } from '../model/share';
import type { Timer, TreeNode } from '../model/types';
import { localNodes, walk } from '../model/walk';
import type { Row } from './hidden';

/** The time during which any of some rows was busy. */
interface JointTime {
  ns: number;
  atMost: boolean;
}

const busyOf = (rows: readonly Timer[]): number => sumOf(rows, (row) => row.busyNs);
const within = (ns: number, limitNs: number): boolean => ns <= limitNs * (1 + 1e-6);

/**
 * Whether rows are known not to have overlapped: true if their busy times add up to `spanNs`, the
 * time during which anything among them was open. Rows with only `addDelta` samples take none of
 * that time. A smaller sum proves nothing, since something else filled the rest.
 */
export function tookTurns(rows: readonly Timer[], spanNs: number): boolean {
  const clocked = rows.filter(isClocked);
  const ns = busyOf(clocked);
  return clocked.length < 2 || (within(ns, spanNs) && within(spanNs, ns));
}

/** Whether sibling nodes took turns. Remote nodes are ignored. */
export function siblingsTookTurns(nodes: readonly TreeNode[], spanNs: number): boolean {
  const local = nodes.filter((node) => !node.remote);
  return tookTurns(local, spanNs);
}

/** The time during which a node had a child open, or less if its own calls overlapped. */
export function childrenNs(node: TreeNode): number {
  return node.busyNs - node.selfNs;
}

/** Whether a child was busy for longer than its parent had one open, as when it is not awaited. */
export function outlives(child: TreeNode, parent: TreeNode): boolean {
  const roomNs = parent.concurrent ? parent.busyNs : childrenNs(parent);
  return !child.remote && isClocked(child) && !within(child.busyNs, roomNs);
}

/** Whether some node is known to have run on after its parent. */
export function anyOutlived(tree: readonly TreeNode[]): boolean {
  return localNodes(tree).some((node) => node.children.some((it) => outlives(it, node)));
}

/** Whether siblings took turns all the way down, so that only nesting makes nodes overlap. */
export function treeTookTurns(tree: readonly TreeNode[], spanNs: number): boolean {
  return (
    siblingsTookTurns(tree, spanNs) &&
    !anyOutlived(tree) &&
    localNodes(tree).every((node) => siblingsTookTurns(node.children, childrenNs(node)))
  );
}

/**
 * The time during which any of the rows was busy, in a run that was busy for `coveredNs`. Unless
 * they took turns (`inTurn`), the result may be only an upper bound.
 */
export function jointTime(rows: readonly Row[], inTurn: boolean, coveredNs: number): JointTime {
  const clocked = rows.filter(isClocked);
  if (inTurn || clocked.length < 2) {
    return { ns: busyOf(rows), atMost: rows.some((row) => row.atMost) };
  }
  const bounded = rows.every((row) => !row.deltas);
  const ns = Math.min(busyOf(rows), bounded ? coveredNs : Infinity);
  return { ns, atMost: !rows.some((row) => !row.atMost && within(ns, row.busyNs)) };
}

/** The local nodes that pass a test and lie inside no other that does. */
export function outermostNodes(
  tree: readonly TreeNode[],
  passes: (node: TreeNode) => boolean,
): TreeNode[] {
  const found: TreeNode[] = [];
  walk(tree, true, (node) => {
    if (node.remote) return undefined;
    if (!passes(node)) return true;
    found.push(node);
    return undefined;
  });
  return found;
}
