// The sentences under the table. They hold users' text, not yet escaped.
import type { Tone } from '../../report/paint';
import { atLeastSign, partialNotes } from '../../report/partial-notes';
import { formatDuration, plural } from '../../report/units';
import { ownWorkNs } from '../../snapshot/model/running';
import { blockMark, type Context } from './columns';
import { lacksOf, stuckNs } from './figures';
import type { List } from './rows';

/** A sentence, and how it looks. */
export interface Note {
  text: string;
  tone: Tone;
}

/** Of calls inside one another, the one that is stuck has the most time of its own. */
function stuckNotes({ rows }: List, context: Context): string[] {
  const stuck = rows.flatMap(({ row }) => {
    const ns = stuckNs(row, context.window);
    return ns === undefined ? [] : { row, ns };
  });
  const [first] = stuck.sort((a, b) => ownWorkNs(b.row) - ownWorkNs(a.row) || b.ns - a.ns);
  if (first === undefined) return [];
  const { row, ns } = first;
  const time = (row.open > 1 ? 'at least ' : '') + formatDuration(Math.round(ns), context);
  const others = stuck.length > 1 ? ` (and ${plural(stuck.length - 1, 'more row')})` : '';
  return [`A call of ${row.name} has been open for ${time}${others}.`];
}

function settingNotes({ format }: List, { window }: Context): string[] {
  const { running, percentiles, nested } = lacksOf(window.snapshot);
  const note = (what: string, name: string): string =>
    `For ${what}, start the program with TICKWATCH_${name}=1.`;
  return [
    ...(running ? [note('running and longest block', 'RUNNING')] : []),
    ...(percentiles ? [note('p50 and p99', 'PERCENTILES')] : []),
    ...(nested && format === 'tree' ? [note('a tree', 'NESTED')] : []),
  ];
}

function signNotes({ rows }: List, context: Context): string[] {
  const notesOfPartial = partialNotes(context.window.snapshot.ranks);
  const notes = rows.flatMap(({ row }) => {
    const mark = blockMark(row, context);
    return [
      ...(mark ? [`${mark.sign} block: ${mark.note}`] : []),
      ...(row.partial ? notesOfPartial(row, `${atLeastSign(context.ascii)} calls/s`) : []),
    ];
  });
  return [...new Set(notes)];
}

/** The most important first, since a low screen has no room for all. */
export function notesOf(list: List, dropped: readonly string[], context: Context): Note[] {
  const warnings = context.window.snapshot.warnings.map((text) => `warning: ${text}`);
  const urgent = [...stuckNotes(list, context), ...warnings];
  const others = [
    ...settingNotes(list, context),
    ...signNotes(list, context),
    ...(dropped.length > 0
      ? [`Left out to fit the width: ${dropped.join(', ')}. Widen the terminal.`]
      : []),
  ];
  return [
    ...urgent.map((text): Note => ({ text, tone: 'yellow' })),
    ...others.map((text): Note => ({ text, tone: 'dim' })),
  ];
}
