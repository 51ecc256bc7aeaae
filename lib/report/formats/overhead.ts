import { callCostOn } from '../../snapshot/model/call-cost';
import { clockedCalls, percentOf, summedWallNs, sumOf } from '../../snapshot/model/share';
import type { Rank, Snapshot, Timer } from '../../snapshot/model/types';
import { hiddenName } from '../../snapshot/select/hidden';
import { arrange, rowsPerRank, selectTimers } from '../../snapshot/select/rows';
import { grid, type Column, type GridRow } from '../grid';
import type { Layout } from '../options';
import { frame } from '../text/frame';
import { Marks } from '../text/marks';
import { formatCount, formatDuration, formatPercent, plural } from '../units';

const WARN_ABOVE_PERCENT = 5;
const REMEDY = 'time larger pieces of work, or leave names out with the "only" or "level" setting';

const COLUMNS: Column[] = [
  { title: 'name' },
  { title: 'timed calls', priority: 3 },
  { title: 'mean', priority: 1 },
  { title: 'overhead' },
  { title: '% of row', priority: 2 },
  { title: '% of run', priority: 4 },
];

/** Gives what timing cost in all for one of a rank's rows. */
function overheadOn(rank: Rank): (row: Timer) => number {
  const costOf = callCostOn(rank);
  return (row) => costOf(row.name) * clockedCalls(row);
}

/**
 * The rows with `busyNs` replaced by their overhead, so that sorting, `top` and `threshold` go by
 * the overhead.
 */
function costedRows(snapshot: Snapshot, layout: Layout): Timer[] {
  const costs = new Map<string, number>();
  const rowsOf = rowsPerRank(snapshot, layout);
  for (const rank of snapshot.ranks) {
    const overheadOf = overheadOn(rank);
    for (const row of rowsOf(rank)) {
      costs.set(row.name, (costs.get(row.name) ?? 0) + overheadOf(row));
    }
  }
  const rows = selectTimers(snapshot, { ...layout, top: undefined, threshold: undefined });
  return rows.map((row) => ({ ...row, busyNs: costs.get(row.name) ?? 0 }));
}

function notesOn(ranks: readonly Rank[], layout: Layout): Set<string> {
  const measured = ranks.filter((rank) => rank.callCostNs !== undefined);
  const costs = measured
    .flatMap(({ callCostNs = 0, callCosts = [] }) => [
      callCostNs,
      ...callCosts.map((it) => it.callCostNs),
    ])
    .sort((a, b) => a - b);
  const ends = [costs[0], costs.at(-1)].map((ns = 0) =>
    formatDuration(ns, { ascii: layout.ascii }),
  );
  const cost = [...new Set(ends)].join(' to ');
  // A rank without `callCosts` is from a release that measured only a start and stop.
  const notes = new Set(
    measured.every((rank) => rank.callCosts)
      ? [`An estimate, from a measured ${cost} per call.`]
      : [
          `An estimate, from a measured ${cost} per start and stop.`,
          'Sections and the cpu option cost more, so for them it is a lower bound.',
        ],
  );
  const unknown = ranks.length - measured.length;
  if (unknown > 0) notes.add(`It leaves out ${plural(unknown, 'rank')} with no measured cost.`);
  return notes;
}

/** An estimate of what the timing itself cost, per row and as a share of the run. */
export function render(snapshot: Snapshot, layout: Layout): string {
  const { ranks, timers } = snapshot;
  if (ranks.every((rank) => rank.callCostNs === undefined)) {
    const whenEmpty =
      'The snapshot does not say what a start and stop cost. Record it again with this tickwatch.';
    return frame(snapshot, layout, { lines: [], whenEmpty });
  }
  const wholeNs = summedWallNs(snapshot);
  const marks = new Marks(ranks, layout.ascii);
  const callsOf = (rows: readonly Timer[]): string => {
    const signs = rows.map((row) => marks.atLeast(row));
    return (signs.find(Boolean) ?? '') + formatCount(sumOf(rows, clockedCalls));
  };
  const cellsOf = (name: string, calls: string, ns: number, row?: Timer): string[] => [
    name,
    calls,
    row ? (row.count > 0 ? formatDuration(row.meanNs, layout) : '-') : '',
    formatDuration(ns, layout),
    row ? formatPercent(percentOf(ns, row.totalNs)) : '',
    formatPercent(percentOf(ns, wholeNs)),
  ];

  const selection = { ...layout, sort: layout.sort ?? 'time' };
  const { shown, hidden } = arrange(costedRows(snapshot, layout), selection, wholeNs);
  const rows = shown.map((row): GridRow => ({
    cells: cellsOf(row.name, callsOf([row]), row.busyNs, row),
  }));
  if (hidden.length > 0) {
    const ns = sumOf(hidden, (row) => row.busyNs);
    rows.push({
      cells: cellsOf(hiddenName(hidden.length), callsOf(hidden), ns),
      tone: 'dim',
    });
  }

  const allNs = sumOf(ranks, (rank) => sumOf(rank.timers, overheadOn(rank)));
  const all: GridRow = {
    cells: cellsOf('(all timing)', formatCount(sumOf(timers, clockedCalls)), allNs),
    tone: 'bold',
  };
  const percent = percentOf(allNs, wholeNs) ?? 0;
  const warning = `timing cost about ${formatPercent(percent)}% of the run; ${REMEDY}`;
  const notes = new Set([...notesOn(ranks, layout), ...marks.notes]);
  return frame(snapshot, layout, {
    lines: rows.length > 0 ? grid(COLUMNS, [...rows, all], layout, notes) : [],
    notes,
    warnings: percent > WARN_ABOVE_PERCENT ? [warning] : [],
  });
}
