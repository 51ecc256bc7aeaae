// The running and the waiting part of the flame graph's frames.
import type { Selection } from 'd3-selection';
import type { Laid } from 'd3-flame-graph';
import { element } from '../../browser/dom';
import { SIZES, type Frame } from '../frames';
import type { Report } from './report';

type Boxes = Selection<SVGGElement, Laid<Frame>, HTMLElement, unknown>;

/** The part of a frame's width that stands for waiting, from 0 to 1. */
function waitingPart({ kind, item }: Frame, sizedBy: Report['sizedBy']): number {
  if (kind !== 'item' || item === undefined || item.atMost || sizedBy === 'ran') return 0;
  return sizedBy === 'waited' ? 1 : SIZES.waited(item) / SIZES.time(item);
}

/** Stripes the right end of each frame, for the part of its width that stands for waiting. */
export function markWaiting(boxes: Boxes, { sizedBy }: Report): void {
  boxes
    .filter(({ data }) => waitingPart(data, sizedBy) > 0)
    .select('foreignObject')
    .classed('waiting', true)
    .style('--waiting', ({ data }) => `${100 * waitingPart(data, sizedBy)}%`);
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
