// Reads live processes again and again, and gives what happened between the readings.
import { REQUESTS } from '../exit/live-folder';
import { elapsedNs } from '../report/run-facts';
import type { Snapshot } from '../snapshot/model/types';
import { localNodes } from '../snapshot/model/walk';
import { subtractSnapshots } from '../snapshot/window/snapshots';
import { checkFound, mergeLive, readLive, type Reading } from './read';

/** What live processes did between two readings. */
export interface LiveWindow {
  /** Merged over the processes. Its warnings name any that did not answer. */
  snapshot: Snapshot;
  durationNs: number;
  /** The processes that it covers. `program` is the script's path, and is users' text. */
  processes: { pid: number; program: string }[];
  /** Set if another `top` has read a process meanwhile, and so has taken some of its blocks. */
  blocksMayBeLonger: boolean;
}

/** Does to a reading what the process did when it answered, so that the next one's blocks are new. */
function forgetBlocks({ ranks }: Snapshot): void {
  for (const row of ranks.flatMap((rank) => [...rank.timers, ...localNodes(rank.tree)])) {
    if (row.longestBlockNs !== undefined) row.longestBlockNs = 0;
  }
}

const byPath = (readings: readonly Reading[]): Map<string, Reading> =>
  new Map(readings.map((reading) => [reading.path, reading]));

/**
 * Takes a first reading, and throws if nothing is live. Each call of the result gives the next
 * window, or undefined once all the processes have ended. A process counts from its second reading.
 */
export async function watch(
  pid: number | undefined,
): Promise<() => Promise<LiveWindow | undefined>> {
  const first = await readLive(pid, REQUESTS.watch);
  checkFound(pid, first);
  let previous = byPath(first.readings);

  return async () => {
    const { readings, failures } = await readLive(pid, REQUESTS.watch);
    if (readings.length + failures.length === 0) return undefined;
    const pairs = readings.flatMap((later) => {
      const earlier = previous.get(later.path);
      return earlier ? [{ later, earlier }] : [];
    });
    previous = byPath(readings);
    const windows = pairs.map(({ later, earlier }) => {
      forgetBlocks(earlier.snapshot);
      return subtractSnapshots(later.snapshot, earlier.snapshot);
    });
    const snapshot = mergeLive(windows, failures);
    const programs = new Map(pairs.map(({ later }) => [later.pid, later.program]));
    return {
      snapshot,
      durationNs: elapsedNs(snapshot),
      processes: Array.from(programs, ([pid, program]) => ({ pid, program })),
      blocksMayBeLonger: pairs.some(({ later, earlier }) => later.watches !== earlier.watches + 1),
    };
  };
}
