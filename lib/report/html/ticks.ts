/** The multiples of `step` in a range. */
function evenTicks(from: number, to: number, step: number): number[] {
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, at) => (first + at) * step);
}

/**
 * Round values between two positive ones, for a log axis: as many as stand at least the fraction
 * `gap` of the axis apart.
 */
export function logTicks(from: number, to: number, gap: number): number[] {
  const [low, high] = [Math.log10(from), Math.log10(to)];
  const decades = (step: number, multiples = [1]): number[] =>
    evenTicks(low - 1, high, step)
      .flatMap((power) => multiples.map((multiple) => multiple * 10 ** power))
      .filter((tick) => tick >= from && tick <= to);
  const unit = 10 ** Math.floor(Math.log10(to - from));
  const choices = [
    ...[6, 3, 2, 1].map((step) => decades(step)),
    decades(1, [1, 3]),
    decades(1, [1, 2, 5]),
    // Over less than a decade the axis is nearly linear.
    ...(high - low < 1 ? [2, 1, 0.5, 0.2].map((step) => evenTicks(from, to, step * unit)) : []),
  ];
  const fits = (ticks: number[]): boolean =>
    ticks.every((tick, at) => Math.log10(tick / (ticks[at - 1] ?? 0)) >= gap * (high - low));
  return choices
    .filter(fits)
    .reduce((best, ticks) => (ticks.length > best.length ? ticks : best), []);
}

/** Where the label of a vertical line stands: on which side, and how many rows from the top. */
export interface LabelPlace {
  side: 'left' | 'right';
  row: number;
}

/**
 * Places labels `width` wide beside lines at the ascending `xs`. Each line reaches up to its own
 * label, and none crosses another's.
 */
export function placeLabels(xs: readonly number[], width: number): LabelPlace[] {
  let [previousX, crowded] = [0, 0];
  for (const x of xs) {
    if (x - previousX >= width) break;
    previousX = x;
    crowded++;
  }
  return xs.map((_, at) =>
    at < crowded ? { side: 'right', row: at } : { side: 'left', row: crowded + xs.length - 1 - at },
  );
}
