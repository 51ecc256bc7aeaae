import { checkString } from '../../base/arguments';
import type { Snapshot, Timer as Row, TreeNode } from '../../snapshot/model/types';
import { walk } from '../../snapshot/model/walk';
import { currentCall } from '../calls/context';
import { encodeTree } from '../addon/encode';
import { LEAF } from '../addon/flags';
import { native } from '../addon/native';
import { lazy } from '../lazy';
import { cutName } from '../timers/name';
import { settings } from '../settings/settings';

const LOST_BOUNDS =
  'A window of time was attached, so the min, max, sd and longest block of remote rows may be ' +
  'only bounds. For exact ones, run the work in a Profile and attach its snapshot.';

/** The core has no place for the bounds of a row. */
function hasBounds(tree: readonly TreeNode[]): boolean {
  let found = false;
  walk(tree, true, (node) => {
    found ||= [node, node.selfPerCall, node.interval].some((it) => it?.bounds?.length);
    return found ? undefined : true;
  });
  return found;
}

function asLeaf(row: Row): TreeNode {
  const concurrent = row.totalNs > row.busyNs;
  return { ...row, selfNs: row.selfNs ?? row.busyNs, concurrent, remote: true, children: [] };
}

/** The running time of all in a snapshot, unless some of it was not measured. */
function runningOf({ timers, ranks }: Snapshot): Partial<Row> {
  if (ranks.every((rank) => rank.idleNs === undefined)) return {};
  let [runNs, longestBlockNs] = [0, 0];
  for (const row of timers) {
    if (row.selfRunNs === undefined || row.longestBlockNs === undefined) return {};
    runNs += row.selfRunNs;
    longestBlockNs = Math.max(longestBlockNs, row.longestBlockNs);
  }
  return { runNs, selfRunNs: 0, longestBlockNs };
}

/** One call that lasts as long as anything in the snapshot was open. */
function heading(name: string, from: Snapshot, children: TreeNode[]): TreeNode {
  const ns = from.ranks.reduce((sum, rank) => sum + rank.coveredNs, 0);
  const times = { totalNs: ns, busyNs: ns, meanNs: ns, minNs: ns, maxNs: ns, stdDevNs: 0 };
  const call = { name, count: 1, open: 0, openNs: 0, minAtCall: 1, maxAtCall: 1, selfNs: 0 };
  return { ...asLeaf({ ...call, ...times, ...runningOf(from), failed: 0 }), children };
}

/**
 * Shows work that was done elsewhere, such as in a worker or another service, under the timed call
 * that is open here. It takes a snapshot of that work, as from `profile.snapshot()`, and adds its
 * call tree to this one. With a `name`, it goes under a node of that name.
 *
 * The added nodes are marked `remote`. They appear only in the tree, and add nothing to the rows
 * per name, to self times or to shares of the run.
 *
 * @example
 * ```ts
 * import { attach, configure, Profile, snapshot, time } from 'tickwatch';
 *
 * const job = new Profile('compress'); // As a rule in a worker, which posts job.snapshot().
 * job.run(() => JSON.stringify({}));
 *
 * configure({ nested: true });
 * time('submit', () => attach(job.snapshot()));
 * console.log(snapshot().tree[0]?.children[0]?.name); // => compress
 * ```
 */
export function attach(snapshot: Snapshot, name?: string): void {
  const from = lazy.validate().checkSnapshot('snapshot', snapshot);
  const label = name === undefined ? '' : cutName(checkString('name', name));
  const parent = currentCall();
  if (!settings.enabled || (parent.flags & LEAF) !== 0) return;
  const tree = from.tree.length > 0 ? from.tree : from.timers.map(asLeaf);
  if (hasBounds(tree)) native.warn('attached bounds', LOST_BOUNDS);
  native.attach(parent.id, ...encodeTree(label === '' ? tree : [heading(label, from, tree)]));
}
