// Cycle logs and histories load on first use.
import type { Cycle } from '../history/cycles/reader';
import type { CycleLogWriter } from '../history/cycles/writer';
import type { RunOptions } from '../history/runs/append';
import type { Run } from '../history/runs/run';
import { snapshot as live } from '../record';
import type { Snapshot } from '../snapshot/model/types';

/** A file that gets the timings of each step of a simulation, a training loop or a game. */
export class CycleLog {
  readonly #writer: CycleLogWriter;

  /** A file that exists is appended to. */
  constructor(path: string | URL) {
    const writer = require('../history/cycles/writer') as typeof import('../history/cycles/writer');
    this.#writer = new writer.CycleLogWriter(path);
  }

  /**
   * Appends each timer's busy time since the previous step, as its mean, deviation, min and max
   * over the ranks. It also accepts the result of `gatherSnapshot`, which is null on all ranks but
   * one. Null does nothing.
   */
  next(snapshot: Snapshot | null = live()): void {
    this.#writer.next(snapshot);
  }
}

/** Reads a cycle log. */
export function readCycleLog(path: string | URL): Cycle[] {
  const reader = require('../history/cycles/reader') as typeof import('../history/cycles/reader');
  return reader.readCycleLog(path);
}

/** Adds one run to a history, as a line of JSON. */
export function appendHistory(path: string | URL, run: RunOptions): void {
  const writer = require('../history/runs/append') as typeof import('../history/runs/append');
  writer.appendRun(path, run, live);
}

/** Reads the runs of a history, in the order they were written. */
export function readHistory(path: string | URL): Run[] {
  const reader = require('../history/runs/read') as typeof import('../history/runs/read');
  return reader.readHistory(path);
}
