// What the figures clearly show, in a few sentences.
import { printable } from '../base/text';
import { isBound } from '../snapshot/model/bounds';
import { groupBy } from '../snapshot/model/grouping';
import { OTHER } from '../snapshot/model/partial';
import { hasRunningTime, threadTimes, waitedNs } from '../snapshot/model/running';
import { sumOf, summedWallNs } from '../snapshot/model/share';
import type { Snapshot } from '../snapshot/model/types';
import { labelOf, walk } from '../snapshot/model/walk';
import type { Row } from '../snapshot/select/hidden';
import { selectOutside, treeInSight } from '../snapshot/select/rows';
import { weigh } from '../snapshot/select/weights';
import { shortenFunction } from './function-names';
import type { Layout } from './options';
import { formatDuration, formatWholePercent } from './units';

const MOST_FINDINGS = 3;
/** What browsers call a long task. */
const LONG_BLOCK_NS = 50e6;
/** A wait is a finding from this part of the row's time, this length and this part of the run on. */
const [WAITING_PART, LEAST_WAIT_NS, LEAST_PART_OF_RUN] = [0.9, 10e6, 0.1];
/** Sections inside a row are named in its place if they account for this part of its figure. */
const EXPLAINED_PART = 0.8;
/** Flat rows are compared in pairs, so only this many are. */
const MOST_FLAT_ROWS = 50;
/** The event loop matters to a run that was idle, or in which a row waited, for this part of it. */
const LEAST_IDLE_PART = 0.01;
/** Node can be idle for less than this while it only loads a program's files. */
const LEAST_IDLE_NS = 200e6;
/** Leaves room on the line for the rest of a brief finding. */
const BRIEF_NAME = 56;

/** The section above a node, and those above that. */
interface Path {
  name: string;
  above: Path | undefined;
}

/** A row that a finding may be about. A flat row has no children. */
interface Candidate {
  row: Row;
  path?: Path;
  children?: readonly Row[];
}

/** A bound may come from a block before its window, so it shows nothing. */
const blockOf = (row: Row): number =>
  isBound(row, 'longestBlockNs') ? 0 : (row.longestBlockNs ?? 0);
const waitOf = (row: Row): number => waitedNs(row) ?? 0;

const isNamed = (row: Row & { remote?: boolean }): boolean =>
  !row.hidden && !row.remote && row.name !== OTHER;

/** The nodes that the options leave in sight, or those of them that pass a test. */
function nodesInSight(
  snapshot: Snapshot,
  layout: Layout,
  passes: (row: Row) => boolean = () => true,
): Candidate[] {
  const found: Candidate[] = [];
  walk(treeInSight(snapshot, layout), {}, (row, { path }: { path?: Path }) => {
    if (!isNamed(row)) return undefined;
    if (passes(row)) found.push({ row, path, children: row.children.filter(isNamed) });
    return { path: { name: labelOf(row), above: path } };
  });
  return found;
}

/** The rows that the options leave in sight. */
function candidatesOf(snapshot: Snapshot, layout: Layout): Candidate[] {
  const outside = selectOutside(snapshot, { ...layout, paths: false });
  return nodesInSight(snapshot, layout).concat(outside.filter(isNamed).map((row) => ({ row })));
}

/** The largest first, and each name once. */
function largestFirst(candidates: Candidate[], figure: (row: Row) => number): Candidate[] {
  const names = new Set<string>();
  return candidates
    .sort((a, b) => figure(b.row) - figure(a.row))
    .filter(({ row }) => names.size < names.add(row.name).size);
}

/**
 * Flat rows do not say who called whom. If a row ran mostly other sections, those with more code
 * of their own and no longer a block are taken for its children.
 */
function likelyChildren(row: Row, others: readonly Candidate[]): Row[] {
  const ownPart = (it: Row): number => (it.selfRunNs ?? 0) / (it.runNs ?? 1);
  if (ownPart(row) > 1 - EXPLAINED_PART) return [];
  const rows = others.slice(0, MOST_FLAT_ROWS).map((other) => other.row);
  return rows.filter((other) => blockOf(other) <= blockOf(row) && ownPart(other) > ownPart(row));
}

/**
 * The functions that do little but call back into one above them, as a router's `next` does. Recursion is
 * folded, so the code that ran in their blocks has its rows elsewhere in the tree.
 */
function recursingNames({ timers, tree }: Snapshot): Set<string> {
  if (!timers.some((row) => row.auto)) return new Set();
  const functions = weigh(tree, 0).all.filter(({ node }) => node.auto);
  const recursing = [...groupBy(functions, ({ node }) => node.name)].filter(
    ([, all]) =>
      sumOf(all, (it) => it.workNs) < (1 - EXPLAINED_PART) * sumOf(all, (it) => it.node.runNs ?? 0),
  );
  return new Set(recursing.map(([name]) => name));
}

function blockers(candidates: readonly Candidate[], snapshot: Snapshot): Candidate[] {
  const recursing = recursingNames(snapshot);
  const explains = (row: Row & { children?: readonly Row[] }, leastNs: number): boolean =>
    blockOf(row) >= leastNs &&
    (!recursing.has(row.name) ||
      (row.children ?? []).some((it) => isNamed(it) && explains(it, leastNs)));
  const long = candidates.filter(
    ({ row }) => blockOf(row) >= LONG_BLOCK_NS && !recursing.has(row.name),
  );
  long.sort((a, b) => blockOf(b.row) - blockOf(a.row));
  const unexplained = long.filter(({ row, children = likelyChildren(row, long) }) => {
    const leastNs = Math.max(LONG_BLOCK_NS, EXPLAINED_PART * blockOf(row));
    return !children.some((child) => explains(child, leastNs));
  });
  return largestFirst(unexplained, blockOf);
}

