import { printable } from '../../base/text';
import { sumOf } from '../../snapshot/model/share';
import type { Snapshot, TreeNode } from '../../snapshot/model/types';
import { labelOf, walk } from '../../snapshot/model/walk';
import { frameNodes } from '../frame-times';
import { childWidths, topWidths } from '../frame-widths';
import { graphNodes } from '../graph-nodes';
import type { Layout } from '../options';

/** The format has no escapes, so a semicolon becomes its full-width form. */
function frameOf(node: TreeNode): string {
  const frame = printable(labelOf(node))
    .replaceAll(';', '\uff1b')
    // flamegraph.pl would take a last word that is a number for a second weight.
    .replace(/\s(?=\d+(?:\.\d*)?$)/, '_');
  return frame.trim() === '' ? '(unnamed)' : frame;
}

/**
 * Folded stacks in nanoseconds. The lines at and below a frame add up to its busy time, less what
 * recursion has put in other frames.
 */
export function render(snapshot: Snapshot, layout: Layout): string {
  const tree = frameNodes(snapshot, (measured) => graphNodes(measured, layout));
  const lines: string[] = [];
  const top = { stack: '', widths: topWidths<TreeNode>(tree) };
  walk<TreeNode, typeof top>(tree, top, (node, above) => {
    const width = above.widths.get(node) ?? 0;
    if (width === 0) return undefined;
    const stack = above.stack + frameOf(node);
    const widths = childWidths(node, width);
    const own = width - sumOf([...widths.values()], (childWidth) => childWidth);
    // As a bigint it never gets an exponent.
    if (own > 0) lines.push(`${stack} ${BigInt(own).toString()}\n`);
    return { stack: `${stack};`, widths };
  });
  return lines.join('');
}
