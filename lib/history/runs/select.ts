import { nameFilter } from '../../base/patterns';
import { badFile } from '../../snapshot/read/bad-file';
import type { Run } from './run';
import { isCommitHash } from './wording';

/** Which runs of a file to use. What is undefined lets all pass. */
export interface RunChoice {
  /** Name patterns. */
  experiment?: readonly string[];
  /** Name patterns. */
  machine?: readonly string[];
  /** A whole revision, or the start of a commit hash. */
  revision?: string;
}

function isRevision(stored: string | undefined, wanted: string): boolean {
  if (stored === undefined) return false;
  // Only a hash may be cut short: `v1.1` must not take in `v1.10`.
  return stored === wanted || (isCommitHash(stored) && stored.startsWith(wanted));
}

/** The options that were given, in words. */
function optionsOf({ experiment, machine, revision }: RunChoice): string {
  const options = { '--experiment': experiment, '--machine': machine, 'the revision': revision };
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return given.map(([name]) => name).join(' or ');
}

/** The runs that are asked for. To be left with none is an error that names the file. */
export function* selectRuns(path: string, runs: Iterable<Run>, choice: RunChoice): Generator<Run> {
  const isExperiment = nameFilter(choice.experiment ?? []);
  const isMachine = nameFilter(choice.machine ?? []);
  let [read, chosen] = [0, 0];
  for (const run of runs) {
    read++;
    // A snapshot has no experiment to be told apart by.
    if (run.experiment !== '' && !isExperiment(run.experiment)) continue;
    if (!isMachine(run.machine)) continue;
    if (choice.revision !== undefined && !isRevision(run.revision, choice.revision)) continue;
    chosen++;
    yield run;
  }
  if (chosen > 0) return;
  if (read > 0) throw badFile(path, `no run fits the options; change or drop ${optionsOf(choice)}`);
  throw badFile(path, 'it holds no runs; add one with tickwatch run --history, or appendHistory()');
}
