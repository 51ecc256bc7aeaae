import { snapshot, subtractSnapshots } from 'tickwatch';
import { lap } from '../../support/recording.mjs';

/** This thread's figures. Workers of other tests may have left theirs. */
export const own = () => snapshot({ threads: 'own' });

/** The window in which `work` runs. */
export function windowOf(work) {
  const earlier = own();
  work();
  return subtractSnapshots(own(), earlier);
}

export const laps = (watch, samples) => samples.forEach((ns) => lap(watch, ns));

export const LOST = {
  all: 'The window lacks what came before a clear of all figures, for ',
  restart: 'The window lacks what came before a restart, for ',
  names:
    'The window may lack calls or have earlier ones, since a stopwatch was cleared or destroyed, for ',
  ranks: 'The window lacks the ranks that are in only one of its snapshots, for ',
};
