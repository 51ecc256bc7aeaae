// What must hold of running time and failures in any rank that was recorded on the manual clock.
import assert from 'node:assert/strict';

/** Sums past 2⁵³ are rounded. */
const atMost = (small, large) => small <= large * (1 + 1e-12);

/** Attached nodes have whatever figures they were given. */
const ownNodes = (nodes) =>
  nodes.flatMap((node) => (node.remote ? [] : [node, ...ownNodes(node.children)]));

export function expectSoundRunning({ timers, tree, wallNs, untimedRunNs, idleNs }) {
  for (const row of [...timers, ...ownNodes(tree)]) {
    const { count, failed, busyNs, runNs, selfRunNs, longestBlockNs } = row;
    const figures = JSON.stringify({ count, failed, busyNs, runNs, selfRunNs, longestBlockNs });
    assert(failed <= count, figures);
    if ([runNs, selfRunNs, longestBlockNs].every((ns) => ns === undefined)) continue;
    assert(atMost(selfRunNs, runNs) && atMost(longestBlockNs, runNs), figures);
    assert(atMost(runNs, busyNs), figures);
  }
  if (idleNs === undefined) return;
  const sumNs = timers.reduce((ns, row) => ns + (row.selfRunNs ?? 0), untimedRunNs);
  assert(idleNs === 0 && atMost(sumNs, wallNs) && atMost(wallNs, sumNs), `${sumNs} of ${wallNs}`);
}
