// How processes hand their figures to `tickwatch run`, through a folder that it names in the
// environment. Each process's part has a marker from the import until it leaves a snapshot.
// An exit listener leaves the figures as a snapshot. At a signal, and at an exit that no listener
// sees, the addon leaves them packed, which takes far less time.
import { rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { codeOf } from '../base/errors';
import type { Snapshot } from '../snapshot/model/types';
import { launcherRank } from './report-path';

/** lib/record/api/configure.ts has this name too, so that a plain import need not load this file. */
export const RUN_FOLDER_VARIABLE = 'TICKWATCH_RUN_FOLDER';
/** Empty; the pid of the process that is writing the snapshot; or `FINAL`. */
export const MARKER = '.open';
/** What the addon puts in the marker once the packed figures are the last. */
export const FINAL = 'final';
export const SNAPSHOT = '.json';
/** A `Heading` as one line of JSON, and then what `unpack` reads. A snapshot is always later. */
export const PACKED = '.packed';

/** What packed figures do not say themselves. */
export interface Heading {
  /** Only the same version of tickwatch can read them. */
  version: string;
  host: string;
  /** The settings that change the cost of a call. */
  mode: object;
}

export const { version: VERSION } = require('../../package.json') as { version: string };

/** What a part's name says. */
export function parsePart(name: string): { sinceNs: number; pid: number; rank: number } {
  const [sinceNs = 0, pid = 0, rank = 0] = name.split('-').map(Number);
  return { sinceNs, pid, rank };
}

/** False where the folder is gone, or is on another machine. */
function mark(part: string, content: string): boolean {
  try {
    writeFileSync(part + MARKER, content);
    return true;
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return false;
    throw error;
  }
}

/** Announces this process to `tickwatch run`, and gives its part's path; null outside a run. */
export function joinRun(sinceNs: number): string | null {
  const folder = process.env[RUN_FOLDER_VARIABLE];
  if (!folder) return null;
  const part = join(folder, `${sinceNs}-${process.pid}-${launcherRank()}`);
  return mark(part, '') ? part : null;
}

/** What the addon needs to leave packed figures: the fields of `RunPart` in native/addon. */
export function packingOrders(part: string, mode: object): string[] {
  const heading: Heading = { version: VERSION, host: hostname(), mode };
  return [part + PACKED, part + MARKER, `${JSON.stringify(heading)}\n`];
}

/** Leaves a process's final figures. */
export function leavePart(part: string, take: () => Snapshot): void {
  if (!mark(part, String(process.pid))) return;
  const text = JSON.stringify(take());
  const { replaceText } =
    require('../report/destination') as typeof import('../report/destination');
  replaceText(part + SNAPSHOT, text);
  rmSync(part + MARKER, { force: true });
}
