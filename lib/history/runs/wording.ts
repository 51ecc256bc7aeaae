// Pages bundle this file, so it imports nothing of Node.
import { formatPercent } from '../../report/units';

/** What the time of a whole run is called among its timers. */
export const WHOLE_RUN = '(whole run)';

/** A change with its sign: `+12.5%`, `-3.0%`; a dash where there is none. */
export function formatChange(percent: number | undefined): string {
  if (percent === undefined) return '-';
  if (Math.abs(percent) < 0.05) return '0.0%';
  return `${percent > 0 ? '+' : '-'}${formatPercent(Math.abs(percent))}%`;
}

/** A moment to the minute, in UTC: `2026-01-31 12:00`. */
export function formatDate(epochMs: number): string {
  return new Date(epochMs).toISOString().replace(/T(.{5}).*/, ' $1');
}

/** Whether a revision is a whole commit hash. */
export const isCommitHash = (revision: string): boolean => /^[0-9a-f]{40,64}$/.test(revision);

/** A commit hash cut to a readable length. Any other revision stays whole. */
export function shortRevision(revision: string): string {
  return isCommitHash(revision) ? revision.slice(0, 10) : revision;
}

/** The first few of a list, and how many more there are. */
export function someOf(items: readonly string[]): string {
  const shown = items.slice(0, 3).join(', ');
  return items.length > 3 ? `${shown} and ${items.length - 3} more` : shown;
}
