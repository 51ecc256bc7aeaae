import { badValue } from '../../base/arguments';
import { LAST_BUCKET, ZERO_BUCKET } from './histogram';
import {
  fault,
  flag,
  inField,
  listOf,
  numberThat,
  objectOf,
  objectThat,
  optional,
  remembering,
  text,
  within,
} from './shapes';
import type { Fault, Shape, Unchecked } from './shapes';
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

function selfPerCallFault(self: Unchecked<Data.SelfPerCall>): Fault | undefined {
  return (
    inField('count', maybeWhole(self.count)) ??
    inField('meanNs', figure(self.meanNs)) ??
    inField('stdDevNs', figure(self.stdDevNs)) ??
    inField('minNs', figure(self.minNs)) ??
    inField('maxNs', figure(self.maxNs)) ??
    inField('bounds', maybeTexts(self.bounds))
  );
}
const maybeSelfPerCall = optional(objectThat(selfPerCallFault));

function timerFault(row: Unchecked<Data.Timer>, selfNs: Shape): Fault | undefined {
  return (
    inField('name', text(row.name)) ??
    inField('count', whole(row.count)) ??
    inField('open', whole(row.open)) ??
    inField('openNs', figure(row.openNs)) ??
    inField('totalNs', figure(row.totalNs)) ??
    inField('busyNs', figure(row.busyNs)) ??
    inField('meanNs', figure(row.meanNs)) ??
    inField('stdDevNs', figure(row.stdDevNs)) ??
    inField('minNs', figure(row.minNs)) ??
    inField('maxNs', figure(row.maxNs)) ??
    inField('minAtCall', whole(row.minAtCall)) ??
    inField('maxAtCall', whole(row.maxAtCall)) ??
    inField('selfNs', selfNs(row.selfNs)) ??
    inField('selfPerCall', maybeSelfPerCall(row.selfPerCall)) ??
    inField('p50Ns', maybeFigure(row.p50Ns)) ??
    inField('p90Ns', maybeFigure(row.p90Ns)) ??
    inField('p99Ns', maybeFigure(row.p99Ns)) ??
    inField('histogram', maybeHistogram(row.histogram)) ??
    inField('deltas', maybeWhole(row.deltas)) ??
    inField('operations', maybeFigure(row.operations)) ??
    inField('cpuUserNs', maybeFigure(row.cpuUserNs)) ??
    inField('cpuSystemNs', maybeFigure(row.cpuSystemNs)) ??
    inField('interval', maybeInterval(row.interval)) ??
    inField('groups', maybeTexts(row.groups)) ??
    inField('show', maybeTexts(row.show)) ??
    inField('epoch', maybeFinite(row.epoch)) ??
    inField('failed', maybeWhole(row.failed)) ??
    inField('runNs', maybeFigure(row.runNs)) ??
    inField('selfRunNs', maybeFigure(row.selfRunNs)) ??
    inField('longestBlockNs', maybeFigure(row.longestBlockNs)) ??
    inField('cpuShared', maybeFlag(row.cpuShared)) ??
    inField('auto', maybeFlag(row.auto)) ??
    inField('partial', maybeFlag(row.partial)) ??
    inField('bounds', maybeTexts(row.bounds))
  );
}
const timers = listOf(objectThat((row) => timerFault(row, maybeFigure)));

function nodeFault(node: Unchecked<Data.TreeNode>): Fault | undefined {
  return (
    inField('concurrent', flag(node.concurrent)) ??
    inField('remote', flag(node.remote)) ??
    inField('call', maybeWhole(node.call)) ??
    inField('children', anyList(node.children)) ??
    inField('recursiveCalls', maybeRecursiveCalls(node.recursiveCalls))
  );
}
const siblings = listOf(objectThat((node) => timerFault(node, figure) ?? nodeFault(node)));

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
    window: optional(flag),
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
