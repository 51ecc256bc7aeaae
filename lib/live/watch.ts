// Reads live processes again and again, and gives what happened between the readings.
import { setTimeout as sleep } from 'node:timers/promises';
import { elapsedNs } from '../report/run-facts';
import type { Snapshot } from '../snapshot/model/types';
import { localNodes } from '../snapshot/model/walk';
import { subtractSnapshots } from '../snapshot/window/snapshots';
import { checkFound, mergeLive, readLive, type Reading, type Readings } from './read';

const [RESTART_MS, RETRY_MS] = [2000, 100];
/** A process may have loaded tickwatch this long before it could be found. */
const START_NS = 250e6;

/** What live processes did between two readings. */
export interface LiveWindow {
  /** Merged over the processes. Its warnings name any that are missing. */
  snapshot: Snapshot;
  durationNs: number;
  /** The processes that it covers. `program` is the script's path, and is users' text. */
  processes: { pid: number; program: string }[];
  /** Set if another `top` has read a process meanwhile, and so has taken some of its blocks. */
  blocksMayBeLonger: boolean;
}

/**
 * The process has set its longest blocks back to 0 since this reading. Doing the same here makes the
 * subtraction take those of the next reading as exact.
 */
function forgetBlocks({ ranks }: Snapshot): void {
  for (const row of ranks.flatMap((rank) => [...rank.timers, ...localNodes(rank.tree)])) {
    if (row.longestBlockNs !== undefined) row.longestBlockNs = 0;
  }
}

/** Reads again for a while if there is nothing, as between the end of a process and its restart. */
async function readAny(pid: number | undefined): Promise<Readings | undefined> {
  for (let tries = RESTART_MS / RETRY_MS; tries > 0; tries--) {
    const all = await readLive(pid, 'watch');
    if (all.readings.length + all.failures.length > 0) return all;
    await sleep(RETRY_MS);
  }
  return undefined;
}

/** `sinceNs` is the time since the earlier readings. */
function windowOf(
  { readings, failures }: Readings,
  previous: readonly Reading[],
  sinceNs: number,
): LiveWindow {
  const warnings = failures.map((failure) => failure.message);
  const windows: Snapshot[] = [];
  const programs = new Map<number, string>();
  let blocksMayBeLonger = false;
  for (const { path, pid, program, watches, snapshot } of readings) {
    const earlier = previous.find((reading) => reading.path === path);
    if (earlier === undefined && elapsedNs(snapshot) > sinceNs + START_NS) {
      warnings.push(`Process ${pid} was not read before, and counts from the next interval.`);
      continue;
    }
    if (earlier) forgetBlocks(earlier.snapshot);
    windows.push(earlier ? subtractSnapshots(snapshot, earlier.snapshot) : snapshot);
    programs.set(pid, program);
    blocksMayBeLonger ||= watches !== (earlier?.watches ?? 0) + 1;
  }
  const present = new Set([...readings, ...failures].map(({ pid }) => pid));
  for (const pid of new Set(previous.map((reading) => reading.pid))) {
    if (!present.has(pid))
      warnings.push(`Process ${pid} has gone, and its last calls are missing.`);
  }
  const snapshot = mergeLive(windows, warnings);
  const processes = Array.from(programs, ([pid, program]) => ({ pid, program }));
  return { snapshot, durationNs: elapsedNs(snapshot), processes, blocksMayBeLonger };
}

/**
 * Takes a first reading, and throws if nothing is live. Each call of the result gives the next
 * window, or undefined once no process is live any more.
 */
export async function watch(
  pid: number | undefined,
): Promise<() => Promise<LiveWindow | undefined>> {
  let askedMs = performance.now();
  let previous = await readLive(pid, 'watch');
  checkFound(pid, previous);
  return async () => {
    const beforeMs = askedMs;
    askedMs = performance.now();
    const all = await readAny(pid);
    if (all === undefined) return undefined;
    const window = windowOf(all, previous.readings, (performance.now() - beforeMs) * 1e6);
    previous = all;
    return window;
  };
}
