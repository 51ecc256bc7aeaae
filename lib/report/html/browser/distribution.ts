import { dot, rectY, ruleX, ruleY, text, type Markish } from '@observablehq/plot';
import { sampleCount } from '../../../snapshot/model/histogram';
import { boundSign } from '../../bound-signs';
import { formatAmount, formatCount, plural } from '../../units';
import { binsOf, MOST_BINS, type Bin } from '../bins';
import type { Item } from '../items';
import { logTicks, placeLabels } from '../ticks';
import { chart, roundTime, timeAxis } from './chart';
import type { Report } from './report';
import { note } from './widgets';

const PERCENTILES = ['p50', 'p90', 'p99'] as const;
/** In pixels. */
const MARGINS = { marginTop: 52, marginLeft: 42, marginRight: 24 };
const LABEL = { width: 78, height: 14 };
const TICK_ROOM = 54;

/** The axis of a histogram, and its length in pixels. */
interface Axis {
  fromNs: number;
  toNs: number;
  pixels: number;
}

/** A labelled line for each percentile that is on the axis. */
function percentileMarks(item: Item, { fromNs, toNs, pixels }: Axis, { time }: Report): Markish[] {
  const shown = PERCENTILES.map((name) => ({ name, ns: item[`${name}Ns`] ?? 0 })).filter(
    ({ ns }) => ns >= fromNs && ns <= toNs,
  );
  const xs = shown.map(
    ({ ns }) => MARGINS.marginLeft + (pixels * Math.log(ns / fromNs)) / Math.log(toNs / fromNs),
  );
  return placeLabels(xs, LABEL.width).flatMap(({ side, row }, at) => {
    const line = shown.slice(at, at + 1);
    const dy = row * LABEL.height + 2 - MARGINS.marginTop;
    return [
      ruleX(line, { x: 'ns', stroke: 'var(--warning)', strokeDasharray: '3 2', insetTop: dy }),
      text(line, {
        x: 'ns',
        text: ({ name, ns }: (typeof line)[number]) => `${name} ${time(ns)}`,
        frameAnchor: 'top',
        textAnchor: side === 'left' ? 'end' : 'start',
        dx: side === 'left' ? -4 : 4,
        dy,
        fill: 'var(--warning)',
      }),
    ];
  });
}

function histogram(item: Item, bins: Bin[], width: number, report: Report): Element {
  const { time } = report;
  const [fromNs, toNs] = [bins[0]?.fromNs ?? 1, bins.at(-1)?.toNs ?? 1];
  const pixels = width - MARGINS.marginLeft - MARGINS.marginRight;
  const most = Math.max(...bins.map((bin) => bin.count));
  const countTicks = [...new Set([0, Math.round(most / 2), most])];
  return chart({
    ariaLabel: `Histogram of the calls of ${item.name}`,
    width,
    height: 180,
    ...MARGINS,
    x: {
      type: 'log',
      domain: [fromNs, toNs],
      ticks: logTicks(fromNs, toNs, TICK_ROOM / pixels),
      tickFormat: (ns: number) => roundTime(time(ns)),
      label: null,
    },
    y: { domain: [0, most], ticks: countTicks, tickFormat: formatAmount, label: null, grid: true },
    marks: [
      rectY(bins, {
        x1: 'fromNs',
        x2: 'toNs',
        y: 'count',
        fill: 'var(--accent)',
        insetRight: 0.5,
        // One slow call among a million must still show.
        insetTop: -1.5,
        title: (bin: Bin) =>
          `${time(bin.fromNs)} to ${time(bin.toNs)}: ${plural(bin.count, 'call')}`,
      }),
      ruleY([0], { stroke: 'var(--muted)' }),
      ...percentileMarks(item, { fromNs, toNs, pixels }, report),
    ],
  });
}

function range(item: Item, width: number, { time }: Report): Element {
  const { minNs, maxNs, meanNs, stdDevNs } = item;
  const [low, high] = [Math.max(minNs, meanNs - stdDevNs), Math.min(maxNs, meanNs + stdDevNs)];
  const stroke = 'var(--accent)';
  return chart({
    ariaLabel: `Range of the calls of ${item.name}`,
    width,
    height: 56,
    marginLeft: 20,
    x: timeAxis(maxNs, width, time),
    y: { axis: null },
    marks: [
      ruleY([0], { x1: minNs, x2: maxNs, stroke, strokeWidth: 2 }),
      ruleY([0], { x1: low, x2: high, stroke, strokeWidth: 12, strokeOpacity: 0.4 }),
      dot([[meanNs, 0]], { fill: stroke, r: 4 }),
    ],
  });
}

/** How long an item's single calls took: a histogram, or without percentiles their range. */
export function distribution(item: Item, width: number, report: Report): Element[] {
  const { count, minNs, maxNs } = item;
  if (count === 0) return [note('No call has finished yet.')];
  if (count === 1)
    return [note(`Its one call took ${boundSign(item, 'maxNs')}${report.time(maxNs)}.`)];
  if (minNs === maxNs) return [note(`Every call took ${report.time(maxNs)}.`)];
  const { bins, zeros } = binsOf(item.histogram ?? [], MOST_BINS);
  const held = sampleCount(item.histogram ?? []);
  const ofRank = (report.spreadOf(item)?.ranks ?? 1) > 1 ? ' of its rank' : '';
  const slowest =
    item.maxAtCall > 0 ? [`The longest was call ${formatCount(item.maxAtCall)}${ofRank}.`] : [];
  if (bins.length === 0) {
    const legend = 'From min to max, with the mean ± sd. Turn on percentiles for a histogram.';
    const isLoose = item.bounds?.some((key) => key !== 'longestBlockNs');
    const loose = isLoose ? ['It is drawn from bounds, so the true range may be narrower.'] : [];
    return [range(item, width, report), note([legend, ...loose, ...slowest].join(' '))];
  }
  const notes = ['Calls by duration, on a log axis.', ...slowest];
  if (zeros > 0) notes.push(`Not drawn: ${plural(zeros, 'call')} of 0 ns.`);
  if (held < count) {
    notes.push(`Percentiles were on for only ${formatCount(held)} of ${plural(count, 'call')}.`);
  }
  return [histogram(item, bins, width, report), note(notes.join(' '))];
}
