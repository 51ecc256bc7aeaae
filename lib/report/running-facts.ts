import { exactWaitedNs } from '../snapshot/model/running';
import type { Row } from '../snapshot/select/hidden';
import { boundSign } from './bound-signs';
import { formatDuration, type DurationStyle } from './units';

/** `ran 5 ms`, `waited 95 ms` and `longest block 2 ms`, where a row has those figures. */
export function runningFacts(row: Row, style: DurationStyle): string[] {
  const fact = (opening: string, ns: number | undefined): string[] =>
    ns === undefined ? [] : [opening + formatDuration(ns, style)];
  return [
    ...fact('ran ', row.runNs),
    ...fact('waited ', exactWaitedNs(row)),
    ...fact(`longest block ${boundSign(row, 'longestBlockNs', style.ascii)}`, row.longestBlockNs),
  ];
}
