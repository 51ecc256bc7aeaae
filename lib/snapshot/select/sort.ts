import { waitedNs } from '../model/running';
import { cpuNs, ownNs } from '../model/share';
import type { Timer, TreeNode } from '../model/types';
import { walk } from '../model/walk';

/** The orders that rows can be put in. */
export const SORTS = [
  'time',
  'self',
  'calls',
  'failed',
  'ran',
  'self-ran',
  'waited',
  'longest-block',
  'cpu',
  'operations',
  'name',
  'order',
] as const;

/** `time` is the busy time, and `order` the order of first use. */
export type Sort = (typeof SORTS)[number];

const FIGURES = {
  time: (row: Timer) => row.busyNs,
  self: ownNs,
  calls: (row: Timer) => row.count,
  failed: (row: Timer) => row.failed ?? 0,
  ran: (row: Timer) => row.runNs ?? 0,
  'self-ran': (row: Timer) => row.selfRunNs ?? 0,
  waited: (row: Timer) => waitedNs(row) ?? 0,
  'longest-block': (row: Timer) => row.longestBlockNs ?? 0,
  cpu: (row: Timer) => cpuNs(row) ?? 0,
  operations: (row: Timer) => row.operations ?? 0,
};

let collator: Intl.Collator | undefined;

/** A sorted copy: largest first, or by name with `step 2` before `step 10`. Ties go by time. */
export function sortRows<T extends Timer>(rows: readonly T[], sort: Sort = 'order'): T[] {
  if (sort === 'order') return [...rows];
  if (sort === 'name') {
    const byName = (collator ??= new Intl.Collator('en', { numeric: true }));
    return rows.toSorted((a, b) => byName.compare(a.name, b.name));
  }
  const figure = FIGURES[sort];
  return rows.toSorted((a, b) => figure(b) - figure(a) || b.busyNs - a.busyNs);
}

/** What makes a row large for `top`: the figure that is sorted on, or else its time. */
export function sizeBy(sort: Sort = 'order'): (row: Timer) => number {
  return FIGURES[sort === 'order' || sort === 'name' ? 'time' : sort];
}

/**
 * The size that `top` ranks nodes by. A node's time includes its children, but its other figures do
 * not. For those, a node gets the largest value in its subtree, so that a parent with a small
 * figure does not hide a descendant with a large one.
 */
export function sizeInTree(tree: readonly TreeNode[], sort?: Sort): (row: Timer) => number {
  const size = sizeBy(sort);
  if (size === FIGURES.time) return size;
  const nodes: TreeNode[] = [];
  walk(tree, true, (node) => nodes.push(node) > 0);
  const largest = new Map<Timer, number>();
  const sizeOf = (row: Timer): number => largest.get(row) ?? 0;
  for (const node of nodes.reverse()) {
    largest.set(
      node,
      node.children.reduce((most, it) => Math.max(most, sizeOf(it)), size(node)),
    );
  }
  return sizeOf;
}
