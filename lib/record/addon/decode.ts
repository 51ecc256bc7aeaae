// Turns what the addon sends into snapshot data. native/connection/encoding.cpp writes the same order.
import type {
  ClockInfo,
  Rank,
  Stretch,
  TimelineCall,
  Timer as Row,
  TreeNode,
} from '../../snapshot/model/types';
import type { Encoded } from './connection';
import { finishRow, readRow } from './decode-row';
import { Reader, readText } from './reader';

/** A rank as the core knows it: without its place among processes, and with its warnings. */
export interface CoreRank extends Omit<Rank, 'label' | 'host' | 'pid' | 'untimedRunNs'> {
  clock: ClockInfo;
  warnings: string[];
  /** For each of `timers`, the kind of most of its calls. */
  kinds: number[];
}

const SOURCES = ['tsc', 'monotonic', 'manual'] as const;

/** The core keeps some fields, such as `groups`, by name alone. A node takes those from its flat row. */
function readTree(reader: Reader, timers: readonly Row[], withRunning: boolean): TreeNode[] {
  const isMarked = (row: Row): unknown => row.groups ?? row.show ?? row.auto;
  const marked = new Map(timers.filter(isMarked).map((row) => [row.name, row]));
  const top: TreeNode[] = [];
  const places = [top];
  for (let left = reader.number(); left > 0; left--) {
    const siblings = places[reader.number()];
    const call = reader.number();
    const concurrent = reader.flag();
    const remote = reader.flag();
    const node = readRow(reader) as TreeNode;
    const flat = remote ? undefined : marked.get(node.name);
    if (flat?.groups) node.groups = [...flat.groups];
    if (flat?.show) node.show = [...flat.show];
    node.selfNs = (node as Row).selfNs ?? 0;
    node.concurrent = concurrent;
    node.remote = remote;
    if (call !== 0) node.call = call;
    node.children = [];
    finishRow(reader, node, withRunning, flat);
    siblings?.push(node);
    places.push(node.children);
  }
  return top;
}

function readStretch(reader: Reader): Stretch {
  return { startNs: reader.number(), durationNs: reader.number() };
}

function readTimelineCall(reader: Reader): TimelineCall {
  const call: TimelineCall = {
    name: reader.text(),
    startNs: reader.number(),
    durationNs: reader.number(),
  };
  const stretches = reader.list(readStretch);
  if (stretches.length > 0) call.stretches = stretches;
  return call;
}

function readRank(reader: Reader): CoreRank {
  const kinds: number[] = [];
  const rank: CoreRank = {
    threadId: reader.number(),
    threads: reader.number(),
    wallNs: reader.number(),
    coveredNs: reader.number(),
    clears: reader.number(),
    clock: {
      source: SOURCES[reader.number()] ?? 'monotonic',
      reason: reader.text(),
      fenced: reader.flag(),
      stepNs: reader.number(),
      frequencyHz: reader.number(),
    },
    timers: [],
    tree: [],
    warnings: [],
    kinds,
  };
  const withRunning = reader.flag();
  const idleNs = reader.number();
  if (withRunning) rank.idleNs = idleNs;
  rank.timers = reader.list(() => finishRow(reader, readRow(reader, kinds), withRunning));
  rank.tree = readTree(reader, rank.timers, withRunning);
  const timeline = reader.list(readTimelineCall);
  if (timeline.length > 0) rank.timeline = timeline;
  rank.warnings = reader.list(readText);
  return rank;
}

/** What `readRanks` gives. */
export function decodeRanks(encoded: Encoded): CoreRank[] {
  return new Reader(encoded).list(readRank);
}

/** What `readProfile` and `describeClock` give: a list of one rank. */
export function decodeRank(encoded: Encoded): CoreRank {
  const reader = new Reader(encoded);
  reader.number();
  return readRank(reader);
}

/** What `readTimer` gives. */
export function decodeRow(encoded: Encoded): Row {
  return readRow(new Reader(encoded));
}
