import type { Snapshot } from '../snapshot/model/types';
import { checkSnapshot } from '../snapshot/model/validate';
import { hasLocalNode } from '../snapshot/model/walk';
import { selectRank } from '../snapshot/select/rank';
import { checkReportOptions, type Format, type Layout, type Request } from './options';

interface FormatModule {
  render(snapshot: Snapshot, layout: Layout): string;
}

// Each format loads on first use. The paths are written out so that bundlers can follow them.
const LOADERS: Record<Format, () => unknown> = {
  table: (): unknown => require('./formats/table'),
  tree: (): unknown => require('./formats/tree'),
  functions: (): unknown => require('./formats/functions'),
  stages: (): unknown => require('./formats/stages'),
  ranks: (): unknown => require('./formats/ranks'),
  intervals: (): unknown => require('./formats/intervals'),
  overhead: (): unknown => require('./formats/overhead'),
  json: (): unknown => require('./formats/json'),
  csv: (): unknown => require('./formats/csv'),
  folded: (): unknown => require('./formats/folded'),
  dot: (): unknown => require('./formats/dot'),
  trace: (): unknown => require('./formats/trace'),
  html: (): unknown => require('./formats/html'),
  prometheus: (): unknown => require('./formats/prometheus'),
  'server-timing': (): unknown => require('./formats/server-timing'),
};

function usualFormat({ timers, tree }: Snapshot, { paths }: Layout): Format {
  const isNested = hasLocalNode(tree) || (timers.length === 0 && tree.length > 0);
  if (!isNested || paths) return 'table';
  return timers.some((row) => row.auto) ? 'functions' : 'tree';
}

/** The report that checked options ask for. `take` is called only where they hold no snapshot. */
export function renderRequest(request: Request, take: () => Snapshot): string {
  const { layout, rank } = request;
  const all = request.snapshot === undefined ? take() : checkSnapshot('snapshot', request.snapshot);
  const snapshot = rank === undefined ? all : selectRank(all, rank);
  const format = request.format ?? usualFormat(snapshot, layout);
  return (LOADERS[format]() as FormatModule).render(snapshot, layout);
}

/** A report as a string. `take` is called only where the options hold no snapshot. */
export function renderReport(options: unknown, take: () => Snapshot): string {
  return renderRequest(checkReportOptions(options), take);
}
