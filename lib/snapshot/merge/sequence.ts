import { stoppedNames } from '../model/partial';
import type { Rank, Timer, TreeNode } from '../model/types';
import { mergeTimers, mergeTrees } from './rows';

type Stretch = Pick<Rank, 'wallNs' | 'coveredNs' | 'timers' | 'tree' | 'idleNs'> & {
  warnings: string[];
};

const PARTLY_IDLE =
  'Idle time is left out, since a part of the profile ran without "running". ' +
  'Keep that setting on for the whole profile.';

/** Shifts a row's call numbers so that they continue from the calls of the earlier row. */
function renumber(row: Timer, earlier: Timer | undefined): void {
  if (earlier === undefined || row.count === 0) return;
  row.minAtCall += earlier.count;
  row.maxAtCall += earlier.count;
}

function renumberTree(nodes: readonly TreeNode[], earlier: readonly TreeNode[]): void {
  const keyOf = (node: TreeNode): string =>
    `${node.remote ? 1 : 0}${node.call ? 1 : 0}${node.name}`;
  // Under `tree: 'each'` several nodes have the same key, and the map keeps the last of them.
  const known = new Map(earlier.map((node) => [keyOf(node), node]));
  for (const node of nodes) {
    const earlierNode = known.get(keyOf(node));
    if (earlierNode === undefined || node.remote) continue;
    if (node.call !== undefined) {
      node.call += earlierNode.call ?? 0;
    } else {
      renumber(node, earlierNode);
      renumberTree(node.children, earlierNode.children);
    }
  }
}

/** A function that stopped being timed in one period may lack calls on the paths of the other too. */
function withPartial(nodes: TreeNode[], stopped: ReadonlySet<string>): TreeNode[] {
  if (stopped.size === 0) return nodes;
  return nodes.map((node) => {
    if (node.remote) return node;
    const children = withPartial(node.children, stopped);
    return { ...node, children, ...(stopped.has(node.name) && { partial: true }) };
  });
}

/**
 * Joins the figures of two consecutive periods of one thread, as if they had been recorded in one.
 * It modifies `later`, which must not be used afterwards.
 */
export function inSequence<S extends Stretch>(earlier: S, later: S): S {
  const rows = new Map(earlier.timers.map((row) => [row.name, row]));
  for (const row of later.timers) renumber(row, rows.get(row.name));
  renumberTree(later.tree, earlier.tree);
  const anyHasIdle = (earlier.idleNs ?? later.idleNs) !== undefined;
  const isPartial =
    anyHasIdle && [earlier, later].some((part) => part.idleNs === undefined && part.wallNs > 0);
  const warnings = [...earlier.warnings, ...later.warnings, ...(isPartial ? [PARTLY_IDLE] : [])];
  const timers = mergeTimers([earlier.timers, later.timers]);
  return {
    ...later,
    wallNs: earlier.wallNs + later.wallNs,
    coveredNs: earlier.coveredNs + later.coveredNs,
    idleNs: anyHasIdle && !isPartial ? (earlier.idleNs ?? 0) + (later.idleNs ?? 0) : undefined,
    timers,
    tree: withPartial(mergeTrees([earlier.tree, later.tree]), stoppedNames(timers)),
    warnings: [...new Set(warnings)],
  };
}
