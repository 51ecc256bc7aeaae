import { FIGURES, type CycleSeries } from './series';

/**
 * Smooths in place with a Hann window centred on each value. A neighbour `d` places away has the
 * weight cos²(π d / (size + 1)). Near the ends the weights that remain are scaled to add up to 1.
 */
export function smoothInPlace(values: Float64Array, size: number): void {
  const count = values.length;
  const reach = Math.min(Math.floor(size / 2), count - 1);
  if (reach < 1) return;
  const step = (2 * Math.PI) / (size + 1);
  const source = values.slice();
  // The weight is (1 + cos(step d)) / 2, and the cosine of a difference splits into products. So
  // three running sums give each window, and the cost does not depend on its size.
  const sums = { plain: 0, cos: 0, sin: 0 };
  const weights = { plain: 0, cos: 0, sin: 0 };
  let nonZero = 0;
  const move = (at: number, sign: number): void => {
    if (at < 0 || at >= count) return;
    const value = source[at] ?? 0;
    const cos = sign * Math.cos(step * at);
    const sin = sign * Math.sin(step * at);
    weights.plain += sign;
    weights.cos += cos;
    weights.sin += sin;
    sums.plain += sign * value;
    sums.cos += cos * value;
    sums.sin += sin * value;
    if (value !== 0) nonZero += sign;
    // Reset the sums when the window holds only zeros, so that rounding errors do not make idle
    // cycles look busy.
    if (nonZero === 0) sums.plain = sums.cos = sums.sin = 0;
  };
  for (let at = 0; at < reach; at++) move(at, 1);
  for (let at = 0; at < count; at++) {
    move(at - reach - 1, -1);
    move(at + reach, 1);
    const cos = Math.cos(step * at);
    const sin = Math.sin(step * at);
    const weight = weights.plain + cos * weights.cos + sin * weights.sin;
    values[at] = Math.max(0, (sums.plain + cos * sums.cos + sin * sums.sin) / weight);
  }
}

/** Smooths every figure in place, each run by itself. */
export function smoothSeries(series: CycleSeries, size: number): void {
  const starts = [0, ...series.stretches.filter((it) => it.restart).map((it) => it.index)];
  const columns = series.timers.flatMap((timer) => FIGURES.map((figure) => timer[figure]));
  for (const values of [series.totalNs, ...columns]) {
    for (const [at, start] of starts.entries()) {
      smoothInPlace(values.subarray(start, starts[at + 1]), size);
    }
  }
}
