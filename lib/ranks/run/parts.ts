// Reads the figures that the processes of a run have left in its folder.
import { readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { messageOf, USE_ADDON } from '../../base/errors';
import { FINAL, MARKER, NO_ADDON, PACKED, parsePart, SNAPSHOT } from '../../exit/run-folder';
import { processPart } from '../process-part';
import { mergeSnapshots } from '../../snapshot/merge/snapshots';
import type { Snapshot } from '../../snapshot/model/types';
import { readPart } from './read-part';

const PIDS_IN_A_WARNING = 5;

function partsIn(folder: string, ...endings: string[]): string[] {
  const files = readdirSync(folder).map((file) => parse(file));
  const parts = new Set(files.filter(({ ext }) => endings.includes(ext)).map(({ name }) => name));
  return [...parts].sort((one, other) => {
    const [a, b] = [parsePart(one), parsePart(other)];
    return a.rank - b.rank || a.sinceNs - b.sinceNs;
  });
}

export function readMarker(folder: string, part: string): string {
  try {
    return readFileSync(join(folder, part + MARKER), 'utf8');
  } catch {
    // The process has just written its snapshot and removed the marker.
    return FINAL;
  }
}

/** The parts (see lib/exit/run-folder.ts) of the processes that have not written their final figures. */
export function openParts(folder: string): string[] {
  return partsIn(folder, MARKER).filter((part) => readMarker(folder, part) !== FINAL);
}

const KILLED =
  'killed outright, crashed in native code, or still running. ' +
  'Have the command wait for each process, and end them with SIGTERM, not SIGKILL';
const NOT_SAVED =
  "the WebAssembly back end saves them only in its 'exit' listener, which a signal or an early " +
  `process.exit() skips. ${USE_ADDON}`;

function warningAbout(parts: readonly string[], outcome: string, cause = KILLED): string[] {
  if (parts.length === 0) return [];
  const pids = parts.slice(0, PIDS_IN_A_WARNING).map((part) => parsePart(part).pid);
  const more = parts.length > pids.length ? ` and ${parts.length - pids.length} more` : '';
  const subject = `${parts.length > 1 ? 'processes' : 'process'} ${pids.join(', ')}${more}`;
  return [`The figures of ${subject} ${outcome}: ${cause}.`];
}

/**
 * Automatic timing loads tickwatch into every Node, such as npm's. One that timed nothing would only
 * add to the wall time that shares are of.
 */
function withoutBystanders(snapshots: Snapshot[]): Snapshot[] {
  if (!snapshots.some(({ ranks }) => ranks.some((rank) => rank.timers.some((row) => row.auto))))
    return snapshots;
  const hasRows = ({ ranks }: Snapshot): boolean => ranks.some((rank) => rank.timers.length > 0);
  return snapshots.map((it) => (hasRows(it) ? it : { ...it, ranks: [] }));
}

/** Merges what the folder has now, after the snapshots in `first`. */
export function mergeParts(folder: string, first: Snapshot[] = []): Snapshot {
  const open = openParts(folder);
  const left = partsIn(folder, SNAPSHOT, PACKED);
  const missing = open.filter((part) => !left.includes(part));
  const hasAddon = (part: string): boolean => readMarker(folder, part) !== NO_ADDON;
  const early = open.filter((part) => left.includes(part));
  const warnings = [
    ...warningAbout(missing.filter(hasAddon), 'are missing'),
    ...warningAbout(
      missing.filter((part) => !hasAddon(part)),
      'are missing',
      NOT_SAVED,
    ),
    ...warningAbout(early, 'end at an earlier signal, or soon after it'),
  ];
  const underMpi = new Set(left.map((part) => parsePart(part).rank)).size > 1;
  const snapshots = left.flatMap((part) => {
    const { pid, rank } = parsePart(part);
    try {
      const snapshot = readPart(join(folder, part));
      return underMpi ? processPart(snapshot, `rank ${rank}`) : snapshot;
    } catch (error) {
      warnings.push(`The figures of process ${pid} are missing: ${messageOf(error)}`);
      return [];
    }
  });
  const merged = mergeSnapshots(withoutBystanders([...first, ...snapshots]));
  return { ...merged, warnings: [...merged.warnings, ...warnings] };
}
