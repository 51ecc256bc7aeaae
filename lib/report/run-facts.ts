import type { Rank, Snapshot } from '../snapshot/model/types';
import { formatDuration } from './units';

/** The clocks that the ranks read, each with its coarsest step. Empty where none is known. */
export function clocksOf(ranks: readonly Rank[], ascii: boolean): string {
  const steps = new Map<string, number>();
  for (const { clock } of ranks) {
    if (clock === undefined) continue;
    const unfenced = clock.source === 'tsc' && !clock.fenced;
    const name = unfenced ? 'unfenced tsc' : clock.source;
    steps.set(name, Math.max(steps.get(name) ?? 0, clock.stepNs));
  }
  const clocks = Array.from(steps, ([name, stepNs]) => {
    const step = formatDuration(stepNs >= 1 ? Math.round(stepNs) : stepNs, { ascii });
    return name === 'manual' ? 'manual clock' : `${name} clock, ${step} step`;
  });
  return clocks.join('; ');
}

/** The longest wall time of one thread. That of the overflow rank is a sum over many. */
export function elapsedNs({ ranks, wallNs }: Pick<Snapshot, 'ranks' | 'wallNs'>): number {
  const single = ranks.filter((rank) => rank.threads === 1);
  if (single.length === 0 || single.length === ranks.length) return wallNs;
  return single.reduce((longest, rank) => Math.max(longest, rank.wallNs), 0);
}
