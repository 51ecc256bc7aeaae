import { coded } from '../../base/errors';
import { groupBy } from '../../snapshot/model/grouping';
import type { Rank, Snapshot } from '../../snapshot/model/types';
import { rowFilter } from '../../snapshot/select/rows';
import { jsonLine } from '../json-line';
import type { Layout } from '../options';
import { spansOf, type Span } from '../tracks';

const NO_TIMELINE =
  'the trace format needs single calls, and none were kept; record with ' +
  'configure({ timeline: 100000 }) or TICKWATCH_TIMELINE=100000';
/** A bound on the relative rounding error when a trace viewer works out the end of a call. */
const ROUNDING = 8 * Number.EPSILON;

function earliestStart(ranks: readonly Rank[]): number {
  let earliest = Infinity;
  for (const { timeline = [] } of ranks) {
    for (const call of timeline) earliest = Math.min(earliest, call.startNs);
  }
  return earliest;
}

/** Processes on different hosts can share a pid, and a viewer would take them for one. */
function claimPid(wanted: number, taken: Set<number>): number {
  let pid = taken.has(wanted) ? taken.size : wanted;
  while (taken.has(pid)) pid++;
  taken.add(pid);
  return pid;
}

function naming(what: 'process' | 'thread', name: string, pid: number, tid: number): object {
  return { name: `${what}_name`, ph: 'M', ts: 0, pid, tid, args: { name } };
}

/**
 * The calls of one track, outer ones first, in microseconds. A viewer works out each end in
 * floating point. So a call that ends with its parent, or just as the next call starts, is
 * shortened very slightly to keep rounding from making them overlap.
 */
function completeEvents(track: readonly Span[], pid: number, tid: number): object[] {
  const edgesAt = new Map(track.map((span) => [span.start, 1]));
  return track.map(({ name, start, end }) => {
    const others = edgesAt.get(end) ?? 0;
    edgesAt.set(end, others + 1);
    const trimNs = Math.min(others * end * ROUNDING, (end - start) / 2);
    const [ts, dur] = [start / 1000, (end - start - trimNs) / 1000];
    return { name, cat: 'tickwatch', ph: 'X', ts, dur, pid, tid };
  });
}

function shownSpans(rank: Rank, originNs: number, layout: Layout): Span[] {
  const spans = spansOf(rank, originNs);
  if (layout.match === undefined && layout.groups === undefined) return spans;
  const passes = rowFilter(layout);
  // A stopwatch that was cleared or destroyed leaves its calls here, and no row.
  const rows = new Map(rank.timers.map((row) => [row.name, row]));
  return spans.filter(({ name }) => passes(rows.get(name) ?? { name }));
}

/** Chrome trace events for the calls in the ranks' timelines. Overlapping calls get more tracks. */
export function render(snapshot: Snapshot, layout: Layout): string {
  const ranks = snapshot.ranks.filter((rank) => rank.timeline !== undefined);
  if (ranks.length === 0) throw coded('ERR_TICKWATCH_NO_TIMELINE', new Error(NO_TIMELINE));
  const events: object[] = [];
  const pids = new Set<number>();
  let lastTid = 0;
  for (const [host, onHost] of groupBy(ranks, (rank) => rank.host)) {
    // The clocks of different hosts have nothing in common, so each starts at 0.
    const originNs = earliestStart(onHost);
    for (const threads of groupBy(onHost, (rank) => rank.pid).values()) {
      const pid = claimPid(threads[0].pid, pids);
      events.push(naming('process', `${host} pid ${threads[0].pid}`, pid, 0));
      for (const rank of threads) {
        const spans = shownSpans(rank, originNs, layout);
        for (const track of groupBy(spans, (span) => span.track).values()) {
          const suffix = track[0].track > 0 ? `, track ${track[0].track + 1}` : '';
          events.push(naming('thread', rank.label + suffix, pid, ++lastTid));
          for (const event of completeEvents(track, pid, lastTid)) events.push(event);
        }
      }
    }
  }
  return jsonLine({ displayTimeUnit: 'ns', traceEvents: events });
}
