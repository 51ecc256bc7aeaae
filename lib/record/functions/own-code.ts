// Keeps tickwatch's own work apart from the program's. A program can replace a built-in method with
// a timed function, which tickwatch then calls. Timing that call could recurse for ever.
import { messageOf } from '../../base/errors';
import { REWRITING_COUNTED } from '../../base/rewriting-counted';
import { native } from '../addon/native';
import { switchTo, thread } from '../running/current';

/** While `isRunning`, no function is timed. */
export const ownCode = { isRunning: false };

/** Runs `work` with no function timed in it. */
export function asOwnCode<T>(work: () => T): T {
  const was = ownCode.isRunning;
  ownCode.isRunning = true;
  try {
    return work();
  } finally {
    ownCode.isRunning = was;
  }
}

const LEAST_WAIT_TO_WARN_OF_NS = 200e6;
let waitedNs = 0;

/** The same for the rewriting of a file, which must not count as the running time of a call. */
export function whileRewriting<T>(work: () => T): T {
  const { current } = thread;
  const startNs = native.now();
  switchTo(undefined);
  try {
    return asOwnCode(work);
  } finally {
    switchTo(current);
    if (current !== undefined) waitedNs += Number(native.now() - startNs);
    if (waitedNs > LEAST_WAIT_TO_WARN_OF_NS) warnOnce(REWRITING_COUNTED);
  }
}

/** Adds a warning to snapshots, once. */
export function warnOnce(message: string): void {
  native.warn(message, message);
}

/** No error of ours may reach the program. A stack overflow needs no warning: the program gets one too. */
export function warnOfError(error: unknown): void {
  if ((error as Error | undefined)?.name === 'RangeError') return;
  native.warn(
    'auto',
    `Some calls of functions were not timed: ${messageOf(error)}. If the program replaces built-in methods, use --exclude on the file that does.`,
  );
}
