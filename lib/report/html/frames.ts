import { waitedNs } from '../../snapshot/model/running';
import { sumOf } from '../../snapshot/model/share';
import { frameRanNs, frameTimeNs } from '../frame-times';
import { childWidths, topWidths, type Size } from '../frame-widths';
import { ancestorsOf, type Item } from './items';

/** What the graph can be sized by. */
export const FIGURES = {
  time: (item) => item.busyNs,
  ran: (item) => item.runNs ?? 0,
  waited: (item) => waitedNs(item) ?? 0,
} satisfies Record<string, Size<Item>>;

function frameWaitedNs(item: Item): number {
  if (waitedNs(item) === undefined) return 0;
  // What ran after the item had ended takes nothing from its wait.
  return Math.max(0, frameTimeNs(item) - Math.min(frameRanNs(item), FIGURES.ran(item)));
}

/** The same figures as widths, in which no time is in two frames because of recursion. */
export const SIZES: Record<keyof typeof FIGURES, Size<Item>> = {
  time: frameTimeNs,
  ran: frameRanNs,
  waited: frameWaitedNs,
};

/** One box of the flame graph. */
export interface Frame {
  /**
   * `above` is the root or an ancestor of the item that is zoomed into. `rest` stands for siblings
   * that are too narrow to draw.
   */
  kind: 'above' | 'item' | 'rest';
  /** Undefined for the root. A `rest` frame has the item of its parent. */
  item: Item | undefined;
  /** The items that a `rest` stands for. */
  narrow?: Item[];
  /** Its width, in nanoseconds. */
  value: number;
  /** Whether it is drawn narrower than its size, because calls at or above its level overlap. */
  squeezed: boolean;
  parent: Frame | undefined;
  children: Frame[];
}

/** More boxes than this take a browser too long to draw, so the narrowest are summed. */
const MOST_FRAMES = 1500;
/** Rounding and the cost of timing alone narrow a frame by less than this. */
const SQUEEZED_BELOW = 0.99;

function add(
  parent: Frame | undefined,
  fields: Pick<Frame, 'kind' | 'item' | 'value'>,
  sizeNs = 0,
): Frame {
  const squeezed = fields.value + 1 < sizeNs * SQUEEZED_BELOW;
  const frame = { ...fields, squeezed, parent, children: [] };
  parent?.children.push(frame);
  return frame;
}

/** Every frame, parents first, or undefined if they are too many. */
function tryFrames(
  top: Item[],
  zoom: Item | undefined,
  least: number,
  size: Size<Item>,
): Frame[] | undefined {
  const widths = topWidths(zoom ? [zoom] : top, size);
  const value = sumOf([...widths.values()], (width) => width);
  const frames: Frame[] = [];
  for (const item of [undefined, ...(zoom ? ancestorsOf(zoom) : [])]) {
    frames.push(add(frames.at(-1), { kind: 'above', item, value }));
  }
  const fill = (parent: Frame | undefined, below: Map<Item, number>): void => {
    const narrow: Item[] = [];
    let restNs = 0;
    for (const [item, width] of below) {
      if (width > 0 && width >= value * least) {
        frames.push(add(parent, { kind: 'item', item, value: width }, size(item)));
      } else {
        narrow.push(item);
        restNs += width;
      }
    }
    if (restNs === 0) return;
    const rest = add(parent, { kind: 'rest', item: parent?.item, value: restNs });
    frames.push(Object.assign(rest, { narrow }));
  };
  fill(frames.at(-1), widths);
  // The list grows as it is walked.
  for (const frame of frames) {
    if (frame.kind === 'item' && frame.item)
      fill(frame, childWidths(frame.item, frame.value, size));
    if (frames.length > MOST_FRAMES && least < 1) return undefined;
  }
  return frames;
}

/**
 * The frames to draw, the root first and parents before children. `zoom` fills the width, and items
 * below the fraction `least` of it are summed in one frame for each parent.
 */
export function framesOf(
  top: Item[],
  zoom: Item | undefined,
  least: number,
  size: Size<Item> = SIZES.time,
): Frame[] {
  return tryFrames(top, zoom, least, size) ?? framesOf(top, zoom, Math.min(least * 2, 1), size);
}
