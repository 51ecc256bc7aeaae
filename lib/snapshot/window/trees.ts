// What a call tree has gained between two snapshots.
import { mergeFigures } from '../merge/figures';
import { siblingKey } from '../merge/rows';
import { OTHER } from '../model/partial';
import { sumOf } from '../model/share';
import type { RecursiveCalls, Timer, TreeNode } from '../model/types';
import { localNodes } from '../model/walk';
import { BLANK, figuresAfterClear, figuresBetween, gain, isActive } from './figures';

/** What the nodes of one rank need to know of its window. */
export interface TreeWindow {
  wallNs: number;
  /** The names whose nodes were cleared. */
  cleared: ReadonlySet<string>;
  /** The functions that stopped being timed. */
  stopped: ReadonlySet<string>;
  /** Whether the rank holds several threads, each of which numbers its own calls. */
  isShared: boolean;
}

const isOther = (node: TreeNode): boolean => node.name === OTHER && !node.remote;

/** What the core adds to `(other)` for a subtree: the top's calls, and the own time of all of it. */
function asSummed(top: TreeNode): Timer {
  const nodes = localNodes([top]);
  return {
    ...top,
    selfNs: sumOf(nodes, (node) => node.selfNs),
    selfRunNs: top.selfRunNs === undefined ? undefined : sumOf(nodes, (it) => it.selfRunNs ?? 0),
    selfPerCall: undefined,
    histogram: undefined,
  };
}

/** Whether the core summed a node into `(other)`, and then made a new one for the same path. */
function wasRemade(later: TreeNode, earlier: TreeNode, { stopped }: TreeWindow): boolean {
  if (!later.partial) return false;
  const becamePartial = !earlier.partial && !stopped.has(later.name);
  return becamePartial || figuresBetween(later, earlier) === undefined;
}

/**
 * The earlier siblings by key. Those that have since been summed into `(other)` are summed here too,
 * or else all their earlier calls would seem to be new ones of `(other)`.
 */
function earlierByKey(
  later: readonly TreeNode[],
  earlier: readonly TreeNode[],
  window: TreeWindow,
): Map<string, TreeNode> {
  const known = new Map<string, TreeNode>();
  for (const node of earlier) known.set(siblingKey(node), node);
  const other = later.find(isOther);
  if (other === undefined) return known;
  const now = new Map(later.map((node) => [siblingKey(node), node]));
  const summed: Timer[] = [];
  for (const [key, node] of known) {
    if (node.remote || isOther(node) || window.cleared.has(node.name)) continue;
    const same = now.get(key);
    if (same !== undefined && !wasRemade(same, node, window)) continue;
    summed.push(asSummed(node));
    known.delete(key);
  }
  if (summed.length === 0) return known;
  const before = known.get(siblingKey(other));
  const sum = mergeFigures(OTHER, before ? [before, ...summed] : summed, { children: [] });
  return known.set(siblingKey(other), sum as TreeNode);
}

function recursionBetween(
  later: readonly RecursiveCalls[],
  earlier: readonly RecursiveCalls[] = [],
): RecursiveCalls[] {
  const before = new Map(earlier.map(({ caller, count }) => [caller, count]));
  return later
    .map(({ caller, count }) => ({ caller, count: gain(count, before.get(caller)) }))
    .filter(({ count }) => count > 0);
}

function nodeBetween(later: TreeNode, earlier: TreeNode | undefined, window: TreeWindow): TreeNode {
  const { remote, call } = later;
  const children = treeBetween(later.children, earlier?.children ?? [], window);
  const ofNode =
    call === undefined
      ? { concurrent: false, remote, children }
      : { concurrent: false, remote, call, children };
  const from = earlier ?? BLANK;
  const isCleared = !remote && window.cleared.has(later.name);
  const gained = isCleared ? undefined : figuresBetween(later, from, ofNode);
  const node = (gained ?? figuresAfterClear(later, from, window.wallNs, ofNode)) as TreeNode;
  if (remote) {
    // Calls that were open when their tree was attached stay so for good.
    node.open = gain(later.open, earlier?.open);
    node.openNs = gain(later.openNs, earlier?.openNs);
  }
  // These hold several series of calls, each numbered from 1.
  const isMerged = remote || window.isShared || isOther(later);
  if (isMerged && from.count > 0 && node.count > 1) node.minAtCall = node.maxAtCall = 0;
  node.concurrent =
    later.concurrent && node.count + node.open > 1 && node.totalNs + node.openNs > node.busyNs;
  if (later.recursiveCalls) {
    const calls = recursionBetween(later.recursiveCalls, gained && earlier?.recursiveCalls);
    if (calls.length > 0) node.recursiveCalls = calls;
  }
  return node;
}

/** The nodes that were in use between two snapshots, and their ancestors. */
export function treeBetween(
  later: readonly TreeNode[],
  earlier: readonly TreeNode[],
  window: TreeWindow,
): TreeNode[] {
  const nodes: TreeNode[] = [];
  if (later.length === 0) return nodes;
  const known = earlierByKey(later, earlier, window);
  for (const each of later) {
    const node = nodeBetween(each, known.get(siblingKey(each)), window);
    if (isActive(node) || node.children.length > 0) nodes.push(node);
  }
  return nodes;
}
