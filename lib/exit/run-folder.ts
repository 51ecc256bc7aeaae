// How processes hand their figures to `tickwatch run`, through a folder that it names in the
// environment. The files of one process are called its part, and differ only in their extension. A
// marker file exists from the import of tickwatch until the process has written a snapshot.
//
// Normally the 'exit' listener writes the figures as a JSON snapshot. At a signal, or at an exit
// that runs no listeners, the addon writes them in a binary ("packed") form, which is far quicker.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '../base/errors';
import { jsonOf } from '../base/json';
import type { Snapshot } from '../snapshot/model/types';
import { headingLine } from './heading';
import { launcherRank } from './report-path';

/** lib/record/api/configure.ts has this name too, so that a plain import need not load this file. */
export const RUN_FOLDER_VARIABLE = 'TICKWATCH_RUN_FOLDER';
/**
 * The extension of the marker file. The file is empty, or holds `FINAL` or `NO_ADDON`, or holds
 * the pid of the process that is writing the snapshot.
 */
export const MARKER = '.open';
/** What the addon writes in the marker file when no later figures will follow the packed ones. */
export const FINAL = 'final';
/** In the marker file of a process on the WebAssembly back end, which packs no figures. */
export const NO_ADDON = 'wasm';
export const SNAPSHOT = '.json';
/**
 * The extension of packed figures: a `Heading` as one line of JSON, then the bytes that `unpack`
 * reads. If the part also has a snapshot, the snapshot is the newer of the two.
 */
export const PACKED = '.packed';

/** Splits the file name of a part into the fields that `joinRun` made it from. */
export function parsePart(name: string): { sinceNs: number; pid: number; rank: number } {
  const [sinceNs = 0, pid = 0, rank = 0] = name.split('-').map(Number);
  return { sinceNs, pid, rank };
}

/** Writes the marker file. Returns false if the folder is gone, or is on another machine. */
function mark(part: string, content: string): boolean {
  try {
    writeFileSync(part + MARKER, content);
    return true;
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return false;
    throw error;
  }
}

/**
 * Announces this process to `tickwatch run`, and gives its part's path; null outside a run.
 * `addonSinceNs` is undefined if there is no addon.
 */
export function joinRun(addonSinceNs: number | undefined): string | null {
  const folder = process.env[RUN_FOLDER_VARIABLE];
  if (!folder) return null;
  const sinceNs = addonSinceNs ?? process.hrtime.bigint();
  const part = join(folder, `${sinceNs}-${process.pid}-${launcherRank()}`);
  return mark(part, addonSinceNs === undefined ? NO_ADDON : '') ? part : null;
}

/** What the addon needs to leave packed figures: the fields of `RunPart` in native/addon. */
export function packingArguments(part: string, mode: object): string[] {
  return [part + PACKED, part + MARKER, headingLine(mode)];
}

/** Writes this process's final snapshot to the run folder, and removes its marker file. */
export function writePart(part: string, take: () => Snapshot): void {
  if (!mark(part, String(process.pid))) return;
  // The merge makes the timers and the tree from the ranks again.
  const text = jsonOf({ ...take(), timers: [], tree: [] });
  const { replaceText } =
    require('../report/destination') as typeof import('../report/destination');
  replaceText(part + SNAPSHOT, text);
  rmSync(part + MARKER, { force: true });
}
