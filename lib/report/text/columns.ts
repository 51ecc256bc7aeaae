import { cpuNs } from '../../snapshot/model/share';
import type { Shown } from '../../snapshot/model/types';
import type { Row } from '../../snapshot/select/hidden';
import type { Column } from '../grid';
import type { Layout } from '../options';
import { formatAmount, formatCount, formatDuration, type DurationStyle } from '../units';
import { SELF_IS_SUM, type Marks } from './marks';

/** The layout of a dump, which shows what each stopwatch asks for. */
export interface TimerLayout extends Layout {
  dump?: { normalization: number };
}

/** One row, and what its cells need to know. */
export interface Entry {
  row: Row;
  style: DurationStyle;
  marks: Marks;
  remote: boolean;
  /** The time of the stage that it is in. */
  stageNs?: number;
}

/** A column of a table of timers. */
export interface TimerColumn extends Column {
  cell: (entry: Entry) => string;
  /** Whether the row that sums hidden rows has this figure. */
  sums?: boolean;
}

const share = ({ row, remote, marks }: Entry, wholeNs: number): string =>
  remote ? '-' : marks.share(row, wholeNs);

/** A statistic of single calls, which needs at least `least` of them. */
const perCall =
  (key: 'meanNs' | 'stdDevNs' | 'minNs' | 'maxNs' | 'p50Ns' | 'p90Ns' | 'p99Ns', least = 1) =>
  ({ row, style }: Entry): string => {
    const ns = row[key];
    if (ns === undefined) return '';
    // Percentiles enabled late may have no sample yet.
    const noSample = key.startsWith('p') && row.histogram?.length === 0;
    return row.count < least || noSample ? '-' : formatDuration(ns, style);
  };

function self({ row, style, remote }: Entry): string {
  if (row.selfNs === undefined || row.hidden?.subtrees) return '';
  return remote ? '-' : formatDuration(row.selfNs, style);
}

function cpu({ row, style }: Entry): string {
  const ns = cpuNs(row);
  return ns === undefined ? '' : formatDuration(ns, style);
}

function rate({ row: { operations, busyNs } }: Entry): string {
  if (operations === undefined) return '';
  return busyNs > 0 ? formatAmount((operations * 1e9) / busyNs) : '-';
}

/** The columns after the name. Those that no row has a figure for drop out of the grid. */
export function timerColumns(layout: TimerLayout, wholeNs: number): TimerColumn[] {
  const { dump, ascii, sort } = layout;
  const factor = dump?.normalization ?? 0;
  const asked =
    (shown: Shown, cell: TimerColumn['cell']) =>
    (entry: Entry): string =>
      dump === undefined || entry.row.show?.includes(shown) ? cell(entry) : '';
  // Columns that a dump's stopwatches asked for, and the column that the rows are sorted by, get a
  // higher priority so that they are dropped late.
  const extra = dump === undefined ? 0 : 60;
  const sorted = (key: typeof sort, priority: number): number => (sort === key ? 150 : priority);
  return [
    {
      title: 'calls',
      priority: sorted('calls', 120),
      sums: true,
      cell: ({ row }) => formatCount(row.count),
    },
    { title: 'time', sums: true, cell: ({ row, style, marks }) => marks.time(row, style) },
    { title: '%', priority: 130, sums: true, cell: (it) => share(it, wholeNs) },
    {
      title: '% stage',
      priority: 110,
      sums: true,
      cell: (it) => (it.stageNs === undefined ? '' : share(it, it.stageNs)),
    },
    {
      title: `total/${factor}`,
      priority: 140,
      cell: ({ row, style }) =>
        factor > 0 ? formatDuration((row.totalNs + row.openNs) / factor, style) : '',
    },
    { title: 'self', priority: sorted('self', 105), sums: true, cell: self, note: SELF_IS_SUM },
    { title: 'mean', priority: 100, cell: perCall('meanNs') },
    {
      title: ascii ? '+/- sd' : '± sd',
      priority: 40 + extra,
      cell: asked('stdDev', perCall('stdDevNs', 2)),
    },
    { title: 'min', priority: 30 + extra, cell: asked('minMax', perCall('minNs')) },
    { title: 'p50', priority: 45, cell: perCall('p50Ns') },
    { title: 'p90', priority: 10, cell: perCall('p90Ns') },
    { title: 'p99', priority: 50, cell: perCall('p99Ns') },
    { title: 'max', priority: 35 + extra, cell: asked('minMax', perCall('maxNs')) },
    { title: 'cpu', priority: sorted('cpu', 60), cell: cpu },
    {
      title: 'sys',
      priority: 0,
      cell: ({ row, style }) =>
        row.cpuSystemNs === undefined ? '' : formatDuration(row.cpuSystemNs, style),
    },
    {
      title: 'ops',
      priority: sorted('operations', 20),
      cell: ({ row }) => (row.operations === undefined ? '' : formatAmount(row.operations)),
    },
    { title: 'ops/s', priority: 65, cell: rate },
  ];
}
