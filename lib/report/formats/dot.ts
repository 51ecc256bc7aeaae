import { printable } from '../../base/text';
import { isBound } from '../../snapshot/model/bounds';
import { ownNs, percentOf, summedWallNs } from '../../snapshot/model/share';
import type { Snapshot } from '../../snapshot/model/types';
import { labelOf, walk } from '../../snapshot/model/walk';
import type { SelectedNode } from '../../snapshot/select/rows';
import { ONLY_BOUNDS } from '../bound-signs';
import { graphNodes } from '../graph-nodes';
import type { Layout } from '../options';
import { atLeastSign, partialNotes } from '../partial-notes';
import { runningFacts } from '../running-facts';
import { formatCount, formatDuration, formatPercent, plural } from '../units';

const NAME_LENGTH = 80;
const NOTE_LENGTH = 300;
const NOTES_SHOWN = 10;
/** Graphviz does not wrap text. */
const NOTE_LINE = /\S.{0,99}(?= |$)|\S{100}/gu;
/** The fill at no share and at the whole run. Black text is readable on both. */
const COLD = [255, 250, 235];
const HOT = [244, 109, 67];

/** Graphviz refuses a quoted string of over 16 KB, and a long name would stretch the picture. */
function shortened(text: string, length: number): string {
  // XML allows neither of these two, and Graphviz would copy them into an SVG.
  const characters = Array.from(printable(text).replace(/[\ufffe\uffff]/g, '\ufffd'));
  return characters.slice(0, length).join('') + (characters.length > length ? '...' : '');
}

/** A quoted label. Graphviz reads backslashes and HTML entities in it. */
function label(lines: readonly string[], lineEnd = '\\n'): string {
  const escape = (line: string): string => line.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
  return `"${lines.map((line) => escape(line) + lineEnd).join('')}"`;
}

function fillOf(share: number): string {
  const channels = COLD.map((cold, i) => Math.round(cold + ((HOT[i] ?? 0) - cold) * share));
  return `#${Buffer.from(channels).toString('hex')}`;
}

function linesOf(node: SelectedNode, share: string, layout: Layout): string[] {
  const time = `${node.atMost ? 'up to ' : ''}${formatDuration(node.busyNs, layout)}`;
  const details = [(node.partial ? atLeastSign(layout.ascii) : '') + plural(node.count, 'call')];
  if (node.failed) details.push(`${formatCount(node.failed)} failed`);
  if (node.open > 0) details.push(`${node.open} open`);
  if (node.children.length > 0) details.push(`self ${formatDuration(ownNs(node), layout)}`);
  const facts = runningFacts(node, layout);
  const running = facts.length > 0 ? [facts.join(', ')] : [];
  return [
    shortened(labelOf(node), NAME_LENGTH),
    `${time} (${share})`,
    details.join(', '),
    ...running,
  ];
}

function notesOf({ warnings }: Snapshot): string[] {
  const notes = warnings
    .slice(0, NOTES_SHOWN)
    .flatMap((text) => shortened(text, NOTE_LENGTH).match(NOTE_LINE) ?? []);
  const more = warnings.length - NOTES_SHOWN;
  return more > 0 ? [...notes, `(${more} more)`] : notes;
}

/** A Graphviz graph of the call tree. Colour and line width follow the share of the run. */
export function render(snapshot: Snapshot, layout: Layout): string {
  const wholeNs = summedWallNs(snapshot);
  const { length: ranks } = snapshot.ranks;
  const wall = `${formatDuration(wholeNs, layout)} wall`;
  const run = [
    shortened(layout.title || 'run', NAME_LENGTH),
    ranks > 1 ? `${wall} over ${plural(ranks, 'rank')}` : wall,
  ];
  const lines = [
    'node [shape=box, style="rounded,filled", fontname=Helvetica, fontsize=11, color="#777777"]',
    'edge [color="#777777", arrowsize=0.6]',
    `n0 [label=${label(run)}, fillcolor="#e8e8e8"]`,
  ];
  const notes = new Set<string>();
  const notesOn = partialNotes(snapshot.ranks);
  let made = 0;
  walk(graphNodes(snapshot, layout), { id: 'n0', remote: false }, (node, above) => {
    const id = `n${++made}`;
    const remote = above.remote || node.remote;
    if (node.partial) for (const note of notesOn(node, atLeastSign(layout.ascii))) notes.add(note);
    if (isBound(node, 'longestBlockNs')) notes.add(ONLY_BOUNDS);
    const percent = percentOf(node.busyNs, wholeNs);
    const share = Math.min((percent ?? 0) / 100, 1);
    const shareText = formatPercent(percent) + (percent === undefined ? '' : '%');
    const text = label(linesOf(node, remote ? 'remote' : shareText, layout));
    const look = remote ? 'style="rounded,dashed"' : `fillcolor="${fillOf(share)}"`;
    const edge = remote ? 'style=dashed' : `penwidth=${(1 + 3 * share).toFixed(2)}`;
    lines.push(`${id} [label=${text}, ${look}]`, `${above.id} -> ${id} [${edge}]`);
    return { id, remote };
  });
  const caption = label([...notes, ...notesOf(snapshot)], '\\l');
  lines.unshift(`graph [rankdir=LR, fontname=Helvetica, fontsize=10, label=${caption}]`);
  return `digraph tickwatch {\n${lines.map((line) => `  ${line};\n`).join('')}}\n`;
}