function waiters(candidates: readonly Candidate[], wholeNs: number): Candidate[] {
  const waits = (row: Row): boolean =>
    waitOf(row) >= Math.max(WAITING_PART * row.busyNs, LEAST_WAIT_NS, LEAST_PART_OF_RUN * wholeNs);
  const unexplained = candidates.filter(
    ({ row, children = [] }) =>
      waits(row) && sumOf(children.filter(waits), waitOf) < EXPLAINED_PART * waitOf(row),
  );
  return largestFirst(unexplained, waitOf);
}

/** Names the parent, and the top of the tree where that is another section. */
function placeOf(path: Path | undefined): string {
  if (path === undefined) return '';
  let top = path;
  while (top.above !== undefined) top = top.above;
  return top === path ? ` (in ${path.name})` : ` (in ${path.name}, under ${top.name})`;
}

function blockText(ns: number, layout: Layout): string {
  const isWholeMs = layout.unit === 'auto' && ns < 999.5e6;
  return isWholeMs ? `${Math.round(ns / 1e6)} ms` : formatDuration(ns, layout);
}

const blocked = (row: Row, layout: Layout): string =>
  `blocked the event loop for up to ${blockText(blockOf(row), layout)}`;

const waited = (row: Row): string =>
  `spent ${formatWholePercent((100 * waitOf(row)) / row.busyNs)}% of its time waiting`;

/** Whether the thread was at other work for most of a row's wait. */
function waitedForThread(waiter: Row, { ranks }: Snapshot): boolean {
  const times = threadTimes(ranks);
  // On the manual clock no thread is ever idle.
  const isReal = ranks.every(({ clock }) => clock?.source !== 'manual');
  return times !== undefined && isReal && 2 * times.idleNs <= waitOf(waiter);
}

/** Where a row waited for the thread: whose code ran most. */
function otherWork(
  waiter: Row,
  candidates: readonly Candidate[],
  snapshot: Snapshot,
  layout: Layout,
): string[] {
  const { ranks, timers } = snapshot;
  const times = threadTimes(ranks);
  if (!times || !waitedForThread(waiter, snapshot)) return [];
  const ownOf = (row: Row): number => row.selfRunNs ?? 0;
  const most = timers.reduce((best, row) => (ownOf(row) > ownOf(best) ? row : best), waiter);
  const isUntimed = times.untimedNs >= ownOf(most);
  if (!isUntimed && !candidates.some(({ row }) => row.name === most.name)) return [];
  const ran = formatDuration(Math.max(times.untimedNs, ownOf(most)), layout);
  return [
    `the thread was busy for most of that wait: ${isUntimed ? 'untimed code' : most.name} ran most, for ${ran}`,
  ];
}

/** Who blocked the event loop, and then who waited. The names in them are not yet escaped. */
export function findingsOf(snapshot: Snapshot, layout: Layout): string[] {
  if (!snapshot.ranks.some(hasRunningTime)) return [];
  const candidates = candidatesOf(snapshot, layout);
  const blocks = blockers(candidates, snapshot).map(
    ({ row, path }) => `${labelOf(row)} ${blocked(row, layout)}${placeOf(path)}`,
  );
  const waiting = waiters(candidates, summedWallNs(snapshot));
  const waits = waiting.map(({ row, path }) => `${labelOf(row)} ${waited(row)}${placeOf(path)}`);
  if (blocks.length === 0 && waiting[0]) {
    waits.splice(1, 0, ...otherWork(waiting[0].row, candidates, snapshot, layout));
  }
  const room = MOST_FINDINGS - Math.min(waits.length, 1);
  return [...blocks.slice(0, room), ...waits].slice(0, MOST_FINDINGS);
}

/**
 * The longest block and the longest wait in the tree, a line each. A program that never waits has
 * nothing else for its event loop to do, so its blocks are no finding. Nor is a wait for the thread,
 * if the table has the functions that held it.
 */
export function briefFindingsOf(snapshot: Snapshot, layout: Layout): string[] {
  const { ranks, timers } = snapshot;
  const wholeNs = summedWallNs(snapshot);
  const leastNs = Math.max(1, LEAST_IDLE_PART * wholeNs);
  const wasIdle = sumOf(ranks, (rank) => rank.idleNs ?? 0) >= Math.max(leastNs, LEAST_IDLE_NS);
  if (!wasIdle && !timers.some((row) => waitOf(row) >= leastNs)) return [];
  const isLong = (row: Row): boolean =>
    blockOf(row) >= LONG_BLOCK_NS || waitOf(row) >= LEAST_WAIT_NS;
  const candidates = nodesInSight(snapshot, layout, isLong);
  const nameOf = (row: Row): string =>
    shortenFunction(printable(labelOf(row)), BRIEF_NAME, layout.ascii);
  const [blocker] = blockers(candidates, snapshot);
  const { timedNs = 0, untimedNs = 0 } = threadTimes(ranks) ?? {};
  const waiter = waiters(candidates, wholeNs).find(
    ({ row }) => untimedNs >= timedNs || !waitedForThread(row, snapshot),
  );
  return [
    ...(blocker ? [`${nameOf(blocker.row)} ${blocked(blocker.row, layout)}`] : []),
    ...(waiter ? [`${nameOf(waiter.row)} ${waited(waiter.row)}`] : []),
    ...(waiter ? otherWork(waiter.row, candidates, snapshot, layout) : []),
  ];
}
