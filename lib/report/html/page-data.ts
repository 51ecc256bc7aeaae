import type { RankSpread } from '../../snapshot/merge/reduce';
import type { Rank } from '../../snapshot/model/types';
import type { Row } from '../../snapshot/select/hidden';
import type { Sort } from '../../snapshot/select/sort';
import type { ColumnName } from '../column-names';
import type { FrameTimes } from '../frame-times';
import type { Unit } from '../units';

/** A row of the page's tree or flat table. Its name is as it is to be shown. */
export interface PageRow extends Row, FrameTimes {
  /** From 0. Rows come parents first, so the levels give the tree. */
  level: number;
  /** Set on every row of a subtree that ran elsewhere. */
  remote?: true;
  /** A flat row that stands beside the tree, which lacks some or all of its calls. */
  outside?: true;
  /** Its place in `PageData.spreads`. */
  spread?: number;
  /** The name of its timer, where `name` is a path or has the number of a call. */
  timer?: string;
  /** A flat row that stands for one path of the tree. */
  path?: true;
  /** Why it is `partial`: its function stopped being timed. */
  stopped?: true;
  /**
   * A node's recursive calls. A caller is the place of a row of its name, among those of the tree
   * and then the flat ones, or -1 if the page has none.
   */
  recursive?: [caller: number, count: number][];
}

/** Rows as lists of values, which takes half the room of repeating the keys. */
export interface PackedRows {
  keys: (keyof PageRow)[];
  values: unknown[][];
}

/** One name's time across the ranks. */
export interface PageSpread extends RankSpread {
  /** The busy time on each rank that has the name, by the rank's place in `PageData.ranks`. */
  times: [place: number, busyNs: number][];
}

/** All that the page is drawn from. Users' text in it has its control characters escaped. */
export interface PageData {
  takenAt: string;
  wallNs: number;
  /** Without their rows and timelines. */
  ranks: Rank[];
  /** The places in `ranks` of those that spreads are over: all but the overflow rank. */
  counted: number[];
  warnings: string[];
  findings: string[];
  /** The options that left rows out, such as `top 5`. */
  narrowedBy: string[];
  /** Whether nothing at all was timed. */
  blank: boolean;
  /** Whether there is a call tree of this run. */
  nested: boolean;
  /** Whether any function was timed automatically. */
  auto: boolean;
  opensOn: 'tree' | 'flat';
  sort?: Sort;
  /** The columns of the tables, if the report was asked for some. */
  columns?: ColumnName[];
  unit: Unit;
  tree: PackedRows;
  flat: PackedRows;
  spreads: PageSpread[];
}

// The fields that the page reads. Those that most rows have come first.
const KEYS = [
  'name',
  'level',
  'count',
  'open',
  'openNs',
  'totalNs',
  'busyNs',
  'meanNs',
  'stdDevNs',
  'minNs',
  'maxNs',
  'minAtCall',
  'maxAtCall',
  'selfNs',
  'failed',
  'concurrent',
  'runNs',
  'selfRunNs',
  'longestBlockNs',
  'auto',
  'spread',
  'p50Ns',
  'p90Ns',
  'p99Ns',
  'histogram',
  'cpuUserNs',
  'cpuSystemNs',
  'cpuShared',
  'operations',
  'deltas',
  'hidden',
  'atMost',
  'remote',
  'outside',
  'timer',
  'path',
  'partial',
  'stopped',
  'recursive',
  'frameNs',
  'frameRunNs',
  'bounds',
] as const;

/** The rows as they travel in the page. */
export function packRows(rows: readonly PageRow[]): PackedRows {
  const keys = KEYS.filter((key) => rows.some((row) => row[key] !== undefined));
  const values = rows.map((row) => {
    const list = keys.map((key) => row[key] ?? null);
    while (list.at(-1) === null) list.pop();
    return list;
  });
  return { keys, values };
}

/** The rows that `packRows` was given. */
export function unpackRows({ keys, values }: PackedRows): PageRow[] {
  return values.map((list) => {
    const row: Partial<Record<keyof PageRow, unknown>> = {};
    keys.forEach((key, index) => (row[key] = list[index] ?? undefined));
    return row as PageRow;
  });
}
