// The columns after the name, and what their cells say.
import type { LiveWindow } from '../../live/watch';
import { atMostSign } from '../../report/bound-signs';
import { atLeastSign } from '../../report/partial-notes';
import { formatAmount, formatCount, formatDuration, formatPercent } from '../../report/units';
import { isBound } from '../../snapshot/model/bounds';
import { percentOf } from '../../snapshot/model/share';
import type { Timer } from '../../snapshot/model/types';
import { lacksOf, stuckNs } from './figures';
import type { Sort } from './view';

/** What a cell needs to know, besides its row. */
export interface Context {
  window: LiveWindow;
  ascii: boolean;
}

/** A column of figures. */
export interface TopColumn {
  /** Of two words, the first goes on a line above, which leaves more room for names. */
  title: string;
  sort?: Sort;
  /** When space is short, the column with the lowest priority is dropped first. */
  priority: number;
  /** The width that it keeps while its figures are narrower, so that the table stands still. */
  width?: number;
  cell: (row: Timer, context: Context) => string;
}

const NONE = '-';
const DURATION_WIDTH = '1.00 ms'.length;

const atLeast = (mayBeMore: boolean | undefined, ascii: boolean): string =>
  mayBeMore ? atLeastSign(ascii) : '';

/** The sign before a row's longest block, and the note that explains it. */
export function blockMark(
  row: Timer,
  context: Context,
): { sign: string; note: string } | undefined {
  if (row.longestBlockNs === undefined) return undefined;
  const { window, ascii } = context;
  const mayBeShorter = isBound(row, 'longestBlockNs');
  if (window.blocksMayBeLonger) {
    const note =
      'another top reads this program too, so the longest may have been missed. Quit one.';
    return { sign: mayBeShorter ? '~' : atLeastSign(ascii), note };
  }
  if (!mayBeShorter) return undefined;
  return { sign: atMostSign(ascii), note: 'the longest in this interval may have been shorter.' };
}

function callsPerSecond(row: Timer, { window, ascii }: Context): string {
  if (window.durationNs === 0) return NONE;
  return atLeast(row.partial, ascii) + formatAmount((row.count * 1e9) / window.durationNs);
}

/** 100% is one thread, so that a busy thread stands out however many idle ones there are. */
const share =
  (key: 'runNs' | 'selfRunNs'): TopColumn['cell'] =>
  (row, { window, ascii }) => {
    const ns = row[key];
    const percent = ns === undefined ? undefined : percentOf(ns, window.durationNs);
    if (percent === undefined) return NONE;
    const text = `${formatPercent(percent)}%`;
    return /^\d/.test(text) ? atLeast(row.partial, ascii) + text : text;
  };

const perCall =
  (key: 'meanNs' | 'p50Ns' | 'p99Ns'): TopColumn['cell'] =>
  (row, context) => {
    const ns = row[key];
    // Percentiles enabled late may have no sample yet.
    const noSample = row.count === 0 || (key !== 'meanNs' && row.histogram?.length === 0);
    return ns === undefined || noSample ? NONE : formatDuration(ns, context);
  };

function longestBlock(row: Timer, context: Context): string {
  if (row.longestBlockNs === undefined) return NONE;
  return (blockMark(row, context)?.sign ?? '') + formatDuration(row.longestBlockNs, context);
}

function openFor(row: Timer, context: Context): string {
  const ns = stuckNs(row, context.window);
  if (ns === undefined) return '';
  return atLeast(row.open > 1, context.ascii) + formatDuration(Math.round(ns), context);
}

/** Without percentiles there is a mean, or nothing would say how long a call takes. */
export function columnsFor(window: LiveWindow, rows: readonly Timer[], sort: Sort): TopColumn[] {
  const lacks = lacksOf(window.snapshot);
  const anyStuck = rows.some((row) => stuckNs(row, window) !== undefined);
  const width = DURATION_WIDTH;
  const mean = { title: 'mean', priority: 6, width, cell: perCall('meanNs') };
  // A column of dashes is narrow, and is the first to go.
  const percentile = lacks.percentiles && { priority: 0, width: 0 };
  const running = lacks.running && { priority: 0 };
  const self: TopColumn = {
    title: 'self running',
    sort: 'self-ran',
    priority: 8,
    cell: share('selfRunNs'),
    ...running,
  };
  return [
    { title: 'calls/s', sort: 'calls', priority: 7, cell: callsPerSecond },
    { title: 'running', sort: 'ran', priority: 8, cell: share('runNs'), ...running },
    ...(sort === 'self-ran' || rows.some((row) => row.auto) ? [self] : []),
    ...(lacks.percentiles ? [mean] : []),
    { title: 'p50', sort: 'p50', priority: 1, width, cell: perCall('p50Ns'), ...percentile },
    { title: 'p99', sort: 'p99', priority: 6, width, cell: perCall('p99Ns'), ...percentile },
    { title: 'longest block', sort: 'longest-block', priority: 4, cell: longestBlock, ...running },
    {
      title: 'failed',
      sort: 'failed',
      priority: rows.some((row) => row.failed) ? 5 : 2,
      cell: ({ failed }) => (failed === undefined ? NONE : formatCount(failed)),
    },
    { title: 'open', sort: 'open', priority: 3, cell: (row) => formatCount(row.open) },
    ...(anyStuck ? [{ title: 'open for', priority: 9, width, cell: openFor }] : []),
  ];
}
