// Makes a snapshot from the binary ("packed") figures that the addon wrote in another process.
import { unpack } from '../../exit/unpack';
import type { Rank, Snapshot } from '../../snapshot/model/types';

type Recording = typeof import('../../record');

let recording: Recording | undefined;

/**
 * Loads the recording code with the `TICKWATCH_*` variables hidden. They are meant for the user's
 * programs, and could make this process write a report of its own.
 */
function loadWithoutVariables(): Recording {
  const variables = Object.entries(process.env).filter(([name]) => /^TICKWATCH_/i.test(name));
  for (const [name] of variables) Reflect.deleteProperty(process.env, name);
  try {
    return require('../../record') as Recording;
  } finally {
    Object.assign(process.env, Object.fromEntries(variables));
  }
}

/** The cost of a call is measured here, under the settings in `mode`. `origin` names the process. */
export function snapshotOfPacked(
  packed: Uint8Array,
  mode: object,
  origin: Partial<Pick<Rank, 'pid' | 'host'>>,
): Snapshot {
  recording ??= loadWithoutVariables();
  recording.configure(mode);
  const snapshot = recording.snapshotOfEncoded(unpack(packed));
  for (const rank of snapshot.ranks) Object.assign(rank, origin);
  return snapshot;
}
