import { sumOf } from '../model/share';
import type { Timer } from '../model/types';

/** The extra facts of the `(N more)` row, which sums the rows hidden by `top` and `threshold`. */
interface Hidden {
  rows: number;
  /** Set if the row sums whole subtrees, in which case its `selfNs` must not be shown. */
  subtrees?: true;
}

/** A row that a report shows. */
export interface Row extends Timer {
  /** Set in the row that stands for hidden rows, which has only counts and summed times. */
  hidden?: Hidden;
  /** It joins rows that may have run at the same time, so its busy time is an upper bound. */
  atMost?: boolean;
}

/** The name of the row that stands for hidden rows. */
export function hiddenName(rows: number): string {
  return `(${rows} more)`;
}

/** The row that stands for hidden rows. */
export function hiddenRow(rows: readonly Timer[], time: { ns: number; atMost: boolean }): Row {
  const count = sumOf(rows, (row) => row.count);
  const totalNs = sumOf(rows, (row) => row.totalNs);
  const nested = rows.some((row) => row.selfNs !== undefined);
  return {
    name: hiddenName(rows.length),
    count,
    open: sumOf(rows, (row) => row.open),
    openNs: sumOf(rows, (row) => row.openNs),
    totalNs,
    busyNs: time.ns,
    meanNs: count > 0 ? totalNs / count : 0,
    stdDevNs: 0,
    minNs: 0,
    maxNs: 0,
    minAtCall: 0,
    maxAtCall: 0,
    ...(nested && { selfNs: sumOf(rows, (row) => row.selfNs ?? 0) }),
    ...(time.atMost && { atMost: true }),
    hidden: { rows: rows.length },
  };
}
