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

/** The warnings of a window, each for a list of quoted names. */
export const LOST = {
  all: (list) =>
    `The window lacks what came before a clear of all figures, for ${list}. ` +
    'Do not call clearAll() within a window.',
  restart: (list) =>
    `The window lacks what came before a restart, for ${list}. ` +
    'Take both snapshots from the same run.',
  names: (list) =>
    'The window may lack calls or have earlier ones, since a stopwatch was cleared or destroyed, ' +
    `for ${list}. Do not clear it within a window, and end it with release().`,
  ranks: (list) =>
    `The window lacks the ranks that are in only one of its snapshots, for ${list}. ` +
    'Take both from the same threads and processes.',
};
