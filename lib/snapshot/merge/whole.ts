// The figures that one part of a merge may lack although it had calls: it comes from an earlier
// release, or was recorded without the `running` setting. The merged row then lacks them too.
import type { Timer } from '../model/types';
import { add } from './totals';

type Whole = Pick<Timer, 'failed' | 'runNs' | 'selfRunNs' | 'longestBlockNs'>;

const WAYS = [
  ['failed', (row: Timer) => row.failed, add],
  ['runNs', (row: Timer) => row.runNs, add],
  ['selfRunNs', (row: Timer) => row.selfRunNs, add],
  ['longestBlockNs', (row: Timer) => row.longestBlockNs, Math.max],
] as const;

const isBlank = (row: Timer): boolean => row.count + row.open + row.busyNs === 0;

/** Those of the figures that every row has, apart from rows with nothing in them. */
export function wholeFigures(rows: readonly Timer[]): Whole {
  const whole: Whole = {};
  for (const [key, figureOf, combine] of WAYS) {
    let figure: number | undefined;
    const isWhole = rows.every((row) => {
      const part = figureOf(row);
      if (part !== undefined) figure = combine(figure ?? 0, part);
      return part !== undefined || isBlank(row);
    });
    if (isWhole && figure !== undefined) whole[key] = figure;
  }
  return whole;
}
