import type { Snapshot } from '../../snapshot/model/types';
import { treeInSight } from '../../snapshot/select/rows';
import { drawBranches } from '../text/branches';
import type { TimerLayout } from '../text/chosen-columns';
import { TimerTable } from '../text/timer-table';

/** The call tree, by default in order of first use, and then the rows that it lacks. */
export function render(snapshot: Snapshot, layout: TimerLayout): string {
  const table = new TimerTable(snapshot, layout);
  drawBranches(treeInSight(snapshot, layout), layout, (node, place) => {
    table.add(node, place);
  });
  table.addOutside();
  return table.finish();
}
