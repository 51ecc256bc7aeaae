// Reads the figures of live processes.
import { setMaxListeners } from 'node:events';
import { coded, messageOf } from '../base/errors';
import { parseHeading, splitLine } from '../exit/heading';
import { REQUESTS, type LiveFile } from '../exit/live-folder';
import { snapshotOfPacked } from '../ranks/run/packed-figures';
import { mergeIfSeveral } from '../snapshot/merge/snapshots';
import type { Snapshot } from '../snapshot/model/types';
import { ask } from './ask';
import { findLive, notLive } from './find';

const LIMIT_MS = 5000;
/** How long `watch` waits once a process has answered, so that a stopped one hardly delays the rest. */
const AFTER_ANOTHER_MS = 1000;

type Request = keyof typeof REQUESTS;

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

interface Answer {
  bytes: Buffer;
  takenAt: string;
}

function decode(file: LiveFile, { bytes, takenAt }: Answer): Reading {
  const [line, rest] = splitLine(bytes);
  if (!line.startsWith('{'))
    throw new Error('it closed the connection with no figures. Try again.');
  const { host, mode, program } = parseHeading(line, 'tickwatch');
  const [watches, packed] = splitLine(rest);
  const snapshot = { ...snapshotOfPacked(packed, mode, { pid: file.pid, host }), takenAt };
  return { ...file, program, watches: Number(watches), snapshot };
}

/** Asks the processes that `findLive` gives, all at once. */
export async function readLive(pid: number | undefined, request: Request): Promise<Readings> {
  const files = findLive(pid);
  const limit = new AbortController();
  setMaxListeners(0, limit.signal);
  const giveUpIn = (ms: number): void => {
    setTimeout(limit.abort.bind(limit), ms).unref();
  };
  giveUpIn(LIMIT_MS);
  const answerOf = async (file: LiveFile): Promise<Answer | undefined> => {
    const bytes = await ask(file, REQUESTS[request], limit.signal);
    if (bytes === undefined) return undefined;
    if (request === 'watch') giveUpIn(AFTER_ANOTHER_MS);
    return { bytes, takenAt: new Date().toISOString() };
  };
  // Decoding waits for all the answers, so that they are of the same moment.
  const answers = await Promise.allSettled(files.map(answerOf));
  const all: Readings = { readings: [], failures: [] };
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

/** Merges snapshots of live processes, and adds warnings about those that are missing. */
export function mergeLive(snapshots: Snapshot[], warnings: string[]): Snapshot {
  const merged = mergeIfSeveral(snapshots);
  return { ...merged, warnings: [...merged.warnings, ...warnings] };
}

/** The present figures of a live process, and of the live processes below it. */
export async function snapshotOfProcess(pid: number): Promise<Snapshot> {
  const all = await readLive(pid, 'read');
  checkFound(pid, all);
  return mergeLive(
    all.readings.map((reading) => reading.snapshot),
    all.failures.map((failure) => failure.message),
  );
}
