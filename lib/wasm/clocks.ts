// The clocks that JavaScript gives to the WebAssembly module.
import { performance } from 'node:perf_hooks';
import { ON_WINDOWS } from '../base/runtime';

// Taken now, so that the fake timers of a test runner do not move them. A mock of `performance.now`
// may be in place already, and leaves the prototype's as it is. Bun has none there.
const { now } = Object.getPrototypeOf(performance) as { now?: () => number };
export const nowMs = now?.bind(performance) ?? performance.now.bind(performance);
const processCpuUsage = process.cpuUsage.bind(process);
/** From Node 22.19 and 23.9 on. */
const threadCpuUsage = (process as { threadCpuUsage?: () => NodeJS.CpuUsage }).threadCpuUsage?.bind(
  process,
);

const { nodeTiming } = performance;

/** How long the event loop has waited. Only Node can tell. */
export const idleMs = (): number => nodeTiming.idleTime;

/** When `nowMs` was 0, on the time base of `process.hrtime`. */
export function originNs(): bigint {
  // Each try is too early by the time between its two readings, so the latest is the best.
  const tries = Array.from(
    { length: 5 },
    () => process.hrtime.bigint() - BigInt(Math.round(nowMs() * 1e6)),
  );
  return tries.reduce((best, each) => (each > best ? each : best));
}

type CpuPair = [totalNs: number, systemNs: number];

/** This thread's processor time, or where the runtime cannot tell that, the whole process's. */
export function cpuTimeNs(): CpuPair {
  // First in any case: on Linux it brings the thread's own account up to date.
  const ofProcess = processCpuUsage();
  const { user, system } = threadCpuUsage?.() ?? ofProcess;
  return [(user + system) * 1000, system * 1000];
}

/** JavaScript cannot ask the system, so these are its usual steps. For Linux's tick, the longest. */
export function cpuResolutionNs(): CpuPair {
  if (ON_WINDOWS) return [15_625_000, 15_625_000];
  return [1000, process.platform === 'darwin' ? 1000 : 10_000_000];
}
