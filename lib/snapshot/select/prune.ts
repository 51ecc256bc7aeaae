import { bareNameOf } from '../model/function-name';
import type { Timer, TreeNode } from '../model/types';
import { labelOf, walk } from '../model/walk';

/**
 * The nodes at a path from the top, which may leave out the automatic functions at its start. There
 * are several where that fits many paths, or where it ends in a `tree: 'each'` name.
 */
export function nodesAt(tree: readonly TreeNode[], path: string | readonly string[]): TreeNode[] {
  if (path.length === 0) return [...tree];
  const found: TreeNode[] = [];
  // A name may hold colons itself, so a path in one string is matched, never split.
  const advance = (name: string, at: number): number | undefined => {
    if (typeof path !== 'string') return path[at] === name ? at + 1 : undefined;
    return `${path}:`.startsWith(`${name}:`, at) ? at + name.length + 1 : undefined;
  };
  const end = typeof path === 'string' ? path.length + 1 : path.length;
  walk(tree, { at: 0, remote: false }, (node, above) => {
    const at =
      advance(node.name, above.at) ??
      advance(labelOf(node), above.at) ??
      advance(bareNameOf(node), above.at);
    if (at === undefined)
      return above.at === 0 && node.auto
        ? { at: 0, remote: above.remote || node.remote }
        : undefined;
    if (at < end) return { at, remote: above.remote || node.remote };
    found.push(above.remote ? { ...node, remote: true } : node);
    return undefined;
  });
  return found;
}

/** The nodes that pass a test within the first `depth` levels, and their ancestors. */
export function nodesKept(
  tree: readonly TreeNode[],
  depth: number,
  passes: (row: Timer) => boolean,
): Set<TreeNode> {
  const kept = new Set<TreeNode>();
  const path: TreeNode[] = [];
  walk(tree, 0, (node, level) => {
    path.length = level;
    path.push(node);
    if (passes(node)) {
      for (let at = level, it = path[at]; it && !kept.has(it); it = path[--at]) kept.add(it);
    }
    return level + 1 < depth ? level + 1 : undefined;
  });
  return kept;
}
