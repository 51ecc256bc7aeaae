// Which columns a text report shows.
import { wasUsed } from '../../snapshot/model/share';
import type { Shown, Timer } from '../../snapshot/model/types';
import type { Sort } from '../../snapshot/select/sort';
import { COLUMN_NAMES, type ColumnChoice, type ColumnName } from '../column-names';
import type { Layout } from '../options';
import { COLUMNS, duration, type TimerColumn } from './columns';

/** The layout of a dump, which shows what each stopwatch asks for. */
export interface TimerLayout extends Layout {
  dump?: { normalization: number };
}

/** A column and its name. */
export interface ChosenColumn extends TimerColumn {
  name: ColumnName;
}

const ALWAYS: ColumnName[] = [
  'calls',
  'failed',
  'time',
  '%',
  'stage',
  'mean',
  'p99',
  'cpu',
  'ops',
  'ops/s',
];
const WITH_RUNNING: ColumnName[] = ['ran', 'self-ran', 'waited', 'longest-block'];
const WITHOUT_RUNNING: ColumnName[] = ['self', 'p50', 'max'];
/** These make way for long names. */
const SPARE: ColumnName[] = ['self', 'self-ran', 'mean', 'p50', 'p99', 'max', 'ops'];
const ASKED_BY: Partial<Record<ColumnName, Shown>> = { sd: 'stdDev', min: 'minMax', max: 'minMax' };

/** The priorities of the column that rows are sorted by, and of those that a dump is asked for. */
const [SORTED, NORMALIZED, ASKED] = [150, 140, 60];

/** The column that shows what a `sort` option goes by. */
export function columnOfSort(sort: Sort | undefined): ColumnName | undefined {
  if (sort === 'name' || sort === 'order') return undefined;
  return sort === 'operations' ? 'ops' : sort;
}

function defaultNames(timers: readonly Timer[], sort: Sort | undefined): ColumnName[] {
  const lacksRunning = timers.some((row) => row.runNs === undefined && wasUsed(row));
  const hasRunning = timers.some((row) => row.runNs !== undefined);
  const others = lacksRunning || !hasRunning ? WITHOUT_RUNNING : [];
  const names = [...ALWAYS, ...WITH_RUNNING, ...others, columnOfSort(sort)];
  return COLUMN_NAMES.filter((name) => names.includes(name));
}

/** The columns that a `columns` option stands for, each once. */
export function namesOf(
  choices: readonly ColumnChoice[],
  timers: readonly Timer[],
  sort?: Sort,
): ColumnName[] {
  const names = choices.flatMap((choice) => {
    if (choice === 'all') return COLUMN_NAMES;
    if (choice === 'default') return defaultNames(timers, sort);
    return choice === 'name' ? [] : choice;
  });
  return [...new Set(names)];
}

function forDump(column: ChosenColumn, factor: number): ChosenColumn {
  const { name, cell, priority = 0 } = column;
  if (name === 'total') {
    const part = duration((row) => (factor > 0 ? (row.totalNs + row.openNs) / factor : undefined));
    return { name, title: `total/${factor}`, priority: NORMALIZED, cell: part };
  }
  const shown = ASKED_BY[name];
  if (shown === undefined) return column;
  return {
    ...column,
    priority: priority + ASKED,
    cell: (it) => (it.row.show?.includes(shown) ? cell(it) : ''),
  };
}

/** The columns after the name. */
export function chosenColumns(layout: TimerLayout, timers: readonly Timer[]): ChosenColumn[] {
  const { dump, ascii, sort, columns } = layout;
  return namesOf(columns ?? [dump ? 'all' : 'default'], timers, sort).map((name) => {
    const column: ChosenColumn = { ...COLUMNS[name], name };
    if (ascii) column.title = column.title.replace('±', '+/-');
    if (dump) return forDump(column, dump.normalization);
    if (name === columnOfSort(sort)) column.priority &&= SORTED;
    else if (columns === undefined && SPARE.includes(name)) column.isSpare = true;
    return column;
  });
}
