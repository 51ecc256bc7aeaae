// The figures that one part of a merge may lack although it had calls: it comes from an earlier
// release, or was recorded without the `running` setting. The merged row then lacks them too.
import type { Timer } from '../model/types';

type Whole = Pick<Timer, 'failed' | 'runNs' | 'selfRunNs' | 'longestBlockNs'>;

const add = (a: number, b: number): number => Math.min(a + b, Number.MAX_VALUE);
const WAYS = [
  ['failed', add],
  ['runNs', add],
  ['selfRunNs', add],
  ['longestBlockNs', Math.max],
] as const;

const isBlank = (row: Timer): boolean => row.count + row.open + row.busyNs === 0;

/** Those of the figures that every row has, apart from rows with nothing in them. */
export function wholeFigures(rows: readonly Timer[]): Whole {
  const whole: Whole = {};
  for (const [key, combine] of WAYS) {
    let figure: number | undefined;
    const isWhole = rows.every((row) => {
      const part = row[key];
      if (part !== undefined) figure = combine(figure ?? 0, part);
      return part !== undefined || isBlank(row);
    });
    if (isWhole && figure !== undefined) whole[key] = figure;
  }
  return whole;
}
