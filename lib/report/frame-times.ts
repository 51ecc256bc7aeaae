// Under automatic timing a recursive call is counted on the ancestor that it leads back to, so the
// nodes in between hold time that is in their siblings too. An async call can also run on after its
// parent. A node's own time has neither problem, so frames are sized by sums of that.
import { ownNs, sumOf } from '../snapshot/model/share';
import type { Snapshot, TreeNode } from '../snapshot/model/types';
import { localNodes, walk } from '../snapshot/model/walk';
import type { SelectedNode } from '../snapshot/select/rows';

/** The times that a frame stands for, where they are not its node's. */
export interface FrameTimes {
  /** In place of `busyNs`. */
  frameNs?: number;
  /** In place of `runNs`. */
  frameRunNs?: number;
}

interface Measured extends TreeNode, FrameTimes {
  children: Measured[];
  /** The sums over all its children, whichever of them a report leaves out. */
  below?: Required<FrameTimes>;
}

/** A node that a flame graph shows. */
export interface FrameNode extends SelectedNode, Pick<Measured, keyof FrameTimes | 'below'> {
  children: FrameNode[];
}

/** The busy time that a node's frame stands for. */
export function frameTimeNs(node: FrameTimes & { busyNs: number }): number {
  return node.frameNs ?? node.busyNs;
}

/** The running time that a node's frame stands for. */
export function frameRanNs(node: FrameTimes & { runNs?: number }): number {
  return node.frameRunNs ?? node.runNs ?? 0;
}

function sumsOf(nodes: readonly Measured[]): Required<FrameTimes> {
  const local = nodes.filter((node) => !node.remote);
  return { frameNs: sumOf(local, frameTimeNs), frameRunNs: sumOf(local, frameRanNs) };
}

function setTimes(node: Measured, busyNs: number, runNs: number | undefined): void {
  if (busyNs < node.busyNs) node.frameNs = busyNs;
  if (runNs !== undefined && runNs !== node.runNs) node.frameRunNs = runNs;
}

/** A copy of the tree with the times of its frames. */
function measured(tree: readonly TreeNode[]): Measured[] {
  const copies = (nodes: readonly TreeNode[]): Measured[] => nodes.map((node) => ({ ...node }));
  const top = copies(tree);
  const visited: { node: Measured; inRecursion: boolean }[] = [];
  walk(top, false, (node, inRecursion) => {
    if (node.remote) return undefined;
    node.children = copies(node.children);
    visited.push({ node, inRecursion });
    return inRecursion || node.recursiveCalls !== undefined;
  });
  for (const { node, inRecursion } of visited.reverse()) {
    const below = (node.below = sumsOf(node.children));
    const runNs = node.selfRunNs === undefined ? undefined : node.selfRunNs + below.frameRunNs;
    setTimes(node, inRecursion ? ownNs(node) + below.frameNs : node.busyNs, runNs);
  }
  return top;
}

/**
 * The tree that `select` picks from a snapshot, with the times of its frames. Those are worked out
 * first, so that a frame keeps its width whichever rows below it are left out.
 */
export function frameNodes(
  snapshot: Snapshot,
  select: (snapshot: Snapshot) => SelectedNode[],
): FrameNode[] {
  const isAuto = localNodes(snapshot.tree).some((node) => node.auto ?? node.recursiveCalls);
  if (!isAuto) return select(snapshot);
  const top: FrameNode[] = select({ ...snapshot, tree: measured(snapshot.tree) });
  walk(top, true, ({ children, below }) => {
    const rest = children.find((child) => child.hidden && !child.remote);
    if (rest && below) {
      const shown = sumsOf(children.filter((child) => child !== rest));
      const left = (key: keyof FrameTimes): number => Math.max(0, below[key] - shown[key]);
      setTimes(rest, left('frameNs'), rest.runNs && Math.min(rest.runNs, left('frameRunNs')));
    }
    return true;
  });
  return top;
}
