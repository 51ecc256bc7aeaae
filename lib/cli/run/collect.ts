import { setTimeout as sleep } from 'node:timers/promises';
import { mergeParts, openParts, readMarker } from '../../ranks/run/parts';
import type { Snapshot } from '../../snapshot/model/types';
import { canSignal } from '../../base/processes';

/**
 * How long to wait for processes that are still running after the command has ended. At a signal, a
 * shell or npm ends before the processes that it started.
 */
const LATE_PROCESS_WAIT_MS = 2000;
const WRITER_WAIT_MS = 60_000;
const POLL_MS = 10;

/** Waits, up to a time limit, for every process of a run to write its final figures, and merges them. */
export async function collect(folder: string): Promise<Snapshot> {
  const startMs = performance.now();
  for (;;) {
    const open = openParts(folder);
    const writers = open.map((part) => Number(readMarker(folder, part)));
    const writing = writers.some((pid) => pid > 0 && canSignal(pid));
    if (
      open.length === 0 ||
      performance.now() - startMs > (writing ? WRITER_WAIT_MS : LATE_PROCESS_WAIT_MS)
    ) {
      return mergeParts(folder);
    }
    await sleep(POLL_MS);
  }
}
