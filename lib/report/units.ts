// Pages bundle this file, so it imports nothing.

/** The units that a report can be asked for. `auto` picks one for each figure. */
export const UNITS = ['auto', 'ns', 'us', 'ms', 's'] as const;

/** The unit of the times in a report. */
export type Unit = (typeof UNITS)[number];

/** How to write a time. */
export interface DurationStyle {
  unit?: Unit;
  /** Writes `us` for `µs`. */
  ascii?: boolean;
}

/** A time in the unit that suits its size. */
export interface FriendlyTime {
  /** The time in `units`, not rounded. */
  value: number;
  /** Nanoseconds, microseconds, milliseconds or seconds. */
  units: 'ns.' | 'us.' | 'ms.' | 'sec.';
}

// `below` is where a figure would round up to the next unit.
const UNIT_STEPS = [
  { name: 'ns', ns: 1, below: 999.5 },
  { name: 'us', ns: 1e3, below: 999.5 },
  { name: 'ms', ns: 1e6, below: 999.5 },
  { name: 's', ns: 1e9, below: 999.5 },
  { name: 'min', ns: 60e9, below: 59.95 },
] as const;
const HOURS = { name: 'h', ns: 3600e9 } as const;

/** A whole number with commas: `12,345`. */
export function formatCount(count: number): string {
  if (Math.abs(count) >= 1e18) return count.toExponential(2);
  const digits = String(Math.round(count));
  return digits.length > 3 ? digits.replace(/\B(?=(\d{3})+$)/g, ',') : digits;
}

/** Three significant digits, or all the whole digits where there are more. */
export function formatNumber(value: number): string {
  if (value === 0) return '0';
  const size = Math.abs(value);
  if (size >= 999.5) return formatCount(value);
  // `toPrecision` takes to exponents below 1e-6, yet a nanosecond in seconds is 1e-9.
  if (size >= 1e-6 || size < 1e-12) return value.toPrecision(3);
  const exponent = Number(value.toExponential(2).split('e')[1]);
  return value.toFixed(2 - exponent);
}

/** A time to three significant digits: `1.79 s`, `310 µs`. A fixed unit keeps all whole digits. */
export function formatDuration(ns: number, style: DurationStyle = {}): string {
  const { unit = 'auto', ascii = false } = style;
  const size = Math.abs(ns);
  const step =
    UNIT_STEPS.find((it) => (unit === 'auto' ? size / it.ns < it.below : it.name === unit)) ??
    HOURS;
  const name = step.name === 'us' && !ascii ? 'µs' : step.name;
  // A nanosecond needs no zeros after the point to look exact.
  const whole = step.name === 'ns' && Number.isInteger(ns);
  return `${whole ? formatCount(ns) : formatNumber(ns / step.ns)} ${name}`;
}

/** A percentage with one decimal and no sign: `62.0`, `<0.1`; a dash where there is none. */
export function formatPercent(percent: number | undefined): string {
  if (percent === undefined) return '-';
  if (percent > 0 && percent < 0.05) return '<0.1';
  if (percent >= 99_999.5) return '>99,999';
  return percent < 999.95 ? percent.toFixed(1) : formatCount(percent);
}

/** Whole percents, but never 0 or 100 for what is only close to them. */
export function formatWholePercent(percent: number): string {
  if (percent > 0 && percent < 1) return '<1';
  return percent > 99 && percent < 100 - 1e-9 ? '99' : percent.toFixed(0);
}

/** An amount to three significant digits with a decimal prefix: `950`, `1.20k`, `34.5M`. */
export function formatAmount(amount: number): string {
  const prefixes = ['', 'k', 'M', 'G', 'T', 'P', 'E'];
  const power = prefixes.findIndex((_, index) => Math.abs(amount) / 1000 ** index < 999.5);
  if (power < 0) return amount.toExponential(2);
  if (power === 0 && Number.isInteger(amount)) return String(amount);
  return `${formatNumber(amount / 1000 ** power)}${prefixes[power] ?? ''}`;
}

/** A count and its noun: `1 rank`, `1,200 ranks`. */
export function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** Scales a time, unrounded, to the largest unit up to seconds in which it is at least 1. */
export function convertNanosToUIFriendly(ns: number): FriendlyTime {
  const size = Math.abs(ns);
  if (size < 1e3) return { value: ns, units: 'ns.' };
  if (size < 1e6) return { value: ns / 1e3, units: 'us.' };
  if (size < 1e9) return { value: ns / 1e6, units: 'ms.' };
  return { value: ns / 1e9, units: 'sec.' };
}
