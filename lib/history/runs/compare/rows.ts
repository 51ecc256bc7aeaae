import type { Column } from '../../../report/grid';
import { formatAmount, formatDuration } from '../../../report/units';
import type { Spread } from '../significance';
import { formatChange } from '../wording';
import type { Change } from './changes';
import type { Comparison, Part } from './comparison';

/** Of what stayed the same, this many are listed unless all are asked for. */
const UNCHANGED_ROWS = 10;

/** The columns of a comparison. */
export const COLUMNS: readonly Column[] = [
  { title: 'name' },
  { title: 'verdict', left: true },
  { title: 'before', priority: 5 },
  { title: '± sd', priority: 2 },
  { title: 'after', priority: 5 },
  { title: '± sd', priority: 2 },
  { title: 'change', priority: 4 },
  { title: '%' },
  { title: 'p', priority: 1 },
  { title: 'calls', left: true, priority: 3 },
];

const timeOf = ({ runs, mean, stdDev }: Spread): string[] => [
  runs > 0 ? formatDuration(mean) : '-',
  runs > 1 ? formatDuration(stdDev) : '',
];

/** The cells after the name. */
export function cellsOf(change: Change, comparison: Comparison): string[] {
  const { before, after, percent, p } = change;
  const differenceNs = percent === 0 ? 0 : after.mean - before.mean;
  const [from, to] = change.calls.map(formatAmount);
  const verdict = change.verdict === 'same' && percent !== 0 ? 'in noise' : change.verdict;
  return [
    comparison.suspects.has(change) ? 'unsure' : verdict,
    ...timeOf(before),
    ...timeOf(after),
    (differenceNs > 0 ? '+' : '') + formatDuration(differenceNs),
    formatChange(percent),
    p === undefined ? '' : p < 0.0001 ? '<0.0001' : p.toPrecision(2),
    from === to ? '' : `${from ?? ''} to ${to ?? ''}`,
  ];
}

/** The changes to list, and a line for those left out. */
export function listed(
  { changes }: Part,
  comparison: Comparison,
  all: boolean,
): { shown: Change[]; rest: string[] } {
  let room = all ? Infinity : UNCHANGED_ROWS;
  const shown = changes.filter(
    (change) => change.verdict !== 'same' || comparison.suspects.has(change) || room-- > 0,
  );
  const more = changes.length - shown.length;
  return {
    shown,
    rest: more > 0 ? [`${more} more showed no clear change; --all lists them.`] : [],
  };
}
