import { badValue } from '../../base/arguments';
import { LAST_BUCKET, ZERO_BUCKET } from './histogram';
import { fault, flag, listOf, numberThat, objectOf, optional, text, within } from './shapes';
import type { Shape } from './shapes';
import type * as Data from './types';

/** How many levels a tree may have. The recorder stops at 1,000. */
export const MAX_TREE_DEPTH = 1024;
/**
 * This limit also stops the check of a tree whose nodes share child objects, which could take
 * exponential time.
 */
const MAX_TREE_NODES = 10_000_000;

const figure = numberThat('a finite number, at least 0', (n) => n >= 0 && n < Infinity);
const whole = numberThat('a whole number, at least 0', (n) => n >= 0 && Number.isInteger(n));
const integer = numberThat('a whole number', Number.isInteger);
const finite = numberThat('a finite number', Number.isFinite);
const anyList: Shape = (value) => (Array.isArray(value) ? undefined : fault('a list', value));

const date: Shape = (value) =>
  typeof value === 'string' && /^\d{4}-\d\d-\d\d/.test(value) && !Number.isNaN(Date.parse(value))
    ? undefined
    : fault('a date in ISO 8601', value);

const histogram: Shape = (value) => {
  if (!Array.isArray(value)) return anyList(value);
  let previous = ZERO_BUCKET - 1;
  for (let i = 0; i < value.length; i += 2) {
    const bucket = value[i] as number;
    if (!Number.isInteger(bucket) || bucket <= previous || bucket > LAST_BUCKET) {
      const wanted = `a bucket from ${previous + 1} to ${LAST_BUCKET}`;
      return within(`[${i}]`, fault(wanted, bucket, badValue));
    }
    const found = whole(value[i + 1]);
    if (found) return within(`[${i + 1}]`, found);
    previous = bucket;
  }
  return undefined;
};

const bounds = optional(listOf(text));
const statistics = { meanNs: figure, stdDevNs: figure, minNs: figure, maxNs: figure };

const interval = objectOf<Data.Interval>({
  expectedNs: figure,
  count: whole,
  minNs: figure,
  p50Ns: figure,
  maxNs: figure,
  within: whole,
  shorter: whole,
  longer: whole,
  histogram: optional(histogram),
  bounds,
});

const timerFields: Record<keyof Data.Timer, Shape> = {
  name: text,
  count: whole,
  open: whole,
  openNs: figure,
  totalNs: figure,
  busyNs: figure,
  ...statistics,
  minAtCall: whole,
  maxAtCall: whole,
  selfNs: optional(figure),
  selfPerCall: optional(
    objectOf<Data.SelfPerCall>({ count: optional(whole), ...statistics, bounds }),
  ),
  p50Ns: optional(figure),
  p90Ns: optional(figure),
  p99Ns: optional(figure),
  histogram: optional(histogram),
  deltas: optional(whole),
  operations: optional(figure),
  cpuUserNs: optional(figure),
  cpuSystemNs: optional(figure),
  interval: optional(interval),
  groups: optional(listOf(text)),
  show: optional(listOf(text)),
  epoch: optional(finite),
  failed: optional(whole),
  runNs: optional(figure),
  selfRunNs: optional(figure),
  longestBlockNs: optional(figure),
  cpuShared: optional(flag),
  auto: optional(flag),
  partial: optional(flag),
  bounds,
};
const timers = listOf(objectOf<Data.Timer>(timerFields));

const siblings = listOf(
  objectOf<Data.TreeNode>({
    ...timerFields,
    selfNs: figure,
    concurrent: flag,
    remote: flag,
    call: optional(whole),
    children: anyList,
    recursiveCalls: optional(listOf(objectOf<Data.RecursiveCalls>({ caller: text, count: whole }))),
  }),
);

const tree: Shape = (value) => {
  const top = siblings(value);
  if (top) return top;
  const trail = [{ nodes: value as Data.TreeNode[], at: -1 }];
  let seen = 0;
  for (let level = trail.at(-1); level; level = trail.at(-1)) {
    const node = level.nodes[++level.at];
    if (!node) {
      trail.pop();
      continue;
    }
    if (trail.length > MAX_TREE_DEPTH) {
      return fault(`at most ${MAX_TREE_DEPTH} levels deep`, trail.length, badValue);
    }
    if (++seen > MAX_TREE_NODES) return fault(`at most ${MAX_TREE_NODES} nodes`, seen, badValue);
    const found = siblings(node.children);
    if (found) return within(trail.map(({ at }) => `[${at}].children`).join(''), found);
    trail.push({ nodes: node.children, at: -1 });
  }
  return undefined;
};

const stretchFields = { startNs: finite, durationNs: figure };

const timelineCall = objectOf<Data.TimelineCall>({
  name: text,
  ...stretchFields,
  stretches: optional(listOf(objectOf<Data.Stretch>(stretchFields))),
});

const rank = objectOf<Data.Rank>({
  label: text,
  host: text,
  pid: whole,
  threadId: integer,
  threads: whole,
  wallNs: figure,
  coveredNs: figure,
  clears: whole,
  timers,
  tree,
  clock: optional(
    objectOf<Data.ClockInfo>({
      source: text,
      reason: text,
      fenced: flag,
      stepNs: figure,
      frequencyHz: figure,
    }),
  ),
  callCostNs: optional(figure),
  timeline: optional(listOf(timelineCall)),
  callCosts: optional(listOf(objectOf<Data.CallCost>({ name: text, callCostNs: figure }))),
  untimedRunNs: optional(figure),
  idleNs: optional(figure),
});

const snapshot = objectOf<Data.Snapshot>({
  version: numberThat('1', (n) => n === 1),
  takenAt: date,
  wallNs: figure,
  timers,
  tree,
  ranks: listOf(rank),
  warnings: listOf(text),
});

/** Checks every field of a snapshot and returns the same object, with any fields unknown to us. */
export function checkSnapshot(which: string, value: unknown): Data.Snapshot {
  const found = snapshot(value);
  if (!found) return value as Data.Snapshot;
  const { path, wanted, got, raise } = found;
  const shortPath = path.length > 160 ? `${path.slice(0, 60)}...${path.slice(-60)}` : path;
  throw raise(which + shortPath, path === '' ? 'a snapshot' : wanted, got);
}
