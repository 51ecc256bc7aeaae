import { expect } from 'chai';

export const SECOND = 1e9;
export const CALLS = 'tickwatch.calls';
export const DURATION = 'tickwatch.call.duration';

const msOf = ([seconds, ns]) => seconds * 1e3 + ns / 1e6;

/**
 * Collects from a producer or a reader. Gives the `metrics`, and for each name its `startMs`, its
 * `endMs` and its value in each metric.
 */
export async function collect(source) {
  const { resourceMetrics, errors } = await source.collect();
  expect(errors).to.eql([]);
  const metrics = resourceMetrics.scopeMetrics.flatMap((scope) => scope.metrics);
  const names = Object.create(null);
  for (const { descriptor, dataPoints } of metrics) {
    for (const { attributes, startTime, endTime, value } of dataPoints) {
      const times = { startMs: msOf(startTime), endMs: msOf(endTime) };
      const series = (names[attributes['tickwatch.name']] ??= times);
      expect(series).to.include(times).and.not.have.property(descriptor.name);
      expect(times.startMs).to.be.below(times.endMs);
      series[descriptor.name] = value;
    }
  }
  return { metrics, names };
}

/**
 * Gives a function that collects, and resolves to what became of one name since the time before:
 * `new 3` for a new series with 3 calls, `same 3` for one that goes on, or `none`.
 */
export function following(source, name) {
  let last;
  return async () => {
    const now = (await collect(source)).names[name];
    if (now === undefined) return 'none';
    const isSame = now.startMs === last?.startMs;
    if (last) expect(isSame ? now.endMs : now.startMs).to.be.above(last.endMs);
    last = now;
    return `${isSame ? 'same' : 'new'} ${now[CALLS]}`;
  };
}

/** The buckets that hold anything, as `{ upper bound: count }`. */
export function filled({ buckets: { boundaries, counts } }) {
  const all = counts.map((count, at) => [boundaries[at] ?? Infinity, count]);
  return Object.fromEntries(all.filter(([, count]) => count !== 0));
}

/** Adds so many samples of one second. */
export function addCalls(watch, count) {
  for (let left = count; left > 0; left--) watch.addDelta(SECOND);
}
