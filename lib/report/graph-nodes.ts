import type { Snapshot } from '../snapshot/model/types';
import { hasLocalNode } from '../snapshot/model/walk';
import { selectTimers, selectTree, type SelectedNode } from '../snapshot/select/rows';
import type { Layout } from './options';

/** The tree that a picture is drawn from. Under flat timing each timer is a node at the top. */
export function graphNodes(snapshot: Snapshot, layout: Layout): SelectedNode[] {
  const tree = selectTree(snapshot, layout);
  if (hasLocalNode(snapshot.tree)) return tree;
  const flat = selectTimers(snapshot, layout).map((row) => ({
    ...row,
    selfNs: row.busyNs,
    concurrent: false,
    remote: false,
    children: [],
  }));
  return [...flat, ...tree];
}
