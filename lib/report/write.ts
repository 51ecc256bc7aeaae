import type { Snapshot } from '../snapshot/model/types';
import { checkDestination, pathOf, replaceText, terminalOf, type Destination } from './destination';
import { checkReportOptions, screenOf, type Format } from './options';
import { renderRequest } from './render';

// Longest first, since a trace is JSON too.
const ENDINGS: readonly (readonly [string, Format])[] = [
  ['.trace.json', 'trace'],
  ['.json', 'json'],
  ['.csv', 'csv'],
  ['.folded', 'folded'],
  ['.dot', 'dot'],
  ['.gv', 'dot'],
  ['.trace', 'trace'],
  ['.html', 'html'],
  ['.htm', 'html'],
  ['.prom', 'prometheus'],
];

/** The format that a file's extension stands for, also under `.gz`; undefined for plain text. */
export function formatOfPath(path: string): Format | undefined {
  const name = path.toLowerCase().replace(/\.gz$/, '');
  return ENDINGS.find(([ending]) => name.endsWith(ending))?.[1];
}

/** The report for a destination. A file's extension gives the format where none is asked for. */
export function renderFor(
  dest: Destination,
  options: unknown,
  take: () => Snapshot,
  isLive = false,
): string {
  const request = checkReportOptions(options, screenOf(terminalOf(dest)));
  const format = request.format ?? formatOfPath(pathOf(dest) ?? '');
  return renderRequest({ ...request, format, layout: { ...request.layout, isLive } }, take);
}

/** Writes a report. A file is replaced. `isLive` is as in `Layout`. */
export function writeReportTo(
  dest: unknown,
  options: unknown,
  take: () => Snapshot,
  isLive = false,
): void {
  const destination = checkDestination('dest', dest);
  replaceText(destination, renderFor(destination, options, take, isLive));
}
