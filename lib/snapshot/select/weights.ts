// How much each path of a tree matters, for choosing the few that a report has room for.
import { ownWorkNs, waitedNs } from '../model/running';
import { sumOf } from '../model/share';
import type { TreeNode } from '../model/types';

/** A node that ran here, with the figures of its subtree. */
export interface Weighed {
  node: TreeNode;
  children: Weighed[];
  /** The own work of the node and all below it. Unlike `runNs`, recursion never counts it twice. */
  workNs: number;
  /** The waiting that the node and all below it do not owe to a child. */
  waitNs: number;
  /** Never more than its parent's. */
  weight: number;
}

/** Work is weighed against at least this part of the run, so that a trace of it stays light. */
const LEAST_WORK = 0.05;

const waitOf = (node: TreeNode): number => waitedNs(node) ?? 0;

/**
 * Weighs the nodes in `kept`, or all of them, and returns them level by level. A weight is the
 * subtree's share of all work plus its share of all waiting. The two are scaled apart, or many waits
 * at once would hide the code that runs. A node that does not pass has only its children's weight.
 */
export function weigh(
  tree: readonly TreeNode[],
  coveredNs: number,
  filter?: { kept: ReadonlySet<TreeNode>; passes: (node: TreeNode) => boolean },
): { top: Weighed[]; all: Weighed[] } {
  const entriesOf = (nodes: readonly TreeNode[]): Weighed[] =>
    nodes
      .filter((node) => !node.remote)
      .map((node) => ({ node, children: [], workNs: 0, waitNs: 0, weight: 0 }));
  const top = entriesOf(tree);
  const all = [...top];
  for (const entry of all) {
    if (entry.node.children.length === 0) continue;
    entry.children = entriesOf(entry.node.children);
    for (const child of entry.children) all.push(child);
  }
  const upwards = all.toReversed();
  for (const entry of upwards) {
    const { node, children } = entry;
    let ownWaitNs = waitOf(node);
    entry.workNs = ownWorkNs(node);
    for (const child of children) {
      ownWaitNs -= waitOf(child.node);
      entry.workNs += child.workNs;
      entry.waitNs += child.waitNs;
    }
    entry.waitNs += Math.max(0, ownWaitNs);
  }

  const allWorkNs = sumOf(top, (it) => it.workNs);
  const allWaitNs = sumOf(top, (it) => it.waitNs);
  const workScale = Math.max(allWorkNs, LEAST_WORK * coveredNs, 1);
  const waitScale = Math.max(allWaitNs, coveredNs, 1);
  for (const entry of upwards) entry.weight = entry.workNs / workScale + entry.waitNs / waitScale;
  if (filter === undefined) return { top, all };

  const isKept = (entry: Weighed): boolean => filter.kept.has(entry.node);
  for (const entry of upwards) {
    entry.children = entry.children.filter(isKept);
    if (!filter.passes(entry.node)) entry.weight = sumOf(entry.children, (it) => it.weight);
  }
  return { top: top.filter(isKept), all: all.filter(isKept) };
}
