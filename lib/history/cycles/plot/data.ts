/**
 * The kind of a row. Levels (see `isLevel`) and the other rows cover the same time, so they never
 * share a panel. The total is drawn in both panels.
 */
export type Group = 'level' | 'other' | 'total';

/** What one timer draws in one panel. Every point is the figure of a real cycle. */
export interface Trace {
  /** Its place in the page's timers. */
  timer: number;
  /** The layers of a stack have the same cycles. */
  x: number[];
  /** Null where there is no figure, such as a rate over no time. */
  y: (number | null)[];
  /** The least and the most of any rank, over the cycles that each point stands for. */
  band?: { x: number[]; low: (number | null)[]; high: (number | null)[] };
}

/** One chart, for each group that has something to show in it. */
export interface Chart {
  id: string;
  title: string;
  unit: 'time' | 'percent' | 'amount' | 'ratio';
  stacked: boolean;
  panels: { group: Exclude<Group, 'total'>; traces: Trace[] }[];
}

/** What the page of a cycle log is given. */
export interface PlotData {
  facts: string[];
  warnings: string[];
  /** The first and the last x. */
  domain: [number, number];
  /** From each `x` on, a cycle's number is `by` less than its x. */
  shifts: { x: number; by: number }[];
  /** Restarts, and changes in the number of ranks. */
  marks: { x: number; label: string }[];
  timers: { name: string; group: Group; sumNs: number }[];
  charts: Chart[];
}
