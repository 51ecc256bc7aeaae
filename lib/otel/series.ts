// Gives each name a start time, and totals that never fall while that stays the same.
import { printable } from '../base/text';
import { mergeTimers } from '../snapshot/merge/rows';
import type { Snapshot, Timer } from '../snapshot/model/types';
import { outcomesOf, threadsOf, type Threads } from './clears';
import { hasFallen, subtractTotals, totalsOf, type Totals } from './totals';

/** One name's figures, summed over the threads. */
export interface Series {
  row: Timer;
  /** Since 1970. */
  startMs: number;
  /** What was recorded since `startMs`. */
  totals: Totals;
  /** What the row has from before `startMs`, on threads that a clear did not reach. */
  before: Totals;
}

/** What one `collect()` found. The next is compared with it. */
export interface Collection {
  /** Since 1970. */
  endMs: number;
  series: ReadonlyMap<string, Series>;
  threads: Threads;
}

const NOTHING: Totals = { count: 0, totalNs: 0 };

/** Names that escape to the same text are merged, because a series must not appear twice. */
function byPrintableName(rows: readonly Timer[]): Map<string, Timer> {
  const merged = mergeTimers([rows.map((row) => ({ ...row, name: printable(row.name) }))]);
  return new Map(merged.map((row) => [row.name, row]));
}

/** When the oldest figures began: at the load of tickwatch, or at the last clear of everything. */
function firstStartMs({ ranks }: Snapshot, nowMs: number): number {
  const wallNs = ranks.reduce((most, rank) => Math.max(most, rank.wallNs / rank.threads), 0);
  // A manual clock can make the wall time longer than the life of the process.
  return nowMs - Math.ceil(Math.min(wallNs / 1e6, process.uptime() * 1e3));
}

/** For each name that was cleared anywhere, the earlier totals of the threads that keep theirs. */
function keptOfCleared(earlier: Threads, later: Threads): Map<string, Totals> {
  const outcomes = outcomesOf(earlier, later);
  const names = new Set(outcomes.filter((it) => it.cleared).map((it) => printable(it.row.name)));
  const kept = outcomes.filter((it) => it.kept && names.has(printable(it.row.name)));
  const rows = byPrintableName(kept.map((it) => it.row));
  return new Map(
    Array.from(names, (name) => {
      const row = rows.get(name);
      return [name, row ? totalsOf(row) : NOTHING];
    }),
  );
}

/** `kept` is undefined unless a clear was noticed. `newStartMs` is for a series that starts now. */
function nextSeries(
  last: Series | undefined,
  row: Timer,
  kept: Totals | undefined,
  newStartMs: number,
): Series {
  const all = totalsOf(row);
  const from = (startMs: number, before: Totals): Series => {
    return { row, startMs, before, totals: subtractTotals(all, before) };
  };
  if (last === undefined) return from(newStartMs, NOTHING);
  const next = kept ? from(newStartMs, kept) : from(last.startMs, last.before);
  // After any other fall there is no telling which calls are new, so the series starts at zero.
  return hasFallen(next.totals, kept ? NOTHING : last.totals) ? from(newStartMs, all) : next;
}

/** The series of the wanted names in a snapshot that was taken after `last`. */
export function nextCollection(
  last: Collection | undefined,
  taken: Snapshot,
  isWanted: (row: Timer) => boolean,
): Collection {
  const nowMs = Date.parse(taken.takenAt);
  // A new series starts after the last point of the old one, and ends after it starts. That must
  // hold in whole milliseconds, which is all that many stores keep, and if the date is set back.
  const newStartMs = last ? last.endMs + 1 : firstStartMs(taken, nowMs);
  const endMs = Math.max(nowMs, newStartMs + 1);

  const threads = threadsOf(taken.ranks);
  const kept = last && keptOfCleared(last.threads, threads);
  const series = new Map<string, Series>();
  for (const [name, row] of byPrintableName(taken.timers.filter(isWanted))) {
    series.set(name, nextSeries(last?.series.get(name), row, kept?.get(name), newStartMs));
  }
  return { endMs, series, threads };
}
