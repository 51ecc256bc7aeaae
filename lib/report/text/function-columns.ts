// The columns of the two tables of the `functions` report.
import { ownWorkNs, waitedNs } from '../../snapshot/model/running';
import { percentOf } from '../../snapshot/model/share';
import type { Row } from '../../snapshot/select/hidden';
import type { ColumnName } from '../column-names';
import type { Layout } from '../options';
import { formatPercent } from '../units';
import { chosenColumns, columnOfSort, type ChosenColumn } from './chosen-columns';

/** These make way for names, the first of them first. */
const SPARE: ColumnName[] = ['ran', 'p50', 'mean', '%', 'p99'];
/** A large tree has these only on a wide screen. */
const [WIDE_ONLY, WIDE_SCREEN] = [['ran', 'p50', '%'] as ColumnName[], 120];
/** Own time is what this report is about, so it outlasts `calls` and `waited`. */
const OWN_PRIORITY = 125;
/** A table shows waiting if one of its rows waited for this part of its time. */
const LEAST_WAIT = { paths: 0.001, functions: 0.1 };
/** What the sum of flat rows has. Their other times lie inside one another. */
const FLAT_SUMS: ColumnName[] = ['calls', 'failed', 'self', 'self-ran', 'longest-block'];

function columnsOf(
  layout: Layout,
  rows: readonly Row[],
  leastWait: number,
  order: (own: ColumnName) => ColumnName[],
): ChosenColumn[] {
  const named = rows.filter((row) => !row.hidden);
  const own = rows.some((row) => row.selfRunNs !== undefined) ? 'self-ran' : 'self';
  const waits = (row: Row): boolean => (waitedNs(row) ?? 0) > leastWait * row.busyNs;
  const waiting: ColumnName[] = named.some(waits) ? ['ran', 'waited'] : [];
  const hasPercentiles = named.some((row) => row.p99Ns !== undefined);
  const perCall: ColumnName[] = hasPercentiles ? ['p50', 'p99'] : ['mean'];
  const anyFailed = named.some((row) => row.failed);
  const sorted = columnOfSort(layout.sort);
  const usual = [
    ...order(own).filter((name) => name !== 'failed' || anyFailed),
    ...waiting,
    ...perCall,
    ...(sorted ? [sorted] : []),
  ];
  const { columns = ['default'] } = layout;
  const chosen = columns.flatMap((choice) => (choice === 'default' ? usual : choice));
  return chosenColumns({ ...layout, columns: chosen }, rows).map((column) => {
    if (column.name === own) return { ...column, priority: OWN_PRIORITY };
    const place = SPARE.indexOf(column.name);
    const isSpare = place >= 0 && column.name !== sorted && !columns.includes(column.name);
    return isSpare ? { ...column, isSpare, priority: place + 1 } : column;
  });
}

/** The columns of the hottest paths. In a large tree the branches take much of the names' room. */
export function pathColumns(
  layout: Layout,
  rows: readonly Row[],
  isLarge: boolean,
): ChosenColumn[] {
  const columns = columnsOf(layout, rows, LEAST_WAIT.paths, (own) => [
    'calls',
    'failed',
    'time',
    '%',
    own,
  ]);
  if (!isLarge || layout.width >= WIDE_SCREEN) return columns;
  return columns.filter(({ name, isSpare }) => !isSpare || !WIDE_ONLY.includes(name));
}

/** The columns of the functions with most own work. Their share is that of this work. */
export function functionColumns(layout: Layout, rows: readonly Row[]): ChosenColumn[] {
  return columnsOf(layout, rows, LEAST_WAIT.functions, (own) => [
    'calls',
    'failed',
    own,
    '%',
    'time',
  ]).map((column) => {
    if (column.name !== '%') return { ...column, sums: FLAT_SUMS.includes(column.name) };
    return {
      ...column,
      title: 'self %',
      cell: ({ row, wholeNs }) => formatPercent(percentOf(ownWorkNs(row), wholeNs)),
    };
  });
}
