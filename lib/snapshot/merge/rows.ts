import { groupAcross } from '../model/grouping';
import { sumOf } from '../model/share';
import type { RecursiveCalls, Timer, TreeNode } from '../model/types';
import { mergeFigures } from './figures';

/** One row per name, in order of first appearance. A row with no namesake is passed on as it is. */
export function mergeTimers(lists: readonly (readonly Timer[])[]): Timer[] {
  return Array.from(
    groupAcross(lists, (row) => row.name),
    ([name, rows]) => (rows.length === 1 ? rows[0] : mergeFigures(name, rows)),
  );
}

/** Most nodes go by their name alone, since making a key costs as much as merging the node. */
export function siblingKey({ name, remote, call }: TreeNode): string {
  if (!remote && call === undefined && !name.includes('\0')) return name;
  return `${remote ? 'remote' : ''}${call ?? ''}\0${name}`;
}

function mergeRecursiveCalls(nodes: readonly TreeNode[]): RecursiveCalls[] {
  const lists = nodes.map((node) => node.recursiveCalls).filter((list) => list !== undefined);
  return Array.from(
    groupAcross(lists, (calls) => calls.caller),
    ([caller, parts]) => ({ caller, count: sumOf(parts, (part) => part.count) }),
  );
}

/** One node per path. A subtree that is in one list alone is passed on as it is. */
export function mergeTrees(lists: readonly (readonly TreeNode[])[]): TreeNode[] {
  const roots: TreeNode[] = [];
  const pending = [{ lists, into: roots }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    for (const nodes of groupAcross(next.lists, siblingKey).values()) {
      const [first] = nodes;
      if (nodes.length === 1) {
        next.into.push(first);
        continue;
      }
      const merged = mergeFigures(first.name, nodes, {
        concurrent: nodes.some((node) => node.concurrent),
        remote: first.remote,
        ...(first.call !== undefined && { call: first.call }),
        children: [],
      }) as TreeNode;
      const recursiveCalls = mergeRecursiveCalls(nodes);
      if (recursiveCalls.length > 0) merged.recursiveCalls = recursiveCalls;
      next.into.push(merged);
      const below = nodes.map((node) => node.children).filter((list) => list.length > 0);
      pending.push({ lists: below, into: merged.children });
    }
  }
  return roots;
}
