import { dot, ruleY, text, tickX } from '@observablehq/plot';
import { card, element } from '../../browser/dom';
import { formatCount, plural } from '../../units';
import type { PageSpread } from '../page-data';
import { chart, labelledRows, timeAxis } from './chart';
import { rankBars } from './rank-bars';
import type { Report } from './report';
import { note, onWidth } from './widgets';

const MOST_TIMERS = 12;
const OVERFLOW_NOTE =
  'A rank that several threads or exited workers share is left out of the spread.';

/** One name's time on each rank that has it. */
export function spreadOfName(spread: PageSpread, width: number, report: Report): Element[] {
  const { time, data } = report;
  const on = `On ${formatCount(spread.ranks)} of ${plural(data.counted.length, 'rank')}`;
  if (spread.ranks === 1) return [note(`${on}: ${spread.maxRank}, ${time(spread.maxNs)}.`)];
  const { name, meanNs, stdDevNs, minNs, maxNs, maxRank, imbalance } = spread;
  const bars = spread.times.map(([place, ns]) => ({
    label: data.ranks[place]?.label ?? '',
    ns,
    slowest: ns === maxNs && maxNs > minNs,
  }));
  const slowest = ` Slowest: ${maxRank}, ${time(maxNs)}, ${imbalance.toFixed(2)} times the mean.`;
  return [
    rankBars(bars, { ariaLabel: `Time of ${name} on each rank`, width, time, meanNs }),
    note(`${on}, mean ${time(meanNs)} ± ${time(stdDevNs)}.${maxNs > minNs ? slowest : ''}`),
  ];
}

function timedByRank(width: number, { data, time }: Report): Element[] {
  const bars = data.ranks.map(({ label, threads, wallNs, coveredNs }) => ({
    label: threads > 1 ? `${label} (${plural(threads, 'thread')})` : label,
    ns: Math.min(coveredNs, wallNs),
    wholeNs: wallNs,
  }));
  const heading = "Timed part of each rank's wall time";
  return [element('h3', {}, heading), rankBars(bars, { ariaLabel: heading, width, time })];
}

function mostUneven(spreads: PageSpread[], width: number, { time }: Report): Element[] {
  const heading = 'Where the slowest rank is furthest above the mean';
  const lag = ({ maxNs, meanNs }: PageSpread): number => maxNs - meanNs;
  const shown = spreads.toSorted((a, b) => lag(b) - lag(a)).slice(0, MOST_TIMERS);
  const y = (_: PageSpread, index: number): number => index;
  const verdict = (it: PageSpread): string =>
    it.maxNs > it.minNs ? `${it.imbalance.toFixed(2)}× ${it.maxRank}` : 'even';
  const title = (it: PageSpread): string =>
    `${it.name}: min ${time(it.minNs)} on ${it.minRank}, mean ${time(it.meanNs)}, max ${time(it.maxNs)} on ${it.maxRank}`;
  const names = shown.map((it) => it.name);
  const drawn = chart({
    ...labelledRows(names, width),
    ariaLabel: heading,
    marginRight: 130,
    x: timeAxis(Math.max(...shown.map((it) => it.maxNs)), width / 1.5, time),
    marks: [
      ruleY(shown, { y, x1: 'minNs', x2: 'maxNs', stroke: 'var(--accent)', strokeWidth: 3, title }),
      tickX(shown, { y, x: 'meanNs', strokeWidth: 2, title }),
      dot(shown, { y, x: 'maxNs', fill: 'var(--hot)', r: 4, title }),
      text(shown, {
        y,
        text: verdict,
        frameAnchor: 'right',
        textAnchor: 'start',
        dx: 10,
        lineWidth: 10,
        textOverflow: 'ellipsis',
      }),
    ],
  });
  const legend = 'Lines run from the fastest rank to the slowest, with a tick at the mean.';
  return [element('h3', {}, heading), drawn, note(legend)];
}

/** The card that compares the ranks. */
export function ranksCard(report: Report): HTMLElement {
  const { data } = report;
  const spreads = report.flat.all
    .flatMap((item) => {
      const spread = report.spreadOf(item);
      if (!spread) return [];
      // The mark comes first, because a long label loses its end.
      return item.partial ? { ...spread, name: `(partial) ${spread.name}` } : spread;
    })
    .filter((spread) => spread.ranks > 1);
  const draws = [(width: number) => timedByRank(width, report)];
  if (spreads.length > 0) draws.push((width) => mostUneven(spreads, width, report));
  const halves = draws.map((draw) => {
    const half = element('div');
    onWidth(half, () => {
      half.replaceChildren(...draw(half.clientWidth));
    });
    return half;
  });
  const made = card('ranks', 'Ranks');
  made.append(element('div', { className: 'halves' }, ...halves));
  if (data.counted.length < data.ranks.length) made.append(note(OVERFLOW_NOTE));
  return made;
}
