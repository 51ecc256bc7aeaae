// Warnings that are derived from the merged rows. Each merge drops the old ones and derives them again.
import { quoted } from '../../base/text';
import { sampleCount } from '../model/histogram';
import { hasRunningTime } from '../model/running';
import type { Rank, Timer } from '../model/types';

const NAMES_IN_A_WARNING = 5;

/** The first few names, for a warning: `"a", "b" and 3 more`. */
export function someOf(names: readonly string[]): string {
  const listed = names.toSorted().slice(0, NAMES_IN_A_WARNING).map(quoted).join(', ');
  const more = names.length - NAMES_IN_A_WARNING;
  return more > 0 ? `${listed} and ${more} more` : listed;
}

interface Caveat {
  /** A merge knows the warnings in saved snapshots by this text, so it must not change. */
  opening: string;
  advice: string;
  rowsOf: (timers: readonly Timer[], ranks: readonly Rank[]) => Timer[];
}

function withFailuresLeftOut(timers: readonly Timer[], ranks: readonly Rank[]): Timer[] {
  const lacking = timers.filter((row) => row.failed === undefined);
  if (lacking.length === 0) return [];
  const failing = ranks.flatMap((rank) => rank.timers.filter((row) => row.failed));
  const names = new Set(failing.map((row) => row.name));
  return lacking.filter((row) => names.has(row.name));
}

const CAVEATS: readonly Caveat[] = [
  {
    opening: 'Percentiles leave out the calls made while they were not enabled, for ',
    advice: 'Enable them from the start, as with TICKWATCH_PERCENTILES=1.',
    rowsOf: (timers) =>
      timers.filter((row) => row.histogram && sampleCount(row.histogram) < row.count),
  },
  {
    opening: 'The expected interval differs, and each call is counted against its own, for ',
    advice: 'Give all stopwatches of a name the same expectedIntervalNs.',
    rowsOf: (timers) => timers.filter((row) => row.interval?.expectedNs === 0),
  },
  {
    opening: 'Running time is left out, since some calls were made without it, for ',
    advice: 'Measure it from the start, as with TICKWATCH_RUNNING=1.',
    rowsOf: (timers, ranks) =>
      ranks.some(hasRunningTime)
        ? timers.filter((row) => row.runNs === undefined && row.busyNs + row.count > 0)
        : [],
  },
  {
    opening: 'Failures are left out, since some ranks did not count them, for ',
    advice: 'Record those ranks again with this version of tickwatch.',
    rowsOf: withFailuresLeftOut,
  },
];

/** The warnings, each once, with the caveats of these rows in place of any earlier ones. */
export function withCaveats(
  warnings: readonly string[],
  timers: readonly Timer[],
  ranks: readonly Rank[],
): string[] {
  const kept = warnings.filter((text) => !CAVEATS.some(({ opening }) => text.startsWith(opening)));
  const caveats = CAVEATS.flatMap(({ opening, advice, rowsOf }) => {
    const names = rowsOf(timers, ranks).map((row) => row.name);
    if (names.length === 0) return [];
    return `${opening}${someOf(names)}. ${advice}`;
  });
  return [...new Set(kept), ...caveats];
}
