// Reads the figures of live processes.
import { coded, messageOf } from '../base/errors';
import { parseHeading, splitLine } from '../exit/heading';
import { REQUESTS, type LiveFile } from '../exit/live-folder';
import { snapshotOfPacked } from '../ranks/run/packed-figures';
import { mergeSnapshots } from '../snapshot/merge/snapshots';
import type { Snapshot } from '../snapshot/model/types';
import { ask } from './ask';
import { findLive, notLive } from './find';

/** The answer of one process. */
export interface Reading extends LiveFile {
  program: string;
  /** How many `watch` requests it has answered. */
  watches: number;
  snapshot: Snapshot;
}

/** The answers of some processes, and a sentence on each that is there but could not be read. */
export interface Readings {
  readings: Reading[];
  failures: { pid: number; message: string }[];
}

function decode(file: LiveFile, answer: Buffer): Reading {
  const [line, rest] = splitLine(answer);
  if (!line.startsWith('{'))
    throw new Error('it closed the connection with no figures. Try again.');
  const { host, mode, program } = parseHeading(line, 'tickwatch');
  const [watches, packed] = splitLine(rest);
  const snapshot = snapshotOfPacked(packed, mode, { pid: file.pid, host });
  return { ...file, program, watches: Number(watches), snapshot };
}

/** Asks the processes that `findLive` gives, all at once. */
export async function readLive(pid: number | undefined, request: string): Promise<Readings> {
  const all: Readings = { readings: [], failures: [] };
  const files = findLive(pid);
  // Decoding waits for all the answers, so that they are of the same moment.
  const answers = await Promise.allSettled(files.map((file) => ask(file, request)));
  files.forEach((file, at) => {
    const answer = answers[at];
    try {
      if (answer?.status === 'rejected') throw answer.reason;
      if (answer?.value) all.readings.push(decode(file, answer.value));
    } catch (error) {
      const message = `Cannot read process ${file.pid}: ${messageOf(error)}`;
      all.failures.push({ pid: file.pid, message });
    }
  });
  return all;
}

/** Throws unless the process was read, or with no pid unless any was. */
export function checkFound(pid: number | undefined, { readings, failures }: Readings): void {
  const isAsked = (it: { pid: number }): boolean => pid === undefined || it.pid === pid;
  if (readings.some(isAsked)) return;
  const failure = failures.find(isAsked);
  throw failure ? coded('ERR_TICKWATCH_NO_ANSWER', new Error(failure.message)) : notLive(pid);
}

/** Merges snapshots of live processes, with a warning for each process that is missing. */
export function mergeLive(snapshots: Snapshot[], failures: Readings['failures']): Snapshot {
  const merged = snapshots.length === 1 && snapshots[0] ? snapshots[0] : mergeSnapshots(snapshots);
  return { ...merged, warnings: [...merged.warnings, ...failures.map((it) => it.message)] };
}

/** The present figures of a live process, and of the live processes below it. */
export async function liveSnapshot(pid: number): Promise<Snapshot> {
  const all = await readLive(pid, REQUESTS.read);
  checkFound(pid, all);
  return mergeLive(
    all.readings.map((reading) => reading.snapshot),
    all.failures,
  );
}
