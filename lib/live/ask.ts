import { rmSync } from 'node:fs';
import { connect } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { codeOf } from '../base/errors';
import { canSignal } from '../base/processes';
import { addressOf, type LiveFile } from '../exit/live-folder';

/** Nothing listens, or the process ended while it was asked. */
const ENDED = ['ECONNREFUSED', 'ENOENT', 'ENOTSOCK', 'ECONNRESET', 'EPIPE'];

/** Sends a request, and gives the whole answer. Undefined if the process has ended. */
export async function ask(
  file: LiveFile,
  request: string,
  signal: AbortSignal,
): Promise<Buffer | undefined> {
  const socket = connect({ path: addressOf(file.path), signal });
  try {
    socket.write(request);
    return await buffer(socket);
  } catch (error) {
    if (signal.aborted) {
      const advice =
        'If it is stopped, as by Ctrl-Z, resume it; if it has no file descriptor left, raise its ulimit -n';
      throw new Error(`it did not answer in time. ${advice}.`, { cause: error });
    }
    if (!ENDED.includes(codeOf(error) ?? '')) throw error;
    // A process that was killed outright leaves its file. One that is just starting refuses too.
    if (!canSignal(file.pid)) rmSync(file.path, { force: true });
    return undefined;
  }
}
