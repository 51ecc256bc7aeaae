/** A run of neighbouring cycles, by index, that shares about one pixel. `to` is just past it. */
export interface Bucket {
  from: number;
  to: number;
}

/**
 * A stacked chart keeps up to this many cycles of each bucket, so a log with no more than that per
 * bucket is drawn in full.
 */
const CYCLES_KEPT_PER_BUCKET = 3;

/** Divides `count` cycles into at most `most` buckets, or gives each its own where they are few. */
export function bucketsOf(count: number, most: number): Bucket[] {
  const length = count <= CYCLES_KEPT_PER_BUCKET * most ? count : most;
  const edge = (at: number): number => Math.floor((at * count) / length);
  return Array.from({ length }, (_, at) => ({ from: edge(at), to: edge(at + 1) }));
}

/** Where a bucket has its least and its greatest value. NaN counts as no value. */
export function extremes(values: Float64Array, { from, to }: Bucket): [number, number] {
  let [low, high, least, most] = [from, from, Infinity, -Infinity];
  for (let at = from; at < to; at++) {
    const value = values[at] ?? NaN;
    if (value < least) [low, least] = [at, value];
    if (value > most) [high, most] = [at, value];
  }
  return [low, high];
}

const inOrder = (indexes: number[], count: number): number[] =>
  [...new Set([0, ...indexes, count - 1])].sort((a, b) => a - b);

/** The cycles that a line is drawn through: the lowest and highest of each bucket, and both ends. */
export function thinLine(values: Float64Array, buckets: readonly Bucket[]): number[] {
  const kept = buckets.flatMap((bucket) => extremes(values, bucket));
  return inOrder(kept, values.length);
}

/** The cycle of a bucket at which one layer rises furthest above its own mean there, by ratio. */
function sharpestSpike(layers: readonly Float64Array[], bucket: Bucket): number {
  let [sharpest, most] = [bucket.from, 0];
  for (const layer of layers) {
    const [, high] = extremes(layer, bucket);
    const sum = layer.subarray(bucket.from, bucket.to).reduce((a, b) => a + b, 0);
    const ratio = (layer[high] ?? 0) / sum;
    if (ratio > most) [sharpest, most] = [high, ratio];
  }
  return sharpest;
}

/**
 * The cycles that a stack is drawn at. Its layers must share them, or they would add up to a time
 * that no cycle took. Each bucket keeps its lowest and highest sum, and the sharpest spike of any
 * one layer. Each layer also keeps its own peak.
 */
export function thinStack(layers: readonly Float64Array[], buckets: readonly Bucket[]): number[] {
  const count = layers[0]?.length ?? 0;
  const sums = new Float64Array(count);
  for (const layer of layers) {
    for (let at = 0; at < count; at++) sums[at] = (sums[at] ?? 0) + (layer[at] ?? 0);
  }
  const peaks = layers.map((layer) => extremes(layer, { from: 0, to: count })[1]);
  const spikes = buckets.map((bucket) => sharpestSpike(layers, bucket));
  return inOrder([...thinLine(sums, buckets), ...spikes, ...peaks], count);
}
