// What the WebAssembly back end cannot do. Asking for it gives one warning on each thread.
import { USE_ADDON, warnProcessNow } from '../../base/errors';
import { onWasm } from './backend';

const LIMITS = {
  NO_COUNTER: `cannot read the processor's counter, so it reads the OS clock. ${USE_ADDON}.`,
  NO_THREAD_CPU_TIME:
    "gives the whole process's CPU time on this runtime. For one thread's, use Node 22.19 or later.",
  NO_WORKER_REPORT:
    "cannot report a worker's figures at exit. Post its snapshot() to the main thread, or call " +
    'writeReport() in it.',
  NO_READ_OF_THREADS:
    "cannot read other threads, so their figures are missing. Post each thread's " +
    "snapshot({ threads: 'own' }) to one of them, and call mergeSnapshots.",
  NO_CLEAR_OF_THREADS:
    "cannot clear other threads. Call clearAll({ threads: 'own' }) on each of them.",
};

const warned = new Set<string>();

/** Warns, unless it has before, and gives the message. */
export function warnOfLimit(limit: keyof typeof LIMITS): string {
  const message = `The WebAssembly back end ${LIMITS[limit]}`;
  const isFirst = !warned.has(limit);
  warned.add(limit);
  if (isFirst) warnProcessNow(`TICKWATCH_${limit}`, message);
  return message;
}

/** Whether a thread's processor time is really the whole process's. */
export const lacksThreadCpuTime = (): boolean => onWasm && !('threadCpuUsage' in process);

/** Call it when the program asks for a thread's processor time. */
export function askForCpuTime(): void {
  if (lacksThreadCpuTime()) warnOfLimit('NO_THREAD_CPU_TIME');
}
