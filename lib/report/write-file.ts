import * as fs from 'node:fs';
import { dirname, format, isAbsolute, parse, sep } from 'node:path';
import { threadId } from 'node:worker_threads';
import { codeOf } from '../base/errors';
import { absolutePath, descriptorNamedBy, whenReady } from '../base/files';
import { ON_WINDOWS, sleep } from '../base/runtime';
import { isWindowsDevice } from '../base/windows-devices';
import { windowsConsole } from './windows-console';

/**
 * The most symbolic links to follow, as on Linux. Beyond that, opening the path reports the loop.
 */
const MAX_LINKS = 40;
/** What Windows says of a rename while a program has either file open. */
const IN_USE = ['EPERM', 'EBUSY', 'EACCES'];
const RENAME_TRIES = 100;
const RENAME_GAP_MS = 20;

/** Writes every byte before it returns, however slow the reader is. */
export function writeAll(fd: number, bytes: Buffer): void {
  const terminal = windowsConsole(fd);
  if (terminal) {
    terminal.write(bytes);
    return;
  }
  for (let at = 0; at < bytes.length;) at += whenReady(() => fs.writeSync(fd, bytes, at));
}

/** Follows symbolic links, dangling ones too, to a path or to one of our own descriptors. */
function follow(path: string): string | number {
  let current = path;
  for (let links = 0; links < MAX_LINKS; links++) {
    const fd = descriptorNamedBy(absolutePath(current));
    if (fd !== undefined) return fd;
    if (!fs.lstatSync(current, { throwIfNoEntry: false })?.isSymbolicLink()) break;
    const next = fs.readlinkSync(current);
    // Not `join`: it would fold `..` without regard to linked folders.
    current = isAbsolute(next) ? next : dirname(current) + sep + next;
  }
  return current;
}

/** Adds to the end of a file. Short texts take one system call, so writers do not interleave. */
export function appendFile(path: string, bytes: Buffer): void {
  // To look at a named pipe of Windows is to connect to it, so a device is only opened.
  const isDevice = isWindowsDevice(path);
  const target = isDevice ? path : follow(path);
  const flags = isDevice ? fs.constants.O_WRONLY : 'a';
  const fd = typeof target === 'number' ? target : fs.openSync(path, flags);
  try {
    writeAll(fd, bytes);
  } finally {
    if (fd !== target) fs.closeSync(fd);
  }
}

function inherit(fd: number, old: fs.Stats): void {
  try {
    fs.fchownSync(fd, old.uid, old.gid);
  } catch {
    // Only root may give a file away.
  }
  if (fs.fstatSync(fd).mode !== old.mode) fs.fchmodSync(fd, old.mode & 0o7777);
}

/** On Windows it waits for a reader, such as a virus scanner, to close the file. */
function rename(draft: string, target: string): void {
  for (let tries = 1; ; tries++) {
    try {
      fs.renameSync(draft, target);
      return;
    } catch (cause) {
      const code = codeOf(cause) ?? '';
      if (!ON_WINDOWS || !IN_USE.includes(code)) throw cause;
      if (tries === RENAME_TRIES) {
        const message = `a program may have it open (${code}); close that program`;
        throw Object.assign(new Error(message, { cause }), { code });
      }
      sleep(RENAME_GAP_MS);
    }
  }
}

/**
 * Replaces a file all at once, keeping its mode, its owner and symbolic links to it. A pipe or a
 * device is written to instead.
 */
export function replaceFile(path: string, bytes: Buffer): void {
  const target = isWindowsDevice(path) ? undefined : follow(path);
  const old = typeof target === 'string' ? fs.statSync(path, { throwIfNoEntry: false }) : undefined;
  if (typeof target !== 'string' || (old && !old.isFile())) {
    appendFile(path, bytes);
    return;
  }
  // A rename would get past the file's own write protection.
  if (old) fs.accessSync(target, fs.constants.W_OK);
  // The name includes the thread id, because under a test runner's fake timers every thread has the
  // same time.
  const name = `.tickwatch-${process.pid}-${threadId}-${process.hrtime.bigint().toString(36)}.tmp`;
  // Not `join`, for the same reason as in `follow`.
  const draft = format({ ...parse(target), base: name });
  const fd = fs.openSync(draft, 'wx', old ? old.mode & 0o777 : 0o666);
  try {
    try {
      if (old) inherit(fd, old);
      writeAll(fd, bytes);
      fs.fsyncSync(fd);
    } finally {
      fs.closeSync(fd);
    }
    rename(draft, target);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw error;
  }
}
