import type { Snapshot } from '../../snapshot/model/types';
import { selectTimers } from '../../snapshot/select/rows';
import type { TimerLayout } from '../text/chosen-columns';
import { TimerTable } from '../text/timer-table';

/** One row per name, by default the longest first. */
export function render(snapshot: Snapshot, layout: TimerLayout): string {
  const table = new TimerTable(snapshot, layout);
  const rows = selectTimers(snapshot, { ...layout, sort: layout.sort ?? 'time' });
  for (const row of rows) table.add(row);
  return table.finish();
}
