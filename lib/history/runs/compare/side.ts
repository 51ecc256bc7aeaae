import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf, messageOf } from '../../../base/errors';
import { checkSnapshot } from '../../../snapshot/model/validate';
import { badFile } from '../../../snapshot/read/bad-file';
import { parseSnapshotJson } from '../../../snapshot/read/json';
import { linesIn, readText } from '../../../snapshot/read/text';
import type { Reading } from '../../files/reading';
import { parseRuns } from '../read';
import { runOf, type Run } from '../run';
import { checkNewRun } from '../shape';

/** A first line that is a lone brace, as when pretty-printed, or has a key that no run has. */
const SNAPSHOT_START = /^\s*\{(?:[ \t]*\n|[^\n]*?"takenAt"\s*:)/;
const SAVED_RUNS = /\.(?:jsonl?|ndjson)(?:\.gz)?$/i;

/** Reads the file once, since it may be a pipe. */
function runsInFile(path: string, reading: Reading): Run[] {
  const text = readText(path);
  if (!SNAPSHOT_START.test(text)) return [...parseRuns(path, linesIn(text), reading)];
  const data = parseSnapshotJson(path, text);
  try {
    return [checkNewRun(runOf(checkSnapshot('snapshot', data), ''))];
  } catch (error) {
    if (codeOf(error) === undefined) throw error;
    throw badFile(path, messageOf(error));
  }
}

/** The saved runs in a folder, or else the path itself. */
export function filesAt(path: string): string[] {
  try {
    const names = readdirSync(path).filter((name) => SAVED_RUNS.test(name));
    return names.sort().map((name) => join(path, name));
  } catch {
    // It is no folder. Reading it as a file names any other cause.
    return [path];
  }
}

/** The runs of a history, a snapshot as one run of no experiment, or those of a folder of either. */
export function readSide(path: string, reading: Reading): Run[] {
  return filesAt(path).flatMap((file) => runsInFile(file, reading));
}
