import * as Plot from '@observablehq/plot';
import type { Drawing, Spot } from '../../../browser/panel';
import type { Chart, PlotData, Trace } from '../data';
import { cycleAt, cycleScale, FORMATS, restartMarks, valueScale } from './axes';
import type { Choice } from './picker';

/** A trace that the reader has ticked. */
export interface Shown extends Trace {
  choice: Choice;
}

/** What one trace adds to its panel. */
interface Piece {
  behind?: Plot.Markish;
  marks: Plot.Markish;
  /** Where the pointer finds each point. */
  at: number[];
  /** What the axis must hold. */
  extent: number[];
}

/** With this few points, each gets a dot. */
const FEW = 30;
/** With this many, a spike can be far narrower than a pixel, and only an outline shows it. */
const DENSE = 300;
/** Half the width of a lone cycle's bar, in cycles. */
const HALF_BAR = 0.3;

function lineOf({ x, y, band, choice }: Shown, log: boolean): Piece {
  const { color, group } = choice;
  const plotted = (values: (number | null)[] = []): number[] =>
    values.map((value) => (value === null || (log && value === 0) ? NaN : value));
  const [at, low, high] = [plotted(y), plotted(band?.low), plotted(band?.high)];
  // A point between two gaps would have no line to be seen on.
  const isLone = (_: number, i: number): boolean =>
    x.length <= FEW || (!Number.isFinite(at[i - 1]) && !Number.isFinite(at[i + 1]));
  const isDense = x.length >= DENSE;
  const strokeDasharray = group === 'total' && !isDense ? '5 3' : undefined;
  const strokeWidth = isDense ? 1 : 1.5;
  const marks = [
    Plot.line(x, { x, y: at, stroke: color, strokeWidth, strokeDasharray }),
    Plot.dot(x, { x, y: at, filter: isLone, fill: color, r: x.length <= FEW ? 3.5 : 1.5 }),
  ];
  // On a logarithmic axis, a band that reaches 0 runs to the bottom edge, where it is clamped.
  const floor = band?.low.map((value) => (log && value === 0 ? Number.MIN_VALUE : value));
  const range = { x: band?.x, y1: floor, y2: high };
  const outline = isDense ? { stroke: color, strokeOpacity: 0.3, strokeLinejoin: 'round' } : {};
  const behind =
    band &&
    (x.length > 1
      ? Plot.areaY(band.x, { ...range, ...outline, fill: color, fillOpacity: 0.16 })
      : Plot.ruleX(band.x, { ...range, stroke: color, strokeWidth: 3, strokeOpacity: 0.45 }));
  return { behind, marks, at, extent: [...at, ...low, ...high] };
}

/**
 * Stacks a trace on `floor`, the heights of the layers below it, and adds the trace's values to
 * `floor`.
 */
function layerOf({ x, y, choice }: Shown, floor: number[]): Piece {
  const y1 = x.map((_, at) => floor[at] ?? 0);
  const y2 = y1.map((base, at) => (floor[at] = base + (y[at] ?? 0)));
  const layer = { y1, y2, fill: choice.color, fillOpacity: 0.9 };
  const sides = { x1: (it: number) => it - HALF_BAR, x2: (it: number) => it + HALF_BAR };
  const behind =
    x.length > 1 ? Plot.areaY(x, { ...layer, x }) : Plot.rect(x, { ...layer, ...sides });
  const at = y1.map((base, i) => (y[i] ? base + y[i] / 2 : NaN));
  const outline =
    x.length >= DENSE && Plot.line(x, { x, y: y2, stroke: choice.color, strokeWidth: 1 });
  return { behind, marks: outline || [], at, extent: y2 };
}

/** The dots of a lone cycle would hide one another, so they stand side by side. */
function spreadOut(trace: Shown, place: number, count: number): Shown {
  const x = trace.x.map((it) => it + 2 * HALF_BAR * ((place + 0.5) / count - 0.5));
  return { ...trace, x, band: trace.band && { ...trace.band, x } };
}

function spotsOf(trace: Shown, at: number[], chart: Chart, data: PlotData): Spot[] {
  const format = (value?: number | null): string => FORMATS[chart.unit](value ?? 0);
  const { band, choice } = trace;
  const describe = (x: number, i: number): string => {
    const isExact = band?.x.length === trace.x.length && band.x[i] === x;
    const range = isExact ? ` (${format(band.low[i])} to ${format(band.high[i])})` : '';
    return `cycle ${cycleAt(data, Math.round(x))}, ${choice.label}: ${format(trace.y[i])}${range}`;
  };
  const spots = trace.x.map((x, i) => ({ x, y: at[i] ?? NaN, describe: () => describe(x, i) }));
  return spots.filter((spot) => !Number.isNaN(spot.y));
}

/** One panel of a chart. Stacks stay linear, as their layers would mean nothing otherwise. */
export function drawingOf(data: PlotData, chart: Chart, traces: Shown[], log: boolean): Drawing {
  const isLog = log && !chart.stacked;
  const floor: number[] = [];
  const pieces = traces.map((given, place) => {
    const isLone = given.x.length === 1 && !chart.stacked;
    const trace = isLone ? spreadOut(given, place, traces.length) : given;
    const isLayer = chart.stacked && trace.choice.group !== 'total';
    const piece = isLayer ? layerOf(trace, floor) : lineOf(trace, isLog);
    return { ...piece, spots: spotsOf(trace, piece.at, chart, data) };
  });
  const values = pieces.flatMap((piece) => piece.extent).filter((value) => value > 0);
  // Rounded shares can add up to a hair over 100%, which must not stretch the axis to 110%.
  const most = Number(values.reduce((a, b) => Math.max(a, b), 0).toPrecision(4));
  const least = isLog ? values.reduce((a, b) => Math.min(a, b), most) : 0;
  const marks = [
    pieces.map((piece) => piece.behind),
    // Where upper layers are thin, the outlines coincide. The lowest layer's is drawn last, so that
    // it is the one that shows.
    (chart.stacked ? pieces.toReversed() : pieces).map((piece) => piece.marks),
    restartMarks(data),
  ];
  const y = { ...valueScale(chart.unit, least, most), clamp: true };
  return {
    options: { x: cycleScale(data), y, marks },
    keys: traces.map((trace) => trace.choice),
    spots: pieces.flatMap((piece) => piece.spots),
  };
}
