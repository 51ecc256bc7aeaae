import { exactWaitedNs } from '../snapshot/model/running';
import type { Row } from '../snapshot/select/hidden';
import { formatDuration, type DurationStyle } from './units';

/** `ran 5 ms`, `waited 95 ms` and `longest block 2 ms`, where a row has those figures. */
export function runningFacts(row: Row, style: DurationStyle): string[] {
  const figures = {
    ran: row.runNs,
    waited: exactWaitedNs(row),
    'longest block': row.longestBlockNs,
  };
  return Object.entries(figures).flatMap(([name, ns]) =>
    ns === undefined ? [] : `${name} ${formatDuration(ns, style)}`,
  );
}
