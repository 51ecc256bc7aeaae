import { cpuNs } from '../../../snapshot/model/share';
import type { Sort } from '../../../snapshot/select/sort';
import { timerColumns } from '../../text/columns';
import type { Item } from '../items';
import type { Report, View } from './report';

/** A column of figures. */
export interface Column {
  title: string;
  /** What the figure means. */
  help: string;
  /** When space is short, the column with the lowest priority is dropped first. */
  priority: number;
  cell: (item: Item) => string;
  /** What it sorts by; undefined for a row that has no such figure. */
  figure: (item: Item) => number | undefined;
}

type Figure = Column['figure'];

/** In pixels. The least width holds any time to three digits, with a mark before it. */
const LEAST_WIDTH = 78;
const DIGIT_WIDTH = 8;
const PADDING = 14;

const ranHere =
  (key: 'busyNs' | 'selfNs'): Figure =>
  (item) =>
    item.remote ? undefined : item[key];
const perCall =
  (
    key: 'meanNs' | 'stdDevNs' | 'minNs' | 'maxNs' | 'p50Ns' | 'p90Ns' | 'p99Ns',
    least = 1,
  ): Figure =>
  (item) =>
    item.count < least ? undefined : item[key];
const rate: Figure = ({ operations, busyNs }) =>
  operations === undefined || busyNs === 0 ? undefined : operations / busyNs;

/** The columns of the text reports that the page has too, by title. */
const FIGURES: Partial<Record<string, [Figure, help: string]>> = {
  calls: [(item) => item.count, 'Finished calls'],
  time: [(item) => item.busyNs, 'The time during which at least one call was open'],
  '%': [ranHere('busyNs'), "The time as a share of the ranks' summed wall time"],
  self: [ranHere('selfNs'), "Each call's time with none of its children open, summed"],
  mean: [perCall('meanNs'), 'The mean time of a call'],
  '± sd': [perCall('stdDevNs', 2), 'The standard deviation of the calls'],
  min: [perCall('minNs'), 'The shortest call'],
  p50: [perCall('p50Ns'), 'The median call'],
  p90: [perCall('p90Ns'), 'Nine calls in ten took at most this long'],
  p99: [perCall('p99Ns'), '99 calls in 100 took at most this long'],
  max: [perCall('maxNs'), 'The longest call'],
  cpu: [cpuNs, "The thread's user and system CPU time"],
  sys: [(item) => item.cpuSystemNs, 'The system part of the CPU time'],
  ops: [(item) => item.operations, 'Operations counted'],
  'ops/s': [rate, 'Operations per second of its time'],
};

/** The title of the column that each `sort` option stands for. */
export const SORT_TITLES: Record<Sort, string | undefined> = {
  time: 'time',
  self: 'self',
  calls: 'calls',
  cpu: 'cpu',
  operations: 'ops',
  name: 'name',
  order: undefined,
};

function imbalanceColumn(report: Report): Column {
  const figure: Figure = (item) => {
    const spread = report.spreadOf(item);
    return spread && spread.ranks > 1 && spread.meanNs > 0 ? spread.imbalance : undefined;
  };
  const help = "The slowest rank's time over the mean of the ranks that have it";
  const cell = (item: Item): string => figure(item)?.toFixed(2) ?? '';
  return { title: 'imbalance', help, priority: 66, figure, cell };
}

/** The pixels that a column needs, going by its title and its least and greatest figure. */
export function widthOf({ title, cell, figure }: Column, items: readonly Item[]): number {
  const size = (item: Item): number => figure(item) ?? 0;
  const filled = items.filter((item) => size(item) > 0);
  const ends = [1, -1].flatMap((sign) =>
    filled.length === 0 ? [] : filled.reduce((a, b) => (sign * (size(a) - size(b)) >= 0 ? a : b)),
  );
  const characters = Math.max(title.length + 1, ...ends.map((item) => cell(item).length));
  return Math.max(LEAST_WIDTH, characters * DIGIT_WIDTH + PADDING);
}

/** The columns that some row of a table has a figure for. Cells read as in the text reports. */
export function columnsOf(report: Report, view: View): Column[] {
  const { data, marks, wholeNs } = report;
  const { unit, sort } = data;
  const layout = { title: '', unit, sort, width: Infinity, color: false, ascii: false };
  const columns = timerColumns(layout, wholeNs).flatMap((column): Column[] => {
    const { title, priority = Infinity, sums } = column;
    const [figure, help = ''] = FIGURES[title] ?? [];
    if (!figure) return [];
    const cell = (row: Item): string =>
      row.hidden && !sums ? '' : column.cell({ row, style: layout, marks, remote: row.remote });
    return [{ title, help, priority, cell, figure }];
  });
  // Imbalance is known per name, and in the tree one name can appear on several paths.
  if (view === 'flat') columns.push(imbalanceColumn(report));
  return columns.filter(({ figure }) => report[view].all.some((it) => figure(it) !== undefined));
}
