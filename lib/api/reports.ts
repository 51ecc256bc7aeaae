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

/**
 * Returns a report of everything timed so far, as a string. By default it is a table with a row for
 * each name, or the call tree if the `nested` setting is on. The options choose another format,
 * other figures, or fewer rows.
 *
 * It throws `ERR_TICKWATCH_NO_TIMELINE` for a `trace` without the `timeline` setting, and
 * `ERR_TICKWATCH_REPORT_TOO_LONG` if no string can hold the report.
 *
 * @example
 * ```ts
 * import { report, time } from 'tickwatch';
 *
 * time('parse', () => JSON.parse('{}'));
 * console.log(report());
 * console.log(report({ sort: 'calls', top: 10, unit: 'ms' }));
 * ```
 */
export function report(options?: ReportOptions): string {
  const live = atThisMoment(options);
  const { renderReport } = require('../report/render') as typeof import('../report/render');
  return renderReport(options, live);
}

/**
 * Writes a report of everything timed so far to a file, a stream, `'stderr'`, or `'stdout'` (also
 * `null`). On a terminal it uses colour and fits the width.
 *
 * A file is replaced whole, so no reader sees half a report. Unless `format` is given, its
 * extension chooses one: `.json`, `.html`, `.csv`, `.folded`, `.dot`, `.trace.json` or `.prom`, and
 * else text. A further `.gz` compresses it. A failed write throws `ERR_TICKWATCH_WRITE_FAILED`.
 *
 * @example
 * ```ts
 * import { time, writeReport } from 'tickwatch';
 *
 * time('parse', () => JSON.parse('{}'));
 * writeReport('timings.html');
 * writeReport('timings.json.gz');
 * ```
 */
export function writeReport(dest: Destination | null, options?: ReportOptions): void {
  const live = atThisMoment(options);
  const { writeReportTo } = require('../report/write') as typeof import('../report/write');
  writeReportTo(dest, options, live);
}
