// How a live process is found and read. It has a file in a folder that only its user can enter: its
// socket, or on Windows an empty file with the name of its pipe.
//
// A client sends one of `REQUESTS`. The answer is a `Heading` as one line of JSON, a line with the
// number of `watch` requests so far, and the bytes that `unpack` reads.
import { lstatSync, type Stats } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, resolve } from 'node:path';
import { coded } from '../base/errors';
import { ON_WINDOWS } from '../base/runtime';

/**
 * As in native/addon/live.cpp. In the answer to `watch`, each `longestBlockNs` covers only the time
 * since the previous `watch`.
 */
export const REQUESTS = { read: 'tickwatch read\n', watch: 'tickwatch next\n' } as const;

/** The file of one live process. */
export interface LiveFile {
  path: string;
  pid: number;
  parentPid: number;
}

/** The variable that says where `liveFolder` is. */
export const TMPDIR = ON_WINDOWS ? 'TEMP' : 'TMPDIR';

/** The folder of this user's live processes. It need not exist. */
export function liveFolder(): string {
  return resolve(tmpdir(), `tickwatch-live-${process.geteuid?.() ?? 'pipes'}`);
}

function faultOf(folder: Stats): string | undefined {
  if (folder.isSymbolicLink()) return 'is a link';
  if (!folder.isDirectory()) return 'is not a folder';
  // Windows has neither owners nor modes of this sort. There the pipe itself admits only its user.
  if (ON_WINDOWS) return undefined;
  if (folder.uid !== process.geteuid?.()) return 'belongs to another user';
  return (folder.mode & 0o077) === 0 ? undefined : 'is open to other users';
}

/** Whether the folder exists. Throws if someone else could enter it, or could have put it there. */
export function checkLiveFolder(folder: string): boolean {
  const stats = lstatSync(folder, { throwIfNoEntry: false });
  const fault = stats && faultOf(stats);
  if (fault === undefined) return stats !== undefined;
  const advice = `Remove it, or set ${TMPDIR} to another folder`;
  throw coded('ERR_TICKWATCH_UNSAFE_FOLDER', new Error(`${folder} ${fault}. ${advice}.`));
}

/** A path for this process. The time tells it from a stale file, and from another loaded copy. */
export function newLivePath(folder: string): string {
  const time = process.hrtime.bigint().toString(36).slice(-6);
  return resolve(folder, `${process.pid}-${process.ppid}-${time}`);
}

/** Takes apart what `newLivePath` made. Undefined for any other file. */
export function parseLivePath(path: string): LiveFile | undefined {
  const [, pid, parentPid] = /^([1-9]\d*)-(\d+)-[\da-z]+$/.exec(basename(path)) ?? [];
  return pid === undefined ? undefined : { path, pid: Number(pid), parentPid: Number(parentPid) };
}

/** What a client connects to. */
export function addressOf(path: string): string {
  return ON_WINDOWS ? `\\\\.\\pipe\\tickwatch-${basename(path)}` : path;
}
