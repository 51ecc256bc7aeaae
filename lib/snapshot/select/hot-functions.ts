// The few names whose own code takes most of the time.
import { OTHER } from '../model/partial';
import { ownWorkNs } from '../model/running';
import { summedWallNs, sumOf, wasUsed } from '../model/share';
import { hiddenRow, type Row } from './hidden';
import { selectTimers, type Figures, type Selection } from './rows';
import { sizeBy, sortRows } from './sort';

const USUAL_ROWS = 10;
/** Unless the options say what to show, a name below this part of the first gets no row. */
const TRIFLE = 0.02;

/** Whether rows are chosen by their own work, since `sort` names no other figure. */
export function goesByOwnWork({ sort }: Selection): boolean {
  return sort === undefined || sort === 'name' || sort === 'order';
}

/**
 * The flat rows with most own work, or most of the figure that `sort` names. `threshold` goes by own
 * work. A last row sums the rest; their busy times lie inside one another, so it has their own work
 * in place of that.
 */
export function selectHotFunctions(snapshot: Figures, selection: Selection): Row[] {
  const { sort, top, threshold, match, groups, under, depth } = selection;
  const rows = selectTimers(snapshot, { match, groups, under, depth }).filter(wasUsed);
  const byOwnWork = goesByOwnWork(selection);
  const size = byOwnWork ? ownWorkNs : sizeBy(sort);
  const mostNs = rows.reduce((most, row) => Math.max(most, ownWorkNs(row)), 0);
  const trifleNs = byOwnWork && top === undefined ? TRIFLE * mostNs : 0;
  const leastNs = threshold === undefined ? trifleNs : (threshold / 100) * summedWallNs(snapshot);
  const largest = rows
    .filter((row) => ownWorkNs(row) >= leastNs && row.name !== OTHER)
    .sort((a, b) => size(b) - size(a))
    .slice(0, top ?? USUAL_ROWS);
  const kept = new Set(largest);
  const inOrder = rows.filter((row) => kept.has(row));
  const shown = sort === undefined ? largest : sortRows(inOrder, sort);
  const rest = rows.filter((row) => !kept.has(row));
  if (rest.length === 0) return shown;
  const ns = sumOf(rest, (row) => Math.max(ownWorkNs(row), row.selfNs ?? 0));
  return [...shown, hiddenRow(rest, { ns, atMost: false })];
}
