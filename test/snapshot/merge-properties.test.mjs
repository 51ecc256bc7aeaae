import { expect } from 'chai';
import fc from 'fast-check';
import { mergeSnapshots } from '../../dist/snapshot/merge/snapshots.js';
import { seeded } from '../support/seed.mjs';
import { nearestRank, node, percentilesOf, snapshotOf, timer } from '../support/snapshots.mjs';

const sample = fc.oneof(
  fc.nat(20),
  fc.nat(2 ** 31 - 1),
  fc.double({ min: 1e-3, max: 1e13, noNaN: true }),
  fc.nat(3).map((n) => 1e12 + n),
);
const name = fc.constantFrom('a', 'b', 'a:b', '__proto__');
const calls = fc.array(
  fc.record({ rank: fc.nat(4), path: fc.array(name, { minLength: 1, maxLength: 3 }), ns: sample }),
  { maxLength: 60, size: 'max' },
);
const RANKS = [0, 1, 2, 3, 4];
const order = fc.shuffledSubarray(RANKS, { minLength: RANKS.length });

const distinct = (values) => [...new Set(values)];
const samplesOf = (list) => list.map((call) => call.ns);

function treeOf(list, depth = 0) {
  const deep = list.filter((call) => call.path.length > depth);
  return distinct(deep.map((call) => call.path[depth])).map((it) => {
    const below = deep.filter((call) => call.path[depth] === it);
    const own = samplesOf(below.filter((call) => call.path.length === depth + 1));
    return node(it, own, treeOf(below, depth + 1), percentilesOf(own));
  });
}

/** What one recorder of these calls would give. */
function record(list, pid = 1) {
  const timers = distinct(list.map((call) => call.path.at(-1))).map((it) => {
    const own = samplesOf(list.filter((call) => call.path.at(-1) === it));
    return timer(it, own, percentilesOf(own));
  });
  return snapshotOf({ pid, timers, tree: treeOf(list) });
}

const partOf = (list, rank) =>
  record(
    list.filter((call) => call.rank === rank),
    rank + 1,
  );

function expectSameRows(actual, expected) {
  expect(actual.map((row) => row.name)).to.have.members(expected.map((row) => row.name));
  for (const want of expected) {
    const got = actual.find((row) => row.name === want.name);
    for (const key of ['count', 'minNs', 'maxNs', 'histogram']) {
      expect(got[key], key).to.deep.equal(want[key]);
    }
    for (const key of ['totalNs', 'busyNs', 'meanNs']) {
      expect(got[key], key).to.be.closeTo(want[key], want[key] * 1e-14);
    }
    expect(got.stdDevNs).to.be.closeTo(want.stdDevNs, want.maxNs * 1e-14);
    for (const key of ['p50Ns', 'p90Ns', 'p99Ns']) {
      expect(got[key], key).to.be.closeTo(want[key], want[key] * 0.01);
      expect(got[key], key).to.be.within(want.minNs, want.maxNs);
    }
    if (want.children) expectSameRows(got.children, want.children);
  }
}

describe('mergeSnapshots, on random splits of random samples', () => {
  it('equals one recorder in any order', () => {
    const property = fc.property(calls, order, (list, ranks) => {
      const merged = mergeSnapshots(ranks.map((rank) => partOf(list, rank)));
      const one = record(list);
      expectSameRows(merged.timers, one.timers);
      expectSameRows(merged.tree, one.tree);
      expect(merged.warnings).to.deep.equal([]);
    });
    fc.assert(property, seeded(150));
  });

  it('gives the very same snapshot in stages and through JSON', () => {
    const property = fc.property(calls, order, fc.nat(5), (list, ranks, cut) => {
      const parts = ranks.map((rank) => partOf(list, rank));
      const saved = (some) => some.length && JSON.parse(JSON.stringify(mergeSnapshots(some)));
      const stages = [saved(parts.slice(0, cut)), saved(parts.slice(cut))].filter(Boolean);
      expect(mergeSnapshots(stages)).to.deep.equal(mergeSnapshots(parts));
    });
    fc.assert(property, seeded(100));
  });

  it('gives labels and the calls of the extremes that no order changes', () => {
    const facts = ({ ranks, timers }) => [
      ...ranks.map((rank) => `${rank.pid} ${rank.label}`),
      ...timers.map((row) => `${row.name} ${row.minAtCall} ${row.maxAtCall}`),
    ];
    const property = fc.property(calls, order, (list, ranks) => {
      const merge = (these) => mergeSnapshots(these.map((rank) => partOf(list, rank)));
      expect(facts(merge(ranks))).to.have.members(facts(merge(RANKS)));
    });
    fc.assert(property, seeded(100));
  });

  it('finds the percentiles of many samples within 1%', () => {
    const many = fc.array(sample, { minLength: 200, maxLength: 400 });
    const property = fc.property(many, fc.integer({ min: 1, max: 199 }), (all, cut) => {
      const parts = [all.slice(0, cut), all.slice(cut)].map((some) =>
        snapshotOf({ timers: [timer('a', some, percentilesOf(some))] }),
      );
      const [row] = mergeSnapshots(parts).timers;
      for (const p of [50, 90, 99]) {
        expect(row[`p${p}Ns`]).to.be.closeTo(nearestRank(all, p), nearestRank(all, p) * 0.01);
      }
    });
    fc.assert(property, seeded(40));
  });
});
