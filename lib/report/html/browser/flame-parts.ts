// The running and the waiting part of the flame graph's frames.
import type { Selection } from 'd3-selection';
import type { Laid } from 'd3-flame-graph';
import { waitedNs } from '../../../snapshot/model/running';
import { element } from '../../browser/dom';
import type { Frame } from '../frames';

type Boxes = Selection<SVGGElement, Laid<Frame>, HTMLElement, unknown>;

/** The part of a frame's time in which it waited, from 0 to 1. */
function waitingPart({ kind, item }: Frame): number | undefined {
  if (kind !== 'item' || item === undefined || item.atMost || item.busyNs === 0) return undefined;
  const ns = waitedNs(item);
  return ns === undefined ? undefined : ns / item.busyNs;
}

/** Stripes the right end of each frame, by the part of its time in which it waited. */
export function markWaiting(boxes: Boxes): void {
  boxes
    .filter(({ data }) => waitingPart(data) !== undefined)
    .select('foreignObject')
    .classed('waiting', true)
    .style('--waiting', ({ data }) => `${100 * (waitingPart(data) ?? 0)}%`);
}

/** What the plain and the striped parts mean. */
export function partsLegend(): HTMLElement {
  const key = (className: string): HTMLElement => element('span', { className });
  return element(
    'span',
    { className: 'note legend' },
    key('key'),
    'ran',
    key('key waiting'),
    'waited',
  );
}
