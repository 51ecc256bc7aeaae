import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { PACKED, parsePart, SNAPSHOT, VERSION, type Heading } from '../../exit/run-folder';
import type { Snapshot } from '../../snapshot/model/types';
import { readSnapshot } from '../../snapshot/read/snapshot';
import { snapshotOfPacked } from './packed-figures';

function readPacked(part: string): Snapshot {
  const bytes = readFileSync(part + PACKED);
  const figuresAt = bytes.indexOf('\n') + 1;
  const { version, host, mode } = JSON.parse(bytes.toString('utf8', 0, figuresAt)) as Heading;
  if (version !== VERSION) {
    throw new Error(
      `it uses tickwatch ${version}, and this is ${VERSION}. Use the same version for "tickwatch run".`,
    );
  }
  const { pid } = parsePart(basename(part));
  const snapshot = snapshotOfPacked(bytes.subarray(figuresAt), mode, { pid, host });
  return { ...snapshot, takenAt: statSync(part + PACKED).mtime.toISOString() };
}

/** The latest figures that a process left. `part` is their path without its extension. */
export function readPart(part: string): Snapshot {
  return existsSync(part + SNAPSHOT) ? readSnapshot(part + SNAPSHOT) : readPacked(part);
}
