// Which script each process of a run started with, so that `tickwatch run` can say what to include
// when nothing was timed. The list is a file in the run's folder.
import { appendFileSync, readFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { RUN_FOLDER_VARIABLE } from '../exit/run-folder';

const LIST = 'main-scripts';

/** Adds this process's script to the list. It never throws. */
export function noteMainScript(): void {
  const folder = process.env[RUN_FOLDER_VARIABLE];
  // Node has made a script's path absolute. Under `node -e`, this is an argument instead.
  const [, script = ''] = process.argv;
  if (!folder || !isAbsolute(script)) return;
  try {
    appendFileSync(join(folder, LIST), `${script}\0`);
  } catch {
    // The run has ended, or its folder is on another machine.
  }
}

/** The file that Node runs for a path, which may be a link or a folder, or lack its extension. */
function fileOf(script: string): string[] {
  try {
    return [require.resolve(script)];
  } catch {
    return [];
  }
}

/** The real paths of the listed scripts that exist. */
export function readMainScripts(folder: string): string[] {
  try {
    const listed = readFileSync(join(folder, LIST), 'utf8').split('\0').slice(0, -1);
    return [...new Set(listed)].flatMap(fileOf);
  } catch {
    return []; // No process has added to the list.
  }
}
