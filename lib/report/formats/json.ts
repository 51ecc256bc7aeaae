import type { Snapshot } from '../../snapshot/model/types';
import { jsonLine } from '../json-line';

/** The whole snapshot on one line, as `readSnapshot` reads it. */
export function render(snapshot: Snapshot): string {
  return jsonLine(snapshot);
}
