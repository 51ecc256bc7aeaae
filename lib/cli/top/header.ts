// The lines above the table. They hold users' text, not yet escaped.
import { basename } from 'node:path';
import type { LiveWindow } from '../../live/watch';
import { formatCount, formatDuration, formatWholePercent } from '../../report/units';
import { percentOf, sumOf } from '../../snapshot/model/share';
import type { Rank } from '../../snapshot/model/types';

/** Which processes the window covers, and which time: `app.js (pid 7), 1.00 s up to 14:02:31`. */
export function titleOf({ processes, durationNs, snapshot }: LiveWindow, ascii: boolean): string {
  const programs = [...new Set(processes.map(({ program }) => basename(program)))].join(', ');
  const only = processes.length === 1 ? processes[0] : undefined;
  const which = only ? `pid ${only.pid}` : `${formatCount(processes.length)} processes`;
  const time = new Date(snapshot.takenAt).toTimeString().slice(0, 'hh:mm:ss'.length);
  if (processes.length === 0) return `${which} at ${time}`;
  const duration = formatDuration(durationNs, { ascii });
  return `${programs === '' ? which : `${programs} (${which})`}, ${duration} up to ${time}`;
}

function busyPercent(ranks: readonly Rank[]): number {
  const busyNs = sumOf(ranks, ({ wallNs, idleNs = 0 }) => Math.max(0, wallNs - idleNs));
  const wallNs = sumOf(ranks, (rank) => rank.wallNs);
  return percentOf(busyNs, wallNs) ?? 0;
}

/** How busy the event loops were. Empty if no thread measures that. */
export function loadOf({ snapshot, processes }: LiveWindow): string {
  const ranks = snapshot.ranks.filter((rank) => rank.idleNs !== undefined && rank.wallNs > 0);
  const [busiest] = ranks.toSorted((a, b) => busyPercent([b]) - busyPercent([a]));
  if (busiest === undefined) return '';
  const [mean, most] = [ranks, [busiest]].map((it) => formatWholePercent(busyPercent(it)));
  if (snapshot.ranks.length === 1) return `event loop ${mean}% busy`;
  const which = processes.length > 1 ? `pid ${busiest.pid}` : busiest.label;
  if (ranks.length === 1) return `event loop ${mean}% busy (${which})`;
  return `busiest event loop ${most}% busy (${which}), average of ${formatCount(ranks.length)} loops ${mean}%`;
}
