import { expect } from 'chai';
import fc from 'fast-check';
import { mergeSnapshots } from '../../dist/snapshot/merge/snapshots.js';
import { reduceRanks } from '../../dist/snapshot/merge/reduce.js';
import { seeded } from '../support/seed.mjs';
import { snapshotOf, sum, timer } from '../support/snapshots.mjs';

const rankOf = (ns, index, fields) =>
  snapshotOf({
    label: `rank ${index}`,
    timers: ns === null ? [] : [timer('solve', [ns])],
    ...fields,
  });
/** One rank per time; null is a rank without the name. */
const runOf = (times) => mergeSnapshots(times.map((ns, index) => rankOf(ns, index)));

describe('reduceRanks', () => {
  it('gives the population deviation, the extreme ranks and the imbalance', () => {
    const extremes = { minNs: 2, minRank: 'rank 0', maxNs: 9, maxRank: 'rank 7' };
    expect(reduceRanks(runOf([2, 4, 4, 4, 5, 5, 7, 9]))).to.deep.equal([
      { name: 'solve', ranks: 8, meanNs: 5, stdDevNs: 2, ...extremes, imbalance: 1.8 },
    ]);
  });

  it('takes busy time, not the total', () => {
    const run = snapshotOf({ timers: [timer('__proto__', [10, 20, 30], { busyNs: 30 })] });
    expect(reduceRanks(run)[0]).to.include({ name: '__proto__', meanNs: 30, imbalance: 1 });
  });

  it('counts idle ranks only when asked', () => {
    const run = runOf([8, null, 8, null]);
    expect(reduceRanks(run)[0]).to.include({ ranks: 2, meanNs: 8, stdDevNs: 0, minNs: 8 });
    const all = { ranks: 4, meanNs: 4, stdDevNs: 4, minNs: 0, minRank: 'rank 1', imbalance: 2 };
    expect(reduceRanks(run, { absentAsZero: true })[0]).to.include(all);
  });

  it('leaves out the overflow rank, and names that only it has', () => {
    const timers = [timer('solve', [900]), timer('late', [1])];
    const overflow = snapshotOf({ label: 'other threads', threadId: -1, threads: 9, timers });
    const spreads = reduceRanks(mergeSnapshots([runOf([1, 3]), overflow]), { absentAsZero: true });
    expect(spreads).to.have.length(1);
    expect(spreads[0]).to.include({ ranks: 2, meanNs: 2, maxNs: 3 });
  });

  it('gives 0, not NaN, where there was no work', () => {
    expect(reduceRanks(runOf([0, 0]))[0]).to.include({ stdDevNs: 0, imbalance: 0 });
    expect(reduceRanks(mergeSnapshots([]))).to.deep.equal([]);
  });

  it('agrees with plain arithmetic, whatever the order of the ranks', () => {
    const time = fc.option(fc.oneof(fc.nat(3), fc.nat()));
    const times = fc.array(time, { maxLength: 14, size: 'max' });
    const property = fc.property(times, fc.nat(14), fc.boolean(), (given, turn, absentAsZero) => {
      fc.pre(given.some((ns) => ns !== null));
      const parts = given.map((ns, index) => rankOf(ns, index));
      const run = mergeSnapshots([...parts.slice(turn), ...parts.slice(0, turn)]);
      const [spread] = reduceRanks(run, { absentAsZero });
      const byRank = absentAsZero ? given.map((ns) => ns ?? 0) : given;
      const all = byRank.filter((ns) => ns !== null);
      const [minNs, maxNs, meanNs] = [Math.min(...all), Math.max(...all), sum(all) / all.length];
      const [minRank, maxRank] = [minNs, maxNs].map((ns) => `rank ${byRank.indexOf(ns)}`);
      expect(spread).to.include({ ranks: all.length, meanNs, minNs, maxNs, minRank, maxRank });
      const variance = sum(all.map((ns) => (ns - meanNs) ** 2)) / all.length;
      expect(spread.stdDevNs).to.be.closeTo(Math.sqrt(variance), maxNs * 1e-14);
    });
    fc.assert(property, seeded(200));
  });

  it('refuses bad arguments', () => {
    expect(() => reduceRanks()).to.throw(TypeError, 'snapshot must be a snapshot');
    expect(() => reduceRanks(runOf([1]), { absent: true })).to.throw(TypeError, 'absentAsZero');
    expect(() => reduceRanks(runOf([1]), { absentAsZero: 'no' })).to.throw(TypeError, 'got "no"');
  });
});
