import type { TreeNode } from './types';

/**
 * Visits each node before its children, in order, with no recursion, so any depth is safe. What
 * `visit` returns is handed to the node's children; `undefined` skips them. The top gets `start`.
 */
export function walk<N extends { children: readonly N[] }, S>(
  tree: readonly N[],
  start: S,
  visit: (node: N, above: S, isLast: boolean) => S | undefined,
): void {
  const stack = [{ nodes: tree, above: start, next: 0 }];
  for (let level = stack.at(-1); level !== undefined; level = stack.at(-1)) {
    const node = level.nodes[level.next++];
    if (node === undefined) {
      stack.pop();
      continue;
    }
    const above = visit(node, level.above, level.next === level.nodes.length);
    if (above !== undefined && node.children.length > 0) {
      stack.push({ nodes: node.children, above, next: 0 });
    }
  }
}

/** Every node that ran here, parents first. The remote nodes that `attach` added are left out. */
export function localNodes(tree: readonly TreeNode[]): TreeNode[] {
  const nodes: TreeNode[] = [];
  walk(tree, true, (node) => (node.remote ? undefined : nodes.push(node) > 0));
  return nodes;
}

/** Whether the tree holds anything that ran here. */
export function hasLocalNode(tree: readonly TreeNode[]): boolean {
  return tree.some((node) => !node.remote);
}

/** A node's name, with the number of the call under `tree: 'each'`: `step #2`. */
export function labelOf(node: { name: string; call?: number }): string {
  return node.call === undefined ? node.name : `${node.name} #${node.call}`;
}
