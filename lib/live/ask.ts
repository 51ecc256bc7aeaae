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
      const causes = 'It may be stopped, as by Ctrl-Z, or have no file descriptor left';
      throw new Error(`it did not answer in time. ${causes}.`, { cause: error });
    }
    if (!ENDED.includes(codeOf(error) ?? '')) throw error;
    // A process that was killed outright leaves its file. One that is just starting refuses too.
    if (!canSignal(file.pid)) rmSync(file.path, { force: true });
    return undefined;
  }
}
