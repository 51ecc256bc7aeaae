import { checkChoice } from '../../base/arguments';
import type { ClockInfo } from '../../snapshot/model/types';
import { backendInfo, type BackendInfo } from '../addon/backend';
import { decodeRank } from '../addon/decode';
import { native } from '../addon/native';
import { askForCpuTime } from '../addon/wasm-limits';

/**
 * A clock for `readClock` and `clockResolution`. `wall` is elapsed time. `cpu` is this thread's
 * processor time, and `user` and `system` are its two parts.
 *
 * @example
 * ```ts
 * import { readClock, type ClockKind } from 'tickwatch';
 *
 * const kinds: ClockKind[] = ['wall', 'cpu', 'user', 'system'];
 * for (const kind of kinds) console.log(kind, readClock(kind));
 * ```
 */
export type ClockKind = 'wall' | 'cpu' | 'user' | 'system';

const KINDS: readonly ClockKind[] = ['wall', 'cpu', 'user', 'system'];

/**
 * Says which clock this thread reads, why, and how fine it is. It also says whether the native
 * addon or its WebAssembly fallback does the recording.
 *
 * @example
 * ```ts
 * import { clockInfo } from 'tickwatch';
 *
 * const { source, stepNs, backend } = clockInfo();
 * console.log(`${source} clock, ${stepNs} ns step, ${backend} back end`);
 * ```
 */
export function clockInfo(): ClockInfo & BackendInfo {
  return { ...decodeRank(native.describeClock()).clock, ...backendInfo };
}

let lastUserNs = 0;

/**
 * Reads a clock, in nanoseconds: `wall` for elapsed time, `cpu` for this thread's processor time,
 * or `user` or `system` for a part of that. Only the difference between two readings has a meaning.
 *
 * @example
 * ```ts
 * import { readClock } from 'tickwatch';
 *
 * const before = readClock('cpu');
 * JSON.parse('[1, 2, 3]');
 * console.log(`${readClock('cpu') - before} ns on the processor`);
 * ```
 */
export function readClock(kind: ClockKind): number {
  if (checkChoice('kind', kind, KINDS) === 'wall') return Number(native.now());
  askForCpuTime();
  const [totalNs, systemNs] = native.cpuTime();
  if (kind !== 'user') return kind === 'cpu' ? totalNs : systemNs;
  // The system's part moves in coarser steps than the sum, which must not turn this clock back.
  return (lastUserNs = Math.max(lastUserNs, totalNs - systemNs));
}

/**
 * Returns the smallest step, in nanoseconds, of a clock that `readClock` reads.
 *
 * @example
 * ```ts
 * import { clockResolution } from 'tickwatch';
 *
 * console.log(`the wall clock steps by ${clockResolution('wall')} ns`);
 * ```
 */
export function clockResolution(kind: ClockKind): number {
  if (checkChoice('kind', kind, KINDS) === 'wall') return clockInfo().stepNs;
  const [totalNs, systemNs] = native.cpuResolution();
  return kind === 'cpu' ? totalNs : systemNs;
}
