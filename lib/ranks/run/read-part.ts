import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { parseHeading, splitLine } from '../../exit/heading';
import { PACKED, parsePart, SNAPSHOT } from '../../exit/run-folder';
import type { Snapshot } from '../../snapshot/model/types';
import { readSnapshot } from '../../snapshot/read/snapshot';
import { snapshotOfPacked } from './packed-figures';

function readPacked(part: string): Snapshot {
  const [line, packed] = splitLine(readFileSync(part + PACKED));
  const { host, mode } = parseHeading(line, 'tickwatch run');
  const { pid } = parsePart(basename(part));
  const snapshot = snapshotOfPacked(packed, mode, { pid, host });
  return { ...snapshot, takenAt: statSync(part + PACKED).mtime.toISOString() };
}

/** The latest figures that a process left. `part` is their path without its extension. */
export function readPart(part: string): Snapshot {
  return existsSync(part + SNAPSHOT) ? readSnapshot(part + SNAPSHOT) : readPacked(part);
}
