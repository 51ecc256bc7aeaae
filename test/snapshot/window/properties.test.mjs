import { expect } from 'chai';
import fc from 'fast-check';
import { mergeSnapshots, StopWatch, subtractSnapshots, time } from 'tickwatch';
import { advance, onManualClock, paths, startOver } from '../../support/recording.mjs';
import { seeded } from '../../support/seed.mjs';
import { own } from './support.mjs';

const wholeNs = [fc.nat(20), fc.nat(2 ** 31 - 1), fc.nat(3).map((n) => 1e9 + n), fc.constant(1e11)];
const name = fc.constantFrom('a', 'b', 'c');
const call = fc.record({
  path: fc.array(name, { minLength: 1, maxLength: 2 }),
  ns: fc.oneof(...wholeNs),
});
const delta = fc.record({
  path: fc.constant([]),
  ns: fc.double({ min: 1e-3, max: 1e13, noNaN: true }),
});
const calls = (maxLength) =>
  fc.array(fc.oneof({ arbitrary: call, weight: 4 }, delta), { maxLength, size: 'max' });
const settings = fc.record({ percentiles: fc.boolean(), running: fc.boolean() });

function play(list) {
  const enter = ([first, ...rest], ns) =>
    first === undefined ? advance(ns) : time(first, () => (advance(1), enter(rest, ns)));
  for (const { path, ns } of list) {
    if (path.length > 0) enter(path, ns);
    else StopWatch.get('d').addDelta(ns);
  }
}

/** `slackNs` is the rounding of sums of deltas, which have fractions. */
function expectStatistics(found, truth, slackNs) {
  expect(found.count).to.equal(truth.count);
  expect(found.meanNs).to.be.closeTo(truth.meanNs, 1e-9 * truth.meanNs + slackNs);
  for (const key of ['minNs', 'maxNs', 'stdDevNs', 'longestBlockNs']) {
    if (truth[key] === undefined) continue;
    const roomNs = key === 'stdDevNs' ? 1e-4 * truth[key] + 1e-9 * truth.maxNs : 1e-9 * truth[key];
    if (!found.bounds?.includes(key)) expect(found[key], key).to.be.closeTo(truth[key], roomNs);
    else if (key === 'minNs') expect(found[key], key).to.be.at.most(truth[key] + roomNs);
    else expect(found[key], key).to.be.at.least(truth[key] - roomNs);
  }
}

function expectRow(found, truth) {
  const slackNs = truth.deltas ? 1 : 0;
  expectStatistics(found, truth, slackNs);
  if (truth.selfPerCall) expectStatistics(found.selfPerCall, truth.selfPerCall, slackNs);
  for (const key of ['totalNs', 'busyNs', 'selfNs', 'runNs', 'selfRunNs']) {
    expect(found[key] ?? -1, key).to.be.closeTo(truth[key] ?? -1, slackNs);
  }
  for (const key of ['histogram', 'deltas', 'failed']) expect(found[key], key).to.eql(truth[key]);
  for (const key of ['p50Ns', 'p90Ns', 'p99Ns']) {
    expect(found[key] ?? 0, key).to.be.closeTo(truth[key] ?? 0, 0.016 * (truth[key] ?? 0));
  }
  for (const key of ['minAtCall', 'maxAtCall'])
    expect(found[key], key).to.be.oneOf([0, truth[key]]);
}

function rowsOf({ timers, tree }) {
  const flat = timers.map((row) => [`flat ${row.name}`, row]);
  return { ...Object.fromEntries(flat), ...paths((it) => it, tree) };
}

describe('any window', () => {
  onManualClock();

  it('is what a recorder of only its calls has, or within its bounds', () => {
    const property = fc.property(calls(60), calls(16), settings, (before, within, chosen) => {
      startOver({ nested: true, ...chosen });
      play(before);
      const earlier = own();
      play(within);
      const window = subtractSnapshots(own(), earlier);
      StopWatch.clearAll();
      play(within);
      const truth = own();
      const [found, wanted] = [rowsOf(window), rowsOf(truth)];
      expect(Object.keys(found)).to.have.members(Object.keys(wanted));
      for (const key of Object.keys(wanted)) expectRow(found[key], wanted[key]);
      expect([window.wallNs, window.warnings]).to.eql([truth.wallNs, truth.warnings]);
      expect(mergeSnapshots([JSON.parse(JSON.stringify(window))])).to.eql(window);
    });
    fc.assert(property, seeded(200));
  });
});
