import {
  fault,
  flag,
  listOf,
  numberThat,
  objectOf,
  optional,
  text,
} from '../../snapshot/model/shapes';
import type { Shape } from '../../snapshot/model/shapes';
import { badFile } from '../../snapshot/read/bad-file';
import { LARGEST } from '../files/limit';
import type { Run, RunTimer } from './run';

const amount = numberThat('a finite number, at least 0', (n) => n >= 0 && Number.isFinite(n));
const time = numberThat(`a number from 0 to ${LARGEST}`, (n) => n >= 0 && n <= LARGEST);

/** Without a zone, the moment would depend on where the file is read. */
const WITH_ZONE = /^\d{4}-\d\d-\d\d(?:[T ][\d:.]+(?:Z|[-+]\d\d:?\d\d))?$/;

const date: Shape = (value) =>
  typeof value === 'string' && WITH_ZONE.test(value) && Number.isFinite(Date.parse(value))
    ? undefined
    : fault('a date such as "2026-01-31T12:00:00Z"', value);

const run = objectOf<Run>({
  version: numberThat('1', (n) => n === 1),
  date,
  experiment: text,
  machine: text,
  ranks: numberThat('a whole number, at least 1', (n) => n >= 1 && Number.isInteger(n)),
  totalNs: time,
  revision: optional(text),
  comment: optional(text),
  jobId: optional((value) => (typeof value === 'number' ? amount(value) : text(value))),
  flops: optional(amount),
  clock: optional(text),
  timers: listOf(
    objectOf<RunTimer>({
      name: text,
      count: amount,
      busyNs: time,
      totalNs: time,
      operations: optional(amount),
      failed: optional(amount),
      runNs: optional(time),
      selfRunNs: optional(time),
      longestBlockNs: optional(time),
      partial: optional(flag),
    }),
  ),
});

/** Checks a run that was made here, so that nothing is stored or used that a reader would refuse. */
export function checkNewRun(made: Run): Run {
  const found = run(made);
  if (found) throw found.raise(`run${found.path}`, found.wanted, found.got);
  return made;
}

/** Tools such as jq and pandas write null for a field that a run lacks. */
function dropNulls(value: unknown): void {
  const { timers } = Object(value) as Record<string, unknown>;
  for (const owner of [value, timers].flat()) {
    if (typeof owner !== 'object' || owner === null) continue;
    for (const [key, field] of Object.entries(owner)) {
      if (field === null) Reflect.deleteProperty(owner, key);
    }
  }
}

/** Checks a value read from a line of a history. Fields unknown to us pass. */
export function checkRun(value: unknown, path: string, line: number): Run {
  let found = run(value);
  if (found?.got === null) {
    dropNulls(value);
    found = run(value);
  }
  if (!found) return value as Run;
  const { version, takenAt } = Object(value) as Record<string, unknown>;
  let cause = found.raise(`run${found.path}`, found.wanted, found.got).message;
  if (takenAt !== undefined) cause = 'it is a snapshot, not a history; tickwatch report shows it';
  else if (typeof version === 'number' && version > 1) {
    cause = `the run has format version ${version}, newer than this tickwatch reads; upgrade tickwatch`;
  }
  throw badFile(path, cause, line);
}
