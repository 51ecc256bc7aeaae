import { isOverflowRank, type RankSpread } from '../../snapshot/merge/reduce';
import { coveredNs, percentOf, summedWallNs } from '../../snapshot/model/share';
import type { Rank, Snapshot } from '../../snapshot/model/types';
import type { Row } from '../../snapshot/select/hidden';
import { selectTimers } from '../../snapshot/select/rows';
import { spreadRows } from '../../snapshot/select/spread';
import { grid, type Column, type GridRow } from '../grid';
import type { Layout } from '../options';
import { frame } from '../text/frame';
import { Marks } from '../text/marks';
import { formatCount, formatDuration, formatPercent, plural } from '../units';

/** From this imbalance (max / mean) upwards a row is shown in red, where colour is on. */
const UNEVEN = 1.2;

const spreadColumns = (ascii: boolean): Column[] => [
  { title: 'name' },
  { title: 'time', priority: 2 },
  { title: '%', priority: 3 },
  { title: 'ran on', priority: 11 },
  { title: 'mean', priority: 7 },
  { title: ascii ? '+/- sd' : '± sd', priority: 4 },
  { title: 'min', priority: 5 },
  { title: 'fastest', priority: 1, left: true },
  { title: 'max' },
  { title: 'slowest', priority: 10, left: true },
  { title: 'imbalance', priority: 8 },
];

const RANK_COLUMNS: Column[] = [
  { title: 'rank' },
  { title: 'wall', priority: 4 },
  { title: 'timed' },
  { title: '%', priority: 5 },
  { title: 'untimed', priority: 3 },
  { title: 'not idle', priority: 6 },
  { title: 'idle', priority: 7 },
  { title: 'host', priority: 2, left: true },
  { title: 'pid', priority: 1 },
];

function spreadCells(spread: RankSpread | undefined, of: number, layout: Layout): string[] {
  const on = `${formatCount(spread?.ranks ?? 0)} of ${plural(of, 'rank')}`;
  if (spread === undefined) return [on];
  const time = (ns: number): string => formatDuration(ns, layout);
  const several = spread.ranks > 1;
  return [
    on,
    time(spread.meanNs),
    several ? time(spread.stdDevNs) : '-',
    time(spread.minNs),
    spread.minRank,
    time(spread.maxNs),
    spread.maxRank,
    several && spread.meanNs > 0 ? spread.imbalance.toFixed(2) : '-',
  ];
}

function runningCells({ wallNs, idleNs }: Rank, layout: Layout): string[] {
  if (idleNs === undefined) return ['', ''];
  return [Math.max(0, wallNs - idleNs), idleNs].map((ns) => formatDuration(ns, layout));
}

function rankLines({ ranks }: Snapshot, layout: Layout, notes: Set<string>): string[] {
  const differ = (key: keyof Rank): boolean => ranks.some((it) => it[key] !== ranks[0]?.[key]);
  const [hosts, pids] = [differ('host'), differ('pid')];
  const rows = ranks.map((rank): GridRow => {
    const timedNs = coveredNs({ ranks: [rank] });
    const cells = [
      rank.label,
      formatDuration(rank.wallNs, layout),
      formatDuration(timedNs, layout),
      formatPercent(percentOf(timedNs, rank.wallNs)),
      formatDuration(rank.wallNs - timedNs, layout),
      ...runningCells(rank, layout),
      hosts ? rank.host : '',
      pids ? String(rank.pid) : '',
    ];
    return { cells, suffix: rank.threads > 1 ? ` (${plural(rank.threads, 'thread')})` : '' };
  });
  return grid(RANK_COLUMNS, rows, layout, notes);
}

/** Each name's busy time across the ranks that have it, and then each rank's own time. */
export function render(snapshot: Snapshot, layout: Layout): string {
  const { ranks, spreads: reduced } = spreadRows(snapshot, layout);
  const spreads = new Map(reduced.map((spread) => [spread.name, spread]));
  const counted = ranks.filter((rank) => !isOverflowRank(rank)).length;
  const wholeNs = summedWallNs(snapshot);
  const marks = new Marks(snapshot.ranks, layout.ascii);
  marks.notes.add("mean, min and max are of each rank's whole time; imbalance is max / mean.");
  if (counted < ranks.length) {
    const exited = ranks.some((rank) => rank.label.startsWith('exited '));
    const who = exited
      ? 'Workers that have exited, like threads past the limit,'
      : 'Threads past the limit';
    marks.notes.add(`${who} share one rank, which counts in time and % only.`);
  }

  const rowOf = (row: Row): GridRow => {
    const cells = [row.name, marks.time(row, layout), marks.share(row, wholeNs)];
    const partial = row.atMost ? marks.partial(row) : '';
    if (row.hidden) return { cells, suffix: partial, tone: 'dim' };
    const spread = spreads.get(row.name);
    return {
      cells: [...cells, ...spreadCells(spread, counted, layout)],
      suffix: marks.after(row, false) + partial,
      tone: (spread?.imbalance ?? 0) >= UNEVEN ? 'red' : undefined,
    };
  };
  const rows = selectTimers(snapshot, { ...layout, sort: layout.sort ?? 'time' }).map(rowOf);
  const spreadLines = grid(spreadColumns(layout.ascii), rows, layout, marks.notes);
  const lines =
    rows.length === 0 ? [] : [...spreadLines, '', ...rankLines(snapshot, layout, marks.notes)];
  return frame(snapshot, layout, { lines, notes: marks.notes });
}
