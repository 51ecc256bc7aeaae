import { percentOf, summedWallNs } from '../../snapshot/model/share';
import type { Snapshot } from '../../snapshot/model/types';
import { labelOf, walk } from '../../snapshot/model/walk';
import type { Row } from '../../snapshot/select/hidden';
import { selectOutside, selectTimers, selectTree } from '../../snapshot/select/rows';
import { csvLine, type CsvCell } from '../csv-line';
import type { Layout } from '../options';

/** Where a row stands in the tree. */
interface Place {
  path: string;
  depth: number;
  remote: boolean;
}

/** The figures that the row for hidden rows has too. */
const SUMS = ['count', 'open', 'openNs', 'totalNs', 'busyNs', 'meanNs'] as const;
const DETAILS = [
  'selfNs',
  'stdDevNs',
  'minNs',
  'maxNs',
  'p50Ns',
  'p90Ns',
  'p99Ns',
  'operations',
  'cpuUserNs',
  'cpuSystemNs',
] as const;
/** The row for hidden rows has these too, where they can be worked out from its rows. */
const LAST = [
  'failed',
  'runNs',
  'selfRunNs',
  'longestBlockNs',
  'cpuShared',
  'auto',
  'partial',
] as const;
const FIRST = ['name', 'path', 'depth', 'remote', 'percent'];
const HEADER = [...FIRST, ...SUMS, ...DETAILS, ...LAST, 'bounds'];

function cellsOf(row: Row, wholeNs: number, place?: Place): CsvCell[] {
  // A busy time that is only an upper bound is left out, since it would be read as a measurement.
  const figures = row.atMost ? { ...row, busyNs: undefined } : row;
  const { busyNs } = figures;
  const percent = place?.remote || busyNs === undefined ? undefined : percentOf(busyNs, wholeNs);
  return [
    row.name,
    place?.path,
    place?.depth,
    place?.remote,
    percent === undefined ? undefined : Number(percent.toPrecision(6)),
    ...SUMS.map((key) => figures[key]),
    ...DETAILS.map((key) => (row.hidden ? undefined : row[key])),
    ...LAST.map((key) => row[key]),
    row.bounds?.join(' '),
  ];
}

/** One row per node of the tree, then one per timer that the tree does not account for. */
export function render(snapshot: Snapshot, layout: Layout): string {
  const wholeNs = summedWallNs(snapshot);
  const lines = [csvLine(HEADER)];
  if (!layout.paths) {
    walk(selectTree(snapshot, layout), { path: '', depth: 0, remote: false }, (node, above) => {
      const place = {
        path: (above.depth > 0 ? `${above.path}:` : '') + labelOf(node),
        depth: above.depth + 1,
        remote: above.remote || node.remote,
      };
      lines.push(csvLine(cellsOf(node, wholeNs, place)));
      return place;
    });
  }
  const flat = (layout.paths ? selectTimers : selectOutside)(snapshot, layout);
  for (const row of flat) lines.push(csvLine(cellsOf(row, wholeNs)));
  return lines.join('');
}
