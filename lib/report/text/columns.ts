// The columns that a table of timers can have, and what their cells say.
import { exactWaitedNs } from '../../snapshot/model/running';
import { cpuNs, ownNs } from '../../snapshot/model/share';
import type { Row } from '../../snapshot/select/hidden';
import { ONLY_BOUNDS } from '../bound-signs';
import type { ColumnName } from '../column-names';
import type { Column } from '../grid';
import { formatAmount, formatCount, formatDuration, type DurationStyle } from '../units';
import { CPU_IS_SHARED, type Marks } from './marks';

/** One row, and what its cells need to know. */
export interface Entry {
  row: Row;
  style: DurationStyle;
  marks: Marks;
  remote: boolean;
  /** The time that counts as 100%. */
  wholeNs: number;
  /** The time of the stage that it is in. */
  stageNs?: number;
}

/** A column of a table of timers. */
export interface TimerColumn extends Column {
  cell: (entry: Entry) => string;
  /** Whether the row that sums hidden rows has this figure. */
  sums?: boolean;
}

type Cell = TimerColumn['cell'];

/** The cell for a time that a row may lack. */
export const duration =
  (figure: (row: Row) => number | undefined): Cell =>
  ({ row, style }) => {
    const ns = figure(row);
    return ns === undefined ? '' : formatDuration(ns, style);
  };

function share({ row, remote, marks }: Entry, ofNs: number | undefined): string {
  if (ofNs === undefined) return '';
  return remote ? '-' : marks.share(row, ofNs);
}

/** A statistic of single calls, which needs at least `least` of them. */
const perCall =
  (key: 'meanNs' | 'stdDevNs' | 'minNs' | 'maxNs' | 'p50Ns' | 'p90Ns' | 'p99Ns', least = 1): Cell =>
  ({ row, style, marks }) => {
    const ns = row[key];
    if (ns === undefined) return '';
    // Percentiles enabled late may have no sample yet.
    const noSample = key.startsWith('p') && row.histogram?.length === 0;
    if (row.count < least || noSample) return '-';
    return marks.beforeFigure(row, key) + formatDuration(ns, style);
  };

function longestBlock({ row, style, marks }: Entry): string {
  const ns = row.longestBlockNs;
  if (ns === undefined) return '';
  return marks.beforeFigure(row, 'longestBlockNs') + formatDuration(ns, style);
}

function self({ row, style, remote }: Entry): string {
  if (row.selfNs === undefined || row.hidden?.subtrees) return '';
  return remote ? '-' : formatDuration(ownNs(row), style);
}

/** CPU time is read just outside a call, so a short call can have a little more of it than time. */
const cpu =
  (figure: (row: Row) => number | undefined): Cell =>
  ({ row, style, marks }) => {
    const ns = figure(row);
    return ns === undefined
      ? ''
      : marks.beforeCpu(row) + formatDuration(Math.min(ns, row.busyNs), style);
  };

function rate({ row: { operations, busyNs } }: Entry): string {
  if (operations === undefined) return '';
  return busyNs > 0 ? formatAmount((operations * 1e9) / busyNs) : '-';
}

/** A column that no row has a figure for drops out of the grid. */
export const COLUMNS: Record<ColumnName, TimerColumn> = {
  calls: {
    title: 'calls',
    priority: 120,
    sums: true,
    cell: ({ row, marks }) => marks.atLeast(row) + formatCount(row.count),
  },
  failed: {
    title: 'failed',
    priority: 118,
    sums: true,
    cell: ({ row }) => (row.failed ? formatCount(row.failed) : ''),
  },
  time: { title: 'time', sums: true, cell: ({ row, style, marks }) => marks.time(row, style) },
  '%': { title: '%', priority: 130, sums: true, cell: (it) => share(it, it.wholeNs) },
  stage: { title: '% stage', priority: 110, sums: true, cell: (it) => share(it, it.stageNs) },
  total: {
    title: 'total',
    priority: 15,
    sums: true,
    cell: duration((row) => row.totalNs + row.openNs),
  },
  self: { title: 'self', priority: 104, sums: true, cell: self },
  ran: { title: 'ran', priority: 116, sums: true, cell: duration((row) => row.runNs) },
  'self-ran': {
    title: 'self ran',
    priority: 105,
    sums: true,
    cell: duration((row) => row.selfRunNs),
  },
  waited: {
    title: 'waited',
    priority: 112,
    sums: true,
    cell: duration(exactWaitedNs),
  },
  'longest-block': {
    title: 'longest block',
    priority: 114,
    sums: true,
    cell: longestBlock,
    note: ONLY_BOUNDS,
  },
  mean: { title: 'mean', priority: 100, cell: perCall('meanNs') },
  sd: { title: '± sd', priority: 40, cell: perCall('stdDevNs', 2), note: ONLY_BOUNDS },
  min: { title: 'min', priority: 30, cell: perCall('minNs'), note: ONLY_BOUNDS },
  p50: { title: 'p50', priority: 33, cell: perCall('p50Ns') },
  p90: { title: 'p90', priority: 10, cell: perCall('p90Ns') },
  p99: { title: 'p99', priority: 50, cell: perCall('p99Ns') },
  max: { title: 'max', priority: 35, cell: perCall('maxNs'), note: ONLY_BOUNDS },
  cpu: { title: 'cpu', priority: 106, cell: cpu(cpuNs), note: CPU_IS_SHARED },
  sys: { title: 'sys', priority: 0, cell: cpu((row) => row.cpuSystemNs), note: CPU_IS_SHARED },
  ops: {
    title: 'ops',
    priority: 20,
    cell: ({ row }) => (row.operations === undefined ? '' : formatAmount(row.operations)),
  },
  'ops/s': { title: 'ops/s', priority: 107, cell: rate },
};
