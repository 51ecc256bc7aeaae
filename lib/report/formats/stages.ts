import type { Snapshot } from '../../snapshot/model/types';
import { selectStages } from '../../snapshot/select/rows';
import type { Layout } from '../options';
import { TimerTable } from '../text/timer-table';

/** Each top-level section, and under it one flat row per name that ran inside it. */
export function render(snapshot: Snapshot, layout: Layout): string {
  const table = new TimerTable(snapshot, layout);
  for (const { node, rows } of selectStages(snapshot, layout)) {
    table.add(node, { tone: node.hidden ? 'dim' : 'bold' });
    for (const row of rows) table.add(row, { prefix: '  ', stageNs: node.busyNs });
    table.addGap();
  }
  table.addOutside();
  return table.finish();
}
