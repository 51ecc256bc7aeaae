// When a worker exits, a row's parts are added up in another order. With fractions, that can lower
// the last digit, which Prometheus takes for a restart. The core does the same for threads.
import type { Timer } from '../../snapshot/model/types';

const SUMS = ['totalNs', 'busyNs', 'selfNs', 'operations', 'cpuUserNs', 'cpuSystemNs'] as const;
/** The largest relative decrease that counts as rounding. A larger one comes from a clear. */
const TOLERANCE = 1e-12;

let previous = new Map<string, (number | undefined)[]>();

/** Raises each sum to its value at the last call, if only rounding puts it below that. */
export function guardRounding(timers: readonly Timer[]): void {
  for (const row of timers) {
    const before = previous.get(row.name) ?? [];
    SUMS.forEach((key, place) => {
      const [sum, was = 0] = [row[key], before[place]];
      if (sum !== undefined && sum < was && was - sum <= was * TOLERANCE) row[key] = was;
    });
  }
  previous = new Map(timers.map((row) => [row.name, SUMS.map((key) => row[key])]));
}
