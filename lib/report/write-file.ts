import * as fs from 'node:fs';
import { dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { threadId } from 'node:worker_threads';
import { descriptorNamedBy, whenReady } from '../base/files';

/**
 * The most symbolic links to follow, as on Linux. Beyond that, opening the path reports the loop.
 */
const MAX_LINKS = 40;

/** Writes every byte before it returns, however slow the reader is. */
export function writeAll(fd: number, bytes: Buffer): void {
  for (let at = 0; at < bytes.length;) at += whenReady(() => fs.writeSync(fd, bytes, at));
}

/** Follows symbolic links, dangling ones too, to a path or to one of our own descriptors. */
function follow(path: string): string | number {
  let current = path;
  for (let links = 0; links < MAX_LINKS; links++) {
    const fd = descriptorNamedBy(resolve(current));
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
  const target = follow(path);
  const fd = typeof target === 'number' ? target : fs.openSync(path, 'a');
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

/**
 * Replaces a file all at once, keeping its mode, its owner and symbolic links to it. A pipe or a
 * device is written to instead.
 */
export function replaceFile(path: string, bytes: Buffer): void {
  const target = follow(path);
  const old = fs.statSync(path, { throwIfNoEntry: false });
  if (typeof target === 'number' || (old && !old.isFile())) {
    appendFile(path, bytes);
    return;
  }
  // A rename would get past the file's own write protection.
  if (old) fs.accessSync(target, fs.constants.W_OK);
  // The name includes the thread id, because under a test runner's fake timers every thread has the
  // same time.
  const name = `.tickwatch-${process.pid}-${threadId}-${process.hrtime.bigint().toString(36)}.tmp`;
  const draft = join(fs.realpathSync.native(dirname(target)), name);
  const fd = fs.openSync(draft, 'wx', old ? old.mode & 0o777 : 0o666);
  try {
    try {
      if (old) inherit(fd, old);
      writeAll(fd, bytes);
      fs.fsyncSync(fd);
    } finally {
      fs.closeSync(fd);
    }
    fs.renameSync(draft, target);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw error;
  }
}
