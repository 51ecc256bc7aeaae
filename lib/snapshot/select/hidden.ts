import { mergeBounds } from '../merge/figures';
import { wholeFigures } from '../merge/whole';
import { ownNs, sumOf } from '../model/share';
import type { Timer } from '../model/types';

/** The extra facts of the `(N more)` row, which sums the rows hidden by `top` and `threshold`. */
interface Hidden {
  rows: number;
  /** Set if the row sums whole subtrees, in which case its `selfNs` must not be shown. */
  subtrees?: true;
  /** The names of those rows that are partial, if any is. */
  partialNames?: string[];
}

/** A row that a report shows. */
export interface Row extends Timer {
  /** Set in the row that stands for hidden rows, which has only counts and summed times. */
  hidden?: Hidden;
  /** It joins rows that may have run at the same time, so its busy time is an upper bound. */
  atMost?: boolean;
  /** As in a node. In a flat row: whether that holds for any node of its name. */
  concurrent?: boolean;
}

/** The name of the row that stands for hidden rows. */
export function hiddenName(rows: number): string {
  return `(${rows} more)`;
}

/**
 * The row that stands for hidden rows. Siblings in the tree stand for whole `subtrees`, and so have
 * no self times. Flat rows may lie inside one another, and so their running times cannot be added.
 */
export function hiddenRow(
  rows: readonly Row[],
  time: { ns: number; atMost: boolean },
  subtrees = false,
): Row {
  const { failed, runNs, selfRunNs, longestBlockNs } = wholeFigures(rows);
  const count = sumOf(rows, (row) => row.count);
  const totalNs = sumOf(rows, (row) => row.totalNs);
  const deltas = sumOf(rows, (row) => row.deltas ?? 0);
  const partialNames = rows.filter((row) => row.partial).map((row) => row.name);
  const isPartial = partialNames.length > 0;
  const nested = rows.some((row) => row.selfNs !== undefined);
  const selfNs = sumOf(rows, (row) => (row.selfNs === undefined ? 0 : ownNs(row)));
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
    ...(nested && { selfNs: Math.min(selfNs, time.ns) }),
    ...(deltas > 0 && { deltas }),
    ...(time.atMost && { atMost: true }),
    ...(isPartial && { partial: true }),
    failed,
    longestBlockNs,
    ...(subtrees ? { runNs } : { selfRunNs }),
    ...mergeBounds(rows),
    hidden: {
      rows: rows.length,
      ...(subtrees && { subtrees }),
      ...(isPartial && { partialNames }),
    },
  };
}
