import { constants } from 'node:os';

/** How a process ended: with a code, or by a signal. */
export type Ending = number | NodeJS.Signals;

/**
 * The signals that `endLike` raises again. They leave no core file, which could overwrite the core
 * file of the command.
 */
const RAISED = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGKILL'];

/**
 * Ends this process with the same exit code or signal as the command. The signal matters because a
 * shell script stops at Ctrl-C only if its command was killed by SIGINT.
 */
export function endLike(ending: Ending): void {
  process.exitCode = typeof ending === 'number' ? ending : 128 + constants.signals[ending];
  if (typeof ending === 'string' && RAISED.includes(ending)) process.kill(process.pid, ending);
}
