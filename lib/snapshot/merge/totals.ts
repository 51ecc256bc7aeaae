import type { Interval, SelfPerCall, Shown, Timer } from '../model/types';

/** What some rows add up to. A field that none of them has is undefined. */
export class Totals {
  open = 0;
  openNs = 0;
  totalNs = 0;
  busyNs = 0;
  selfNs?: number;
  deltas?: number;
  operations?: number;
  cpuUserNs?: number;
  cpuSystemNs?: number;
  cpuShared?: boolean;
  auto?: boolean;
  partial?: boolean;
  groups?: Set<string>;
  show?: Set<Shown>;
  selfPerCalls?: SelfPerCall[];
  intervals?: Interval[];

  constructor(rows: readonly Timer[]) {
    for (const row of rows) this.#add(row);
  }

  /** Each field is read by name, which is many times faster than a loop over keys. */
  #add(row: Timer): void {
    this.open = add(this.open, row.open);
    this.openNs = add(this.openNs, row.openNs);
    this.totalNs = add(this.totalNs, row.totalNs);
    this.busyNs = add(this.busyNs, row.busyNs);
    if (row.selfNs !== undefined) this.selfNs = add(this.selfNs, row.selfNs);
    if (row.deltas !== undefined) this.deltas = add(this.deltas, row.deltas);
    if (row.operations !== undefined) this.operations = add(this.operations, row.operations);
    if (row.cpuUserNs !== undefined) this.cpuUserNs = add(this.cpuUserNs, row.cpuUserNs);
    if (row.cpuSystemNs !== undefined) this.cpuSystemNs = add(this.cpuSystemNs, row.cpuSystemNs);
    if (row.cpuShared) this.cpuShared = true;
    if (row.auto) this.auto = true;
    if (row.partial) this.partial = true;
    if (row.groups) this.groups = including(this.groups, row.groups);
    if (row.show) this.show = including(this.show, row.show);
    if (row.selfPerCall) (this.selfPerCalls ??= []).push(counted(row.selfPerCall, row.count));
    if (row.interval) (this.intervals ??= []).push(row.interval);
  }
}

/** A sum that stays finite, as JSON needs. */
export function add(sum: number | undefined, figure: number): number {
  return Math.min((sum ?? 0) + figure, Number.MAX_VALUE);
}

function including<T>(set: Set<T> | undefined, items: readonly T[]): Set<T> {
  const all = set ?? new Set();
  for (const item of items) all.add(item);
  return all;
}

/** A stored row need not say how many of its calls were nested; then all were. */
function counted(self: SelfPerCall, count: number): SelfPerCall {
  return (self as Partial<SelfPerCall>).count === undefined ? { ...self, count } : self;
}
