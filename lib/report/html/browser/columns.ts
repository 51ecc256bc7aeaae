import { waitedNs } from '../../../snapshot/model/running';
import { cpuNs, ownNs } from '../../../snapshot/model/share';
import type { Sort } from '../../../snapshot/select/sort';
import { COLUMN_NAMES, type ColumnName } from '../../column-names';
import { columnOfSort } from '../../text/chosen-columns';
import { COLUMNS } from '../../text/columns';
import type { Item } from '../items';
import { markSum } from '../partial';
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
/** Just below that of the calls. */
const OWN_WORK_PRIORITY = 119;

const ranHere =
  (figure: Figure): Figure =>
  (item) =>
    item.remote ? undefined : figure(item);
const perCall =
  (
    key: 'meanNs' | 'stdDevNs' | 'minNs' | 'maxNs' | 'p50Ns' | 'p90Ns' | 'p99Ns',
    least = 1,
  ): Figure =>
  (item) =>
    item.count < least ? undefined : item[key];
const rate: Figure = ({ operations, busyNs }) =>
  operations === undefined || busyNs === 0 ? undefined : operations / busyNs;

/** The columns of the text reports that the page has too. */
const FIGURES: Partial<Record<ColumnName, [Figure, help: string]>> = {
  calls: [(item) => item.count, 'Finished calls'],
  failed: [(item) => (item.failed === 0 ? undefined : item.failed), 'Calls that threw or rejected'],
  time: [(item) => item.busyNs, 'The time during which at least one call was open'],
  '%': [ranHere((item) => item.busyNs), "The time as a share of the ranks' summed wall time"],
  total: [(item) => item.totalNs + item.openNs, 'The sum of the calls, which may overlap'],
  self: [
    ranHere((item) => item.selfNs && ownNs(item)),
    'The part of the time with none of its children open',
  ],
  ran: [(item) => item.runNs, "The time in which its code or its children's had the thread"],
  'self-ran': [(item) => item.selfRunNs, 'The time in which its own code had the thread'],
  waited: [waitedNs, 'The part of the time in which it did not run'],
  'longest-block': [
    (item) => item.longestBlockNs,
    'The most that one call ran before the event loop got a turn',
  ],
  mean: [perCall('meanNs'), 'The mean time of a call'],
  sd: [perCall('stdDevNs', 2), 'The standard deviation of the calls'],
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

/** The title of the column that a `sort` option stands for. */
export function titleOfSort(sort: Sort): string | undefined {
  const name = columnOfSort(sort);
  if (name !== undefined) return COLUMNS[name].title;
  return sort === 'name' ? sort : undefined;
}

function ownWorkSort({ flat }: Report): 'self-ran' | 'self' {
  return flat.all.some((item) => item.selfRunNs !== undefined) ? 'self-ran' : 'self';
}

/** The order that a table opens in. Among thousands of functions, that of first use is no help. */
export function firstSort(report: Report, view: View): Sort {
  const { sort, auto, nested } = report.data;
  if (sort) return sort;
  if (!auto || !nested) return view === 'flat' ? 'time' : 'order';
  return view === 'flat' ? ownWorkSort(report) : 'time';
}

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
  // A sign can make a cell longer than that of a greater figure.
  const marked = filled.filter((item) => item.partial ?? item.bounds);
  const characters = [...ends, ...marked].reduce(
    (most, item) => Math.max(most, cell(item).length),
    title.length + 1,
  );
  return Math.max(LEAST_WIDTH, characters * DIGIT_WIDTH + PADDING);
}

/** `total` can exceed a row's time, so it is shown only where it is asked for. */
const USUAL_NAMES = COLUMN_NAMES.filter((name) => name !== 'total');

/** The columns that some row of a table has a figure for. Cells read as in the text reports. */
export function columnsOf(report: Report, view: View, asked?: readonly ColumnName[]): Column[] {
  const { data, marks, wholeNs } = report;
  const ownWork = data.auto ? ownWorkSort(report) : undefined;
  const columns = (asked ?? USUAL_NAMES).flatMap((name): Column[] => {
    const { title, priority = Infinity, sums, cell: textOf } = COLUMNS[name];
    const [figure, help = ''] = FIGURES[name] ?? [];
    if (!figure) return [];
    const cell = (row: Item): string => {
      if (row.hidden && !sums) return '';
      const text = textOf({ row, style: data, marks, wholeNs, remote: row.remote });
      return sums ? markSum(row, text) : text;
    };
    return [
      { title, help, priority: name === ownWork ? OWN_WORK_PRIORITY : priority, cell, figure },
    ];
  });
  // Imbalance is known per name, and in the tree one name can appear on several paths.
  if (view === 'flat' && asked === undefined) columns.push(imbalanceColumn(report));
  return columns.filter(({ figure }) => report[view].all.some((it) => figure(it) !== undefined));
}
