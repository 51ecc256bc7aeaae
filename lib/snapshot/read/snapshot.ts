import { messageOf } from '../../base/errors';
import { checkPath } from '../../base/files';
import type { Snapshot } from '../model/types';
import { checkSnapshot } from '../model/validate';
import { badFile } from './bad-file';
import { parseSnapshotJson } from './json';
import { readText } from './text';

/**
 * Reads and validates a saved snapshot: plain or gzipped, UTF-8 or UTF-16. A fault is an error with
 * the code `ERR_TICKWATCH_BAD_FILE` that names the file and the cause.
 */
export function readSnapshot(path: string | URL): Snapshot {
  const file = checkPath('path', path);
  const data = parseSnapshotJson(file, readText(file));
  try {
    return checkSnapshot('snapshot', data);
  } catch (error) {
    throw badFile(file, messageOf(error));
  }
}
