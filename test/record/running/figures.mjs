// Short ways to read running time in a test.
import { snapshot } from 'tickwatch';
import { paths } from '../../support/recording.mjs';

/** `[runNs, selfRunNs, longestBlockNs]` of a timer or a node. */
export const triple = (it) => [it.runNs, it.selfRunNs, it.longestBlockNs];

export const ABSENT = [undefined, undefined, undefined];

/** The timers as `{ name: value }`; by default the value is the triple. */
export const byName = (from = snapshot(), pick = triple) =>
  Object.fromEntries(from.timers.map((it) => [it.name, pick(it)]));

/** The same for the nodes, by path. */
export const byPath = (from = snapshot(), pick = triple) => paths(pick, from.tree);

/** `[wallNs, untimedRunNs, idleNs]` of a rank. */
export const wallOf = (rank = snapshot().ranks[0]) => [rank.wallNs, rank.untimedRunNs, rank.idleNs];

/** Both kinds of timing, as `[title, nested]`. */
export const TIMINGS = [
  ['nested timing', true],
  ['flat timing', false],
];
