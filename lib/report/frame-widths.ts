import { sumOf } from '../snapshot/model/share';
import { frameTimeNs, type FrameTimes } from './frame-times';

/** What the width of a flame graph's frame depends on. */
interface Sized extends FrameTimes {
  busyNs: number;
  remote: boolean;
}

/** The time that a node's width stands for. */
export type Size<N> = (node: N) => number;

const local = <N extends Sized>(nodes: readonly N[]): N[] => nodes.filter((node) => !node.remote);

/** Whole nanoseconds for each node. Rounding the running sum keeps the total exact. */
function widthsOf<N extends Sized>(
  nodes: N[],
  size: Size<N>,
  scale: number,
  room: number,
): Map<N, number> {
  const widths = new Map<N, number>();
  let [exact, given] = [0, 0];
  for (const node of nodes) {
    exact += size(node) * scale;
    const upTo = Math.min(Math.round(exact), room);
    widths.set(node, upTo - given);
    given = upTo;
  }
  return widths;
}

/** The widths of the top-level nodes that ran here: their sizes, by default their busy times. */
export function topWidths<N extends Sized>(
  tree: readonly N[],
  size: Size<N> = frameTimeNs,
): Map<N, number> {
  return widthsOf(local(tree), size, 1, Number.MAX_VALUE);
}

/** The widths of a node's children that ran here, scaled to fit its `width` where they overlap. */
export function childWidths<N extends Sized & { children: readonly N[] }>(
  node: N,
  width: number,
  size: Size<N> = frameTimeNs,
): Map<N, number> {
  const children = local(node.children);
  const wantedNs = sumOf(children, size);
  return widthsOf(children, size, width / Math.max(size(node), wantedNs, 1), width);
}
