import { printable, quoted } from '../../base/text';
import { threadTimes } from '../../snapshot/model/running';
import { coveredNs, percentOf, summedWallNs, wasUsed } from '../../snapshot/model/share';
import type { Snapshot } from '../../snapshot/model/types';
import { nodesAt } from '../../snapshot/select/prune';
import { NO_ROW_FITS, NOTHING_TIMED } from '../empty';
import { lineWidthOf } from '../grid';
import type { Layout } from '../options';
import { paint, type Tone } from '../paint';
import { clocksOf, elapsedNs } from '../run-facts';
import { formatDuration, formatWholePercent, plural } from '../units';
import { wrap } from '../width';
import { openCalls } from './open-calls';

/** What goes between a text report's heading and its warnings. */
export interface Body {
  /** Laid out already. None at all makes the report say why it is empty. */
  lines: readonly string[];
  /** What to say where something was timed but there are no lines. */
  whenEmpty?: string;
  findings?: readonly string[];
  notes?: Iterable<string>;
  /** Beyond the snapshot's. */
  warnings?: readonly string[];
}

function headingOf(snapshot: Snapshot, layout: Layout): string {
  const { ranks } = snapshot;
  const wholeNs = summedWallNs(snapshot);
  const timed = percentOf(coveredNs(snapshot), wholeNs);
  const facts = [`${formatDuration(elapsedNs(snapshot), layout)} wall`];
  const only = ranks.length === 1 ? ranks[0] : undefined;
  if (only && only.label !== 'main') facts.unshift(only.label);
  if (ranks.length > 1) {
    facts.push(`${formatDuration(wholeNs, layout)} over ${plural(ranks.length, 'rank')}`);
  }
  if (timed !== undefined) facts.push(`${formatWholePercent(timed)}% timed`);
  const title = layout.title === '' ? '' : `${layout.title}: `;
  const clocks = clocksOf(ranks, layout.ascii);
  return title + facts.join(', ') + (clocks && ` (${clocks})`);
}

/** What the threads did with their wall time, where that is known. */
function threadsOf({ ranks, timers }: Snapshot, layout: Layout): string[] {
  const times = threadTimes(ranks);
  if (times === undefined) return [];
  const [timed, untimed, idle] = [times.timedNs, times.untimedNs, times.idleNs].map((ns) =>
    formatDuration(ns, layout),
  );
  const what = timers.some((row) => row.auto) ? 'functions' : 'sections';
  return [`ran ${timed} in ${what} and ${untimed} outside them, idle ${idle}`];
}

function whyEmpty({ timers, tree }: Snapshot, { under = [] }: Layout, fallback: string): string {
  if (tree.length === 0 && !timers.some(wasUsed)) return NOTHING_TIMED;
  if (under.length === 0 || nodesAt(tree, under).length > 0) return fallback;
  if (tree.length === 0)
    return 'There is no call tree to look under: nested timing was off. Record with TICKWATCH_NESTED=1.';
  const path = typeof under === 'string' ? under : under.join(':');
  return `The tree has no path ${quoted(path)}. Give one from the top, as parent:child, or a function's name.`;
}

/** A whole text report: the heading, the body, its findings and notes, and the warnings. */
export function frame(snapshot: Snapshot, layout: Layout, body: Body): string {
  const { lines, whenEmpty = NO_ROW_FITS, notes = [], warnings = [] } = body;
  const prose = (text: string, tone?: Tone): string[] =>
    wrap(printable(text), lineWidthOf(layout)).map((line) => paint(line, tone, layout.color));
  const blocks = [
    [
      ...prose(headingOf(snapshot, layout), 'bold'),
      ...threadsOf(snapshot, layout).flatMap((text) => prose(text)),
    ],
    lines.length > 0 ? lines : prose(whyEmpty(snapshot, layout, whenEmpty)),
    layout.isLive ? openCalls(snapshot, layout) : [],
    lines.length > 0 ? (body.findings ?? []).flatMap((text) => prose(text, 'bold')) : [],
    lines.length > 0 ? [...notes].flatMap((note) => prose(note, 'dim')) : [],
    [...warnings, ...snapshot.warnings].flatMap((text) => prose(`warning: ${text}`, 'yellow')),
  ];
  const filled = blocks.filter((block) => block.length > 0);
  return `${filled.map((block) => block.join('\n')).join('\n\n')}\n`;
}
