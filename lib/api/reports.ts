// Reports load on first use.
import { snapshot } from '../record';
import type { Destination } from '../report/destination';
import type { ReportOptions } from '../report/options';
import type { Snapshot } from '../snapshot/model/types';

/**
 * Takes the snapshot before the report code loads, so that open sections do not include the loading
 * time.
 */
function atThisMoment(options: ReportOptions | undefined): () => Snapshot {
  if (options?.snapshot !== undefined) return snapshot;
  const taken = snapshot();
  return () => taken;
}

/** A report as a string: by default the tree or the table of this moment. */
export function report(options?: ReportOptions): string {
  const live = atThisMoment(options);
  const { renderReport } = require('../report/render') as typeof import('../report/render');
  return renderReport(options, live);
}

/** Writes a report. A file is replaced atomically, and its extension gives the format and gzip. */
export function writeReport(dest: Destination | null, options?: ReportOptions): void {
  const live = atThisMoment(options);
  const { writeReportTo } = require('../report/write') as typeof import('../report/write');
  writeReportTo(dest, options, live);
}
