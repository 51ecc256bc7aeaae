// Node hands a message whose `cmd` starts with NODE_ to 'internalMessage' listeners only. So the
// program's own 'message' listeners never see ours, and listening keeps no process alive.
import type { Snapshot } from '../../snapshot/model/types';

export const EVENT = 'internalMessage';
export const QUESTION = 'NODE_TICKWATCH_QUESTION';
export const ANSWER = 'NODE_TICKWATCH_ANSWER';

/** From the primary. */
export interface Question {
  cmd: typeof QUESTION;
  id: string;
  /** For the worker's ranks. */
  label: string;
  /** When the primary stops waiting, in milliseconds of the monotonic clock that they share. */
  deadlineMs: number;
}

/**
 * A worker's figures, or why there are none. `fault` continues a sentence that starts with the
 * worker's label.
 */
export type Outcome = { part: Snapshot } | { fault: string };

/** From a worker. */
export interface Answer {
  cmd: typeof ANSWER;
  id: string;
  outcome: Outcome;
}

/** The monotonic clock that `deadlineMs` refers to. */
export function nowMs(): number {
  return Number(process.hrtime.bigint()) / 1e6;
}
