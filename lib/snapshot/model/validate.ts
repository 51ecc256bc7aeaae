import { badValue } from '../../base/arguments';
import { LAST_BUCKET, ZERO_BUCKET } from './histogram';
import {
  fault,
  firstOf,
  flag,
  listOf,
  numberThat,
  objectOf,
  objectThat,
  optional,
  remembering,
  text,
  within,
} from './shapes';
import type { Faults, Shape, Unchecked } from './shapes';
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

const maybeFigure = optional(figure);
const maybeWhole = optional(whole);
const maybeFinite = optional(finite);
const maybeFlag = optional(flag);
const maybeTexts = optional(listOf(text));
const maybeHistogram = optional(histogram);

const maybeInterval = optional(
  objectOf<Data.Interval>({
    expectedNs: figure,
    count: whole,
    minNs: figure,
    p50Ns: figure,
    maxNs: figure,
    within: whole,
    shorter: whole,
    longer: whole,
    histogram: maybeHistogram,
    bounds: maybeTexts,
  }),
);

const maybeRecursiveCalls = optional(
  listOf(objectOf<Data.RecursiveCalls>({ caller: text, count: whole })),
);

// A snapshot can have millions of rows. Their fields are read by name, which is several times faster
// than the loop over keys in `objectOf`.

function selfPerCallFaults(self: Unchecked<Data.SelfPerCall>): Faults<Data.SelfPerCall> {
  return {
    count: maybeWhole(self.count),
    meanNs: figure(self.meanNs),
    stdDevNs: figure(self.stdDevNs),
    minNs: figure(self.minNs),
    maxNs: figure(self.maxNs),
    bounds: maybeTexts(self.bounds),
  };
}
const maybeSelfPerCall = optional(objectThat((self) => firstOf(selfPerCallFaults(self))));

function timerFaults(row: Unchecked<Data.Timer>, selfNs: Shape): Faults<Data.Timer> {
  return {
    name: text(row.name),
    count: whole(row.count),
    open: whole(row.open),
    openNs: figure(row.openNs),
    totalNs: figure(row.totalNs),
    busyNs: figure(row.busyNs),
    meanNs: figure(row.meanNs),
    stdDevNs: figure(row.stdDevNs),
    minNs: figure(row.minNs),
    maxNs: figure(row.maxNs),
    minAtCall: whole(row.minAtCall),
    maxAtCall: whole(row.maxAtCall),
    selfNs: selfNs(row.selfNs),
    selfPerCall: maybeSelfPerCall(row.selfPerCall),
    p50Ns: maybeFigure(row.p50Ns),
    p90Ns: maybeFigure(row.p90Ns),
    p99Ns: maybeFigure(row.p99Ns),
    histogram: maybeHistogram(row.histogram),
    deltas: maybeWhole(row.deltas),
    operations: maybeFigure(row.operations),
    cpuUserNs: maybeFigure(row.cpuUserNs),
    cpuSystemNs: maybeFigure(row.cpuSystemNs),
    interval: maybeInterval(row.interval),
    groups: maybeTexts(row.groups),
    show: maybeTexts(row.show),
    epoch: maybeFinite(row.epoch),
    failed: maybeWhole(row.failed),
    runNs: maybeFigure(row.runNs),
    selfRunNs: maybeFigure(row.selfRunNs),
    longestBlockNs: maybeFigure(row.longestBlockNs),
    cpuShared: maybeFlag(row.cpuShared),
    auto: maybeFlag(row.auto),
    partial: maybeFlag(row.partial),
    bounds: maybeTexts(row.bounds),
  };
}
const timers = listOf(objectThat((row) => firstOf(timerFaults(row, maybeFigure))));

function nodeFaults(node: Unchecked<Data.TreeNode>): Faults<Omit<Data.TreeNode, keyof Data.Timer>> {
  return {
    concurrent: flag(node.concurrent),
    remote: flag(node.remote),
    call: maybeWhole(node.call),
    children: anyList(node.children),
    recursiveCalls: maybeRecursiveCalls(node.recursiveCalls),
  };
}
const siblings = listOf(
  objectThat((node) => firstOf(timerFaults(node, figure)) ?? firstOf(nodeFaults(node))),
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

/** The shapes of the two lists that both a snapshot and a rank have. */
type Rows = Record<'timers' | 'tree', Shape>;

const rankWith = (rows: Rows): Shape =>
  objectOf<Data.Rank>({
    label: text,
    host: text,
    pid: whole,
    threadId: integer,
    threads: whole,
    wallNs: figure,
    coveredNs: figure,
    clears: whole,
    ...rows,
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

const snapshotWith = (rows: Rows): Shape =>
  objectOf<Data.Snapshot>({
    version: numberThat('1', (n) => n === 1),
    takenAt: date,
    wallNs: figure,
    ...rows,
    ranks: listOf(rankWith(rows)),
    warnings: listOf(text),
  });

/** Checks every field of a snapshot and returns the same object, with any fields unknown to us. */
export function checkSnapshot(which: string, value: unknown): Data.Snapshot {
  // A snapshot of one rank shares its lists with that rank.
  const found = snapshotWith({ timers: remembering(timers), tree: remembering(tree) })(value);
  if (!found) return value as Data.Snapshot;
  const { path, wanted, got, raise } = found;
  const shortPath = path.length > 160 ? `${path.slice(0, 60)}...${path.slice(-60)}` : path;
  throw raise(which + shortPath, path === '' ? 'a snapshot' : wanted, got);
}
