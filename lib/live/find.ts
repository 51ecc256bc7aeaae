// Finds live processes by their files alone, so that no other process is touched.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { coded, type CodedError } from '../base/errors';
import { canSignal } from '../base/processes';
import {
  checkLiveFolder,
  liveFolder,
  parseLivePath,
  TMPDIR,
  type LiveFile,
} from '../exit/live-folder';

/**
 * The files of a process and of the live processes below it, such as the workers of a cluster. With
 * no pid, those of all live processes. Some may be stale.
 */
export function findLive(pid: number | undefined): LiveFile[] {
  const folder = liveFolder();
  const names = checkLiveFolder(folder) ? readdirSync(folder) : [];
  const all = names.flatMap((name) => parseLivePath(join(folder, name)) ?? []);
  all.sort((a, b) => a.pid - b.pid);
  if (pid === undefined) return all;
  // The loop also visits what it adds.
  const found = new Set(all.filter((file) => file.pid === pid));
  for (const parent of found) {
    for (const file of all) if (file.parentPid === parent.pid) found.add(file);
  }
  return [...found];
}

/** The error for a process that is not live, or with no pid for there being none. */
export function notLive(pid: number | undefined): CodedError {
  const what =
    pid === undefined ? 'no process is live' : `process ${pid} is not live, or has ended`;
  const others = new Set(
    findLive(undefined)
      .map((file) => file.pid)
      .filter((it) => it !== pid && canSignal(it)),
  );
  const message =
    `${what}. Start the program with TICKWATCH_LIVE=1, or with "tickwatch run --live". ` +
    `It must have the same user and ${TMPDIR} as this command, which looked in ${liveFolder()}.` +
    (pid !== undefined && others.size > 0 ? ` These are live: ${[...others].join(', ')}.` : '');
  return coded('ERR_TICKWATCH_NOT_LIVE', new Error(message));
}
