import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { badType, badValue } from './arguments';
import { coded, codeOf, messageOf, type CodedError } from './errors';
import { sleep } from './runtime';
import { printable } from './text';
import { checkDeviceName, isWindowsDevice } from './windows-devices';

const RETRY_MS = 1;

/**
 * The address of a URL, or undefined for any other value. It checks fields instead of using
 * `instanceof`, because under a test runner a `URL` can come from another realm.
 */
function hrefOf(value: unknown): string | undefined {
  if (typeof value === 'string') return /^file:\//i.test(value) ? value : undefined;
  const { href, protocol } = Object(value) as Partial<URL>;
  return typeof href === 'string' && typeof protocol === 'string' ? href : undefined;
}

/** Checks for a path, or a file URL as an object or a string, and gives the path. */
export function checkPath(which: string, value: unknown, wanted = 'a path or a file URL'): string {
  const href = hrefOf(value);
  let path = value;
  try {
    if (href !== undefined) path = fileURLToPath(href);
  } catch {
    throw badValue(which, wanted, href);
  }
  if (typeof path !== 'string') throw badType(which, wanted, value);
  if (path === '' || path.includes('\0')) throw badValue(which, wanted, path);
  return checkDeviceName(which, path);
}

/**
 * The descriptor that a path such as `/dev/stdout` stands for. Opening that path would fail for a
 * socket, and would start a redirected file at another offset.
 */
export function descriptorNamedBy(path: string): number | undefined {
  const standard = ['/dev/stdin', '/dev/stdout', '/dev/stderr'].indexOf(path);
  if (standard >= 0) return standard;
  const digits = /^\/(?:dev|proc\/self)\/fd\/(\d{1,9})$/.exec(path)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/**
 * A path that a later change of working folder does not affect. The name of a descriptor or of a
 * device stays as it is: on Windows, `/dev/stdout` would gain a drive letter.
 */
export function absolutePath(path: string): string {
  return descriptorNamedBy(path) !== undefined || isWindowsDevice(path) ? path : resolve(path);
}

/**
 * Retries a read or a write until a non-blocking pipe is ready. It sleeps between tries, because
 * Node has no synchronous poll.
 */
export function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN' && codeOf(error) !== 'EINTR') throw error;
      sleep(RETRY_MS);
    }
  }
}

/** The message of a failed system call: its code, the cause, and then the call and the path. */
const SYSTEM_ERROR = /^(E[A-Z]+): ([^,]+),.*$/s;

const GET_PERMISSION = 'change the permissions, or run as a user who has them';

/** What mends a failed read or write, by its code. */
const ADVICE: Record<string, string> = {
  EACCES: GET_PERMISSION,
  EPERM: GET_PERMISSION,
  EISDIR: 'give the path of a file, not of a folder',
  ENOTDIR: 'correct the path, which has a file in place of a folder',
  ELOOP: 'correct the links in the path, which lead in a circle',
  ENAMETOOLONG: 'use a shorter path',
  ENOSPC: 'free some space on that disk',
  EFBIG: 'raise the limit on the size of a file (ulimit -f), or write less',
  EROFS: 'use a disk that can be written to',
  EMFILE: 'close some files, or raise the limit on open files (ulimit -n)',
};

const ADVICE_TO: Record<'read' | 'write', Record<string, string>> = {
  read: {
    ...ADVICE,
    ENOENT: 'check the spelling, and the folder that the path starts from',
    EBADF: 'use a descriptor that is open for reading',
  },
  write: {
    ...ADVICE,
    ENOENT: 'create its folder first',
    EBADF: 'use a descriptor that is open for writing',
  },
};

/** Why a file operation failed, without the system call and path that Node adds. */
export function reasonOf(error: unknown): string {
  return messageOf(error).replace(SYSTEM_ERROR, '$2 ($1)');
}

/** Why a read or a write failed, and what to do about it where the system's code tells. */
export function reasonWithAdvice(error: unknown, action: 'read' | 'write'): string {
  const code = SYSTEM_ERROR.exec(messageOf(error))?.[1] ?? '';
  const advice = ADVICE_TO[action][code];
  return advice === undefined ? reasonOf(error) : `${reasonOf(error)}; ${advice}`;
}

/** The error for a failed write to `target`, which is a quoted path or a description. */
export function writeFailed(target: string, cause: unknown): CodedError {
  const message = printable(`cannot write to ${target}: ${reasonWithAdvice(cause, 'write')}`);
  return coded('ERR_TICKWATCH_WRITE_FAILED', new Error(message, { cause }));
}
