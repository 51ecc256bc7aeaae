import { existsSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
import { coded, messageOf } from '../../base/errors';
import { ADDON_PATH } from './location';

/** The headers in native/mpi describe each. */
interface Addon {
  rank(): number;
  size(): number;
  barrier(): void;
  gather(text: string): string[];
  expectFailure(): void;
}

function load(): Addon {
  try {
    return require(ADDON_PATH) as Addon;
  } catch (cause) {
    const message = [
      existsSync(ADDON_PATH)
        ? `tickwatch/mpi cannot load its addon: ${messageOf(cause).split('\n')[0] ?? ''}`
        : 'tickwatch/mpi needs an addon that is built against your MPI.',
      'To build it, with MPI, CMake and a C++ compiler installed, run:',
      '  npx tickwatch build-mpi',
    ].join('\n');
    throw coded('ERR_TICKWATCH_MPI_LOAD_FAILED', new Error(message, { cause }));
  }
}

const addon = isMainThread ? load() : undefined;
let started = false;

/** The addon, with MPI started. */
export function world(): Addon {
  if (addon === undefined) {
    const message =
      "tickwatch/mpi works on the main thread only, whose snapshots include its workers' figures; " +
      'call it there';
    throw coded('ERR_TICKWATCH_MPI_NOT_MAIN_THREAD', new Error(message));
  }
  if (!started) {
    addon.rank();
    started = true;
    // For systems whose C library does not tell the addon the exit code.
    process.on('exit', (code) => {
      if (Number(process.exitCode ?? code) !== 0) addon.expectFailure();
    });
  }
  return addon;
}
