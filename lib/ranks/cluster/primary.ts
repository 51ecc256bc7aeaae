import cluster, { type Worker } from 'node:cluster';
import { checkNumber, checkOptions } from '../../base/arguments';
import { coded } from '../../base/errors';
import { snapshot } from '../../record';
import { mergeSnapshots } from '../../snapshot/merge/snapshots';
import type { Snapshot } from '../../snapshot/model/types';
import { processPart } from '../process-part';
import { allAnswers, followClears, hasAnswered, hasExitedAnswers, keepAnswer } from './answers';
import { ask } from './ask';
import { guardRounding } from './rounding';

/**
 * The options of `clusterSnapshot`.
 *
 * @example
 * ```ts
 * import { clusterSnapshot, type ClusterOptions } from 'tickwatch';
 *
 * const options: ClusterOptions = { timeoutMs: 5000 };
 * console.log((await clusterSnapshot(options)).warnings);
 * ```
 */
export interface ClusterOptions {
  /**
   * How many milliseconds to wait for the workers, which are all asked at once. By default 2,000.
   */
  timeoutMs?: number;
}

const DEFAULT_TIMEOUT_MS = 2000;
/** A longer timer would fire at once. */
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;
const IDS_IN_A_WARNING = 10;
const EXIT_ADVICE = 'await clusterSnapshot() before a worker stops, to keep them';

let highestId = 0;
/** The workers of each call that is under way. One that has disconnected may still answer. */
const beingAsked = new Set<readonly Worker[]>();

/**
 * The warning that lists exited workers. Node forgets them, but it numbers workers from 1, so the
 * missing ids are those that have exited.
 */
function exitedWarnings(workers: readonly Worker[], anyAnswered: boolean): string[] {
  const aliveIds = new Set(workers.map((worker) => worker.id));
  for (const id of aliveIds) highestId = Math.max(highestId, id);
  const count = highestId - aliveIds.size;
  if (count === 0) return [];
  const latest: number[] = [];
  for (let id = highestId; id > 0 && latest.length < IDS_IN_A_WARNING; id--) {
    if (!aliveIds.has(id)) latest.unshift(id);
  }
  const list = latest.join(', ');
  const since = anyAnswered ? ' since the last answer' : '';
  const loss = `figures${since} are left out; ${EXIT_ADVICE}`;
  if (count === 1) return [`cluster worker ${list} has exited: its ${loss}`];
  const more = count > latest.length ? ` and ${count - latest.length} earlier ones` : '';
  return [`cluster workers ${list}${more} have exited: their ${loss}`];
}

/** Asks a worker for its figures and keeps them, or gives the warning that says why it could not. */
async function update(worker: Worker, waitMs: number): Promise<string[]> {
  const label = `cluster worker ${worker.id}`;
  const outcome = await ask(worker, label, waitMs);
  if ('part' in outcome) {
    keepAnswer(worker.id, outcome.part);
    return [];
  }
  const since = hasAnswered(worker.id) ? ' since the last answer' : '';
  const name = `${label} (pid ${worker.process.pid ?? 0})`;
  const advice = outcome.fault.startsWith('has exited') ? `; ${EXIT_ADVICE}` : '';
  return [`${name} ${outcome.fault}: its figures${since} are left out${advice}`];
}

/** Merges the figures of the cluster's workers, and the primary's own if it has any. */
export async function clusterSnapshot(options: unknown): Promise<Snapshot> {
  const { timeoutMs = DEFAULT_TIMEOUT_MS } = checkOptions('options', options, ['timeoutMs']);
  const waitMs = checkNumber('timeoutMs', timeoutMs, 0, LONGEST_TIMEOUT_MS);
  if (!cluster.isPrimary) {
    const message =
      'clusterSnapshot() was called in a cluster worker; call it in the primary, or use snapshot() ' +
      "for this worker's own figures";
    throw coded('ERR_TICKWATCH_NOT_PRIMARY', new Error(message));
  }

  const workers = Object.values(cluster.workers ?? {}).filter((worker) => worker !== undefined);
  beingAsked.add(workers);
  const faults = await Promise.all(workers.map((worker) => update(worker, waitMs)));
  // Read the figures only after the wait, so that if two calls overlap, the one that ends later has
  // the later figures.
  const own = snapshot();
  // A primary that timed nothing is left out, because its idle wall time would lower every share.
  const timed = own.timers.length + own.tree.length > 0;
  followClears(own.ranks[0]?.clears ?? 0);
  const alive = [...beingAsked, Object.values(cluster.workers ?? {})].flat();
  beingAsked.delete(workers);
  const answers = allAnswers(new Set(alive.map((worker) => worker?.id)));
  const merged = mergeSnapshots([
    processPart(timed ? own : { ...own, ranks: [] }, 'primary'),
    ...answers,
  ]);
  guardRounding(merged.timers);
  const warnings = [...exitedWarnings(workers, hasExitedAnswers()), ...faults.flat()];
  return { ...merged, warnings: [...warnings, ...merged.warnings] };
}
