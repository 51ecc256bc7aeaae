import * as Plot from '@observablehq/plot';
import { printable } from '../../../../base/text';
import { formatCount, formatDuration, formatNumber, plural } from '../../../../report/units';
import { groupBy } from '../../../../snapshot/model/grouping';
import { tickOf, type Drawing, type Spot } from '../../../browser/panel';
import type { Key } from '../../../browser/save-svg';
import { distinct } from '../../../lists';
import { formatDate, shortRevision } from '../../wording';
import type { RunFacts } from '../groups';

/** One time of one run. */
export interface Point extends RunFacts {
  ns: number;
}

/** The runs on one machine, oldest first. */
export interface Series extends Key {
  points: Point[];
}

const MOST_TICKS = 10;
const LONGEST_TICK = 14;

const TIME_SCALE: Plot.ScaleOptions = {
  zero: true,
  nice: 5,
  ticks: 5,
  grid: true,
  label: null,
  tickFormat: (ns: number) => (ns > 0 ? tickOf(formatDuration(ns)) : '0'),
};
const AXIS: Plot.ScaleOptions = { labelAnchor: 'center', labelArrow: 'none', inset: 12 };

const meanOf = (points: readonly Point[]): number =>
  points.reduce((sum, point) => sum + point.ns, 0) / points.length;

function everyFew<Value>(values: readonly Value[]): Value[] {
  return values.filter((_, at) => at % Math.ceil(values.length / MOST_TICKS) === 0);
}

function describe({ ns, at, ranks, revision, jobId, comment }: Point, machine: string): string {
  const facts = [formatDate(at), machine, plural(ranks, 'rank'), shortRevision(revision ?? '')];
  const notes = [jobId === undefined ? '' : `job ${jobId}`, comment];
  return `${formatDuration(ns)}: ${[...facts, ...notes].filter(Boolean).join(', ')}`;
}

/** A dot for each run, and for each machine and number of ranks a line through the means. */
function runsAgainst(
  all: readonly Series[],
  xOf: (point: Point) => number,
  x: Plot.ScaleOptions,
): Drawing {
  const r = all.some((series) => series.points.length > 200) ? 1.5 : 3;
  const marks = all.flatMap(({ points, color }) => {
    const lines = Array.from(groupBy(points, (point) => point.ranks).values(), (alike) => {
      const means = Array.from(groupBy(alike, xOf), ([at, some]) => [at, meanOf(some)] as const);
      means.sort((a, b) => a[0] - b[0]);
      return Plot.line(means, { stroke: color, strokeOpacity: 0.6 });
    });
    return [lines, Plot.dot(points, { x: xOf, y: 'ns', fill: color, r })];
  });
  const spots = all.flatMap(({ points, label }) =>
    points.map((point) => ({ x: xOf(point), y: point.ns, describe: () => describe(point, label) })),
  );
  return { options: { x: { ...AXIS, ...x }, y: TIME_SCALE, marks }, keys: all, spots };
}

/** Time by date. */
export function byDate(all: readonly Series[]): Drawing {
  const dates = distinct(all.flatMap((series) => series.points.map((point) => point.at)));
  const lone = dates.length === 1 ? { ticks: dates, tickFormat: formatDate } : {};
  return runsAgainst(all, (point) => point.at, { type: 'utc', label: null, ...lone });
}

/** Time by revision, in the order in which the revisions were first run. */
export function byRevision(given: readonly Series[]): Drawing | string {
  const all = given.map((it) => ({ ...it, points: it.points.filter((point) => point.revision) }));
  const points = all.flatMap((series) => series.points).sort((a, b) => a.at - b.at);
  const revisions = distinct(points.map((point) => point.revision));
  if (revisions.length === 0)
    return 'No run has a revision. Record in a git repository, or with tickwatch run --revision.';
  const places = new Map(revisions.map((revision, place) => [revision, place]));
  const tickFormat = (place: number): string => {
    const name = Array.from(printable(shortRevision(revisions[place] ?? '')));
    return name.slice(0, LONGEST_TICK).join('') + (name.length > LONGEST_TICK ? '…' : '');
  };
  const drawing = runsAgainst(all, (point) => places.get(point.revision ?? '') ?? 0, {
    type: 'linear',
    ticks: everyFew([...places.values()]),
    tickFormat,
    tickRotate: -30,
    label: null,
  });
  return { ...drawing, options: { ...drawing.options, marginBottom: 64, marginLeft: 80 } };
}

/**
 * Time by the number of ranks. A whole run would ideally halve as its ranks double. A timer's time
 * is summed over the ranks, so it is divided among them to be seen in the same way.
 */
export function byRanks(all: readonly Series[], isSummed: boolean): Drawing {
  const spots: Spot[] = [];
  const marks = all.flatMap(({ points, color, label }) => {
    const steps = Array.from(
      groupBy(points, (point) => point.ranks),
      ([ranks, some]) => {
        const times = some.map(({ ns }) => ns / (isSummed ? ranks : 1)).sort((a, b) => a - b);
        const y = meanOf(some) / (isSummed ? ranks : 1);
        return { x: ranks, y, y1: times[0], y2: times.at(-1), runs: some.length };
      },
    ).sort((a, b) => a.x - b.x);
    const [first] = steps;
    if (!first) return [];
    for (const { x, y, runs } of steps) {
      const speedUp = y > 0 ? `, speed-up ${formatNumber(first.y / y)}×` : '';
      const text = `${formatDuration(y)}: ${label}, ${plural(x, 'rank')}, ${plural(runs, 'run')}`;
      spots.push({ x, y, describe: () => text + speedUp });
    }
    const ideal = steps.map(({ x }) => [x, (first.y * first.x) / x]);
    return [
      Plot.line(ideal, { stroke: color, strokeDasharray: '4 4', strokeOpacity: 0.6 }),
      Plot.ruleX(steps, { x: 'x', y1: 'y1', y2: 'y2', stroke: color }),
      Plot.line(steps, { x: 'x', y: 'y', stroke: color }),
      Plot.dot(steps, { x: 'x', y: 'y', fill: color, r: 3.5 }),
    ];
  });
  const counts = distinct(spots.map((spot) => Number(spot.x))).sort((a, b) => a - b);
  const label = `ranks (${isSummed ? 'time per rank; ' : ''}dashed: ideal scaling)`;
  const x = {
    ...AXIS,
    type: 'log',
    ticks: everyFew(counts),
    tickFormat: formatCount,
    label,
  } as const;
  return { options: { x, y: TIME_SCALE, marks }, keys: all, spots };
}
