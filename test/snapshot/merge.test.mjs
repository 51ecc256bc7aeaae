import { expect } from 'chai';
import { mergeSnapshots } from '../../dist/snapshot/merge/snapshots.js';
import { chainOf, histogramOf, node, percentilesOf } from '../support/snapshots.mjs';
import { snapshotOf, timer } from '../support/snapshots.mjs';

const mergeRows = (...rows) => mergeSnapshots(rows.map((row) => snapshotOf({ timers: [row] })));
const mergedRow = (...rows) => mergeRows(...rows).timers[0];
const mergeTrees = (...trees) => mergeSnapshots(trees.map((tree) => snapshotOf({ tree }))).tree;
const labelsOf = (...ranks) =>
  mergeSnapshots(ranks.map((it) => snapshotOf(it))).ranks.map((it) => it.label);

function interval(expectedNs, gaps, counts) {
  const [minNs, maxNs] = [Math.min(...gaps), Math.max(...gaps)];
  const figures = { count: gaps.length, minNs, p50Ns: minNs, maxNs, histogram: histogramOf(gaps) };
  return { interval: { expectedNs, ...figures, within: 0, shorter: 0, longer: 0, ...counts } };
}

describe('mergeSnapshots', () => {
  it('keeps a deviation of 1 around 1e12', () => {
    const row = mergedRow(...[0, 1, 2].map((n) => timer('a', [1e12 + n])));
    expect(row).to.include({ count: 3, meanNs: 1e12 + 1, stdDevNs: 1 });
  });

  it('gives constant samples that very mean, and no deviation', () => {
    expect(mergedRow(timer('a', [0.1, 0.1]), timer('a', [0.1])).meanNs).to.equal(0.1);
    expect(mergedRow(timer('a', [0.1, 0.1, 0.1]), timer('a', [0.1])).stdDevNs).to.equal(0);
  });

  it('stays finite with the largest numbers', () => {
    const row = mergedRow(timer('a', [1.5e308]), timer('a', [1e308]));
    expect(JSON.parse(JSON.stringify(row))).to.deep.equal(row);
  });

  it('keeps the bounds of every part, sorted and as the last field', () => {
    const rowWith = (bounds) => {
      const selfPerCall = { count: 1, meanNs: 5, stdDevNs: 0, minNs: 5, maxNs: 5, bounds };
      return timer('a', [5], { selfPerCall, ...interval(5, [5], { bounds }), auto: true, bounds });
    };
    const partsOf = (row) => [row, row.selfPerCall, row.interval];
    const rows = [['stdDevNs', 'minNs'], undefined, ['maxNs', 'minNs']].map(rowWith);
    for (const part of partsOf(mergedRow(...rows))) {
      expect(Object.entries(part).at(-1)).to.deep.equal(['bounds', ['maxNs', 'minNs', 'stdDevNs']]);
    }
    for (const part of partsOf(mergedRow(rowWith(), rowWith()))) {
      expect(part).not.to.have.property('bounds');
    }
  });

  it('takes no percentile from an extreme that is only a bound', () => {
    const loose = { minNs: 1, maxNs: 9000, bounds: ['maxNs', 'minNs'] };
    const rowOf = (ns) =>
      timer('a', [ns], { ...percentilesOf([ns]), ...interval(5, [ns], loose), ...loose });
    const row = mergedRow(rowOf(1000), rowOf(2000));
    expect([row.p50Ns, row.p99Ns, row.interval.p50Ns]).to.deep.equal([996, 1992, 996]);
  });

  it('tells a node from one whose name looks like its call number', () => {
    const tree = [node('a', [1], [], { call: 1 }), node('1\0a', [1]), node('1:a', [1])];
    expect(mergeTrees(tree, tree).map((row) => row.count)).to.deep.equal([2, 2, 2]);
  });

  it('checks the lists of a rank again once they have changed', () => {
    const part = snapshotOf({ timers: [timer('a', [1])] });
    mergeSnapshots([part]);
    part.timers[0].count = -1;
    expect(() => mergeSnapshots([part])).to.throw('snapshots[0].timers[0].count must be');
  });

  it('counts past 2^32', () => {
    const big = timer('a', [5], { count: 2 ** 32, totalNs: 5 * 2 ** 32 });
    expect(mergedRow(big, big)).to.include({ count: 2 ** 33, meanNs: 5, stdDevNs: 0 });
  });

  it('keeps names that only some snapshots have, in order of first use', () => {
    const { timers } = mergeRows(timer('b', [1]), timer('__proto__', [2]), timer('b', [3]));
    expect(timers.map((row) => `${row.name} ${row.totalNs}`)).to.eql(['b 4', '__proto__ 2']);
  });

  it('takes no minimum from a row with only open calls', () => {
    const open = timer('a', [], { open: 2, openNs: 7, busyNs: 4 });
    const row = mergedRow(open, timer('a', [10, 30]));
    expect(row).to.include({ count: 2, open: 2, openNs: 7, busyNs: 44, minNs: 10, meanNs: 20 });
  });

  it('takes the call of each extreme from the rank that holds it', () => {
    const row = mergedRow(timer('a', [5, 6, 1]), timer('a', [4, 9]));
    expect(row).to.include({ minNs: 1, minAtCall: 3, maxNs: 9, maxAtCall: 2 });
  });

  it('adds up the optional figures, and invents none', () => {
    const some = { selfNs: 1, cpuUserNs: 2, cpuSystemNs: 3, operations: 4, deltas: 1 };
    const rows = [
      timer('a', [5], { ...some, groups: ['io'], show: ['stdDev'] }),
      timer('a', [5], { ...some, groups: ['db', 'io'] }),
      timer('a', [5]),
    ];
    const sums = { selfNs: 2, cpuUserNs: 4, cpuSystemNs: 6, operations: 8, deltas: 2 };
    const lists = { groups: ['db', 'io'], show: ['stdDev'] };
    expect(mergedRow(...rows)).to.deep.equal(timer('a', [5, 5, 5], { ...sums, ...lists }));
    expect(mergedRow(rows[2], rows[2])).to.deep.equal(timer('a', [5, 5]));
  });

  it('pools self time over the calls that were nested', () => {
    const one = (ns) => ({ count: 1, meanNs: ns, stdDevNs: 0, minNs: ns, maxNs: ns });
    const rows = [2, 4, 6].map((ns) => timer('a', [9, 9], { selfPerCall: one(ns) }));
    const pooled = { count: 3, meanNs: 4, stdDevNs: 2, minNs: 2, maxNs: 6 };
    expect(mergedRow(...rows).selfPerCall).to.deep.equal(pooled);
  });

  it('merges the times between calls', () => {
    const row = mergedRow(
      timer('a', [1], interval(100, [100, 50], { within: 1, shorter: 1 })),
      timer('a', [1], interval(100, [200], { longer: 1 })),
    );
    const counts = { count: 3, within: 1, shorter: 1, longer: 1 };
    expect(row.interval).to.include({ expectedNs: 100, minNs: 50, maxNs: 200, ...counts });
    expect(row.interval.p50Ns).to.be.closeTo(100, 1);
  });

  it('warns where the expected intervals differ', () => {
    const rows = [100, 200].map((ns) => timer('a', [1], interval(ns, [ns], { within: 1 })));
    const { timers, warnings } = mergeRows(...rows);
    expect(timers[0].interval).to.include({ expectedNs: 0, within: 2 });
    expect(warnings.join()).to.match(
      /^The expected interval differs.* for "a"\. Give all .* the same expectedIntervalNs\.$/,
    );
  });

  it('warns once, however often it merges, where only some calls have percentiles', () => {
    const once = mergeRows(timer('a', [1, 2], percentilesOf([1, 2])), timer('a', [900]));
    const { warnings } = mergeSnapshots([once, once]);
    expect(warnings.join()).to.match(
      /^Percentiles leave out [^.]* for "a"\. Enable .* TICKWATCH_PERCENTILES=1\.$/,
    );
  });

  it('drops percentiles that have no histogram to merge', () => {
    const row = timer('a', [1], { p50Ns: 1, p90Ns: 1, p99Ns: 1 });
    expect(mergedRow(row, timer('a', [900]))).not.to.have.property('p50Ns');
    expect(mergedRow(row, timer('a', []))).to.include({ p50Ns: 1 });
  });

  it('merges trees by path, and keeps remote nodes and single calls apart', () => {
    const kinds = [{}, { remote: true }, { call: 1 }, { call: 2 }];
    const children = kinds.map((kind) => node('x', [1], [], kind));
    const [top] = mergeTrees(
      [node('a', [10], children)],
      [node('a', [20], children, { concurrent: true })],
    );
    expect(top).to.include({ count: 2, busyNs: 30, selfNs: 24, concurrent: true });
    expect(top.children).to.deep.equal(kinds.map((kind) => node('x', [1, 1], [], kind)));
  });

  it('merges the deepest trees allowed', () => {
    let [last] = mergeTrees(chainOf(1024), chainOf(1024));
    while (last.children.length > 0) [last] = last.children;
    expect(last).to.include({ name: 'level 1024', count: 2 });
  });

  it('gives every rank a label of its own', () => {
    expect(labelsOf({}, { label: 'worker 1' })).to.eql(['main', 'worker 1']);
    expect(labelsOf({ pid: 7 }, { pid: 8 })).to.eql(['main (pid 7)', 'main (pid 8)']);
    expect(labelsOf({ host: 'a' }, { host: 'b' })).to.eql(['main (a pid 1)', 'main (b pid 1)']);
    expect(labelsOf({ wallNs: 2 }, { wallNs: 1 })).to.eql(['main (pid 1) #2', 'main (pid 1) #1']);
  });

  it('takes the latest date, the longest wall time and each warning once', () => {
    const later = { ...snapshotOf({ wallNs: 5 }, ['x']), takenAt: '2026-03-01T01:00:00+01:00' };
    expect(mergeSnapshots([later, snapshotOf({ wallNs: 9 }, ['x', 'y'])])).to.deep.include({
      takenAt: '2026-03-01T00:00:00.000Z',
      wallNs: 9,
      warnings: ['x', 'y'],
    });
  });

  it('makes an empty snapshot of an empty list', () => {
    expect(mergeSnapshots([])).to.deep.include({ version: 1, wallNs: 0, timers: [], ranks: [] });
  });

  it('leaves its input as it was', () => {
    const part = snapshotOf({ timers: [timer('a', [1], percentilesOf([1]))], tree: chainOf(3) });
    const before = structuredClone(part);
    mergeSnapshots([part, part]);
    expect(part).to.deep.equal(before);
  });

  it('names the argument and the field that is wrong', () => {
    const good = snapshotOf({ timers: [timer('a', [1])] });
    const loop = node('a', [1]);
    loop.children.push(loop);
    for (const [list, message] of [
      [good, 'snapshots must be a list of snapshots; got an object'],
      [[good, null], 'snapshots[1] must be a snapshot; got null'],
      [[{ ...good, version: 2 }], 'snapshots[0].version must be 1; got 2'],
      [[{ ...good, ranks: [] }], 'snapshots[0].ranks.length must be above 0'],
      [[{ ...good, timers: [timer('a', [NaN])] }], 'snapshots[0].timers[0].totalNs must be'],
      [[{ ...good, tree: [loop] }], 'snapshots[0].tree must be at most 1024 levels deep'],
    ]) {
      expect(() => mergeSnapshots(list))
        .to.throw(message)
        .with.property('code')
        .that.matches(/^ERR_TICKWATCH_/);
    }
  });
});
