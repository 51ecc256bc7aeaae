import { groupBy } from '../../../snapshot/model/grouping';
import { beyondNoise, percentChange, pValue, spreadOf, type Spread } from '../significance';
import type { Group, Track } from './groups';

/** A time, and when its run was made. */
export interface Dated {
  ns: number;
  at: number;
}

/** The statistics of one timer, or of the whole run, over the runs that have it. */
export interface Figures extends Track {
  spread: Spread;
  best: Dated;
  worst: Dated;
  /** The mean of the later half of the runs against that of the earlier half, in percent. */
  trend?: number;
  /** Only where the trend stands out from noise. */
  verdict?: 'slower' | 'faster';
}

/** A group with its figures. */
export interface Summary extends Group {
  whole: Figures;
  /** The one with the largest mean first. */
  timers: Figures[];
  /** The whole run at each number of ranks, the fewest first. */
  scaling: { ranks: number; spread: Spread }[];
  /**
   * The most common number of ranks. Trends use only the runs with this number, or adding ranks
   * would look like a trend.
   */
  trendRanks: number;
}

function figuresOf(
  track: Track,
  group: Group,
  trendRanks: number,
): { figures: Figures; p: number | undefined } {
  const { timesNs } = track;
  const dated = (pick: (a: number, b: number) => number): Dated => {
    const ns = timesNs.reduce((a, b) => pick(a, b));
    return { ns, at: group.runs[track.runs[timesNs.indexOf(ns)] ?? 0]?.at ?? 0 };
  };
  const alike = timesNs.filter((_, at) => group.runs[track.runs[at] ?? 0]?.ranks === trendRanks);
  const half = Math.floor(alike.length / 2);
  const earlier = spreadOf(alike.slice(0, half));
  const later = spreadOf(alike.slice(alike.length - half));
  const trend = half > 0 ? percentChange(earlier, later) : undefined;
  const extremes = { best: dated(Math.min), worst: dated(Math.max) };
  const figures = { ...track, spread: spreadOf(timesNs), ...extremes, trend };
  return { figures, p: trend === undefined ? undefined : pValue(earlier, later) };
}

function scalingOf(group: Group): Summary['scaling'] {
  const byRanks = groupBy(group.runs.entries(), ([, run]) => run.ranks);
  return Array.from(byRanks, ([ranks, runs]) => ({
    ranks,
    spread: spreadOf(runs.map(([index]) => group.whole.timesNs[index] ?? 0)),
  })).sort((a, b) => a.ranks - b.ranks);
}

/** Sums up the runs of a group. */
export function summarize(group: Group): Summary {
  const scaling = scalingOf(group);
  const trendRanks = scaling.reduce((a, b) => (b.spread.runs >= a.spread.runs ? b : a)).ranks;
  const whole = figuresOf(group.whole, group, trendRanks);
  const timers = group.timers.map((track) => figuresOf(track, group, trendRanks));
  for (const { figures } of beyondNoise([whole, ...timers])) {
    figures.verdict = (figures.trend ?? 0) > 0 ? 'slower' : 'faster';
  }
  return {
    ...group,
    whole: whole.figures,
    timers: timers.map(({ figures }) => figures).sort((a, b) => b.spread.mean - a.spread.mean),
    scaling,
    trendRanks,
  };
}
