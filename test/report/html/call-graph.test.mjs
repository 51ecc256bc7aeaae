import { expect } from 'chai';
import { CallGraph } from '../../../dist/report/html/call-graph.js';
import { snapshotOfTree } from '../../support/profiles.mjs';
import { ms, node, snapshotOf, timer } from '../../support/snapshots.mjs';
import { A, B, C, LOST, recursive, TINY } from './auto-snapshots.mjs';
import { dataOf, named, pageOf } from './support.mjs';

/** Each entry as its name, calls and time, and then its marks. */
function around(snapshot, name, options, view = 'flat') {
  const data = dataOf(snapshot, options);
  const found = new CallGraph(data.tree, data.flat).around(named(data[view], name));
  const listed = (it) => [it.name, it.count, it.ns, ...['partial', 'atMost'].filter((k) => it[k])];
  return {
    callers: found.callers.map(listed),
    callees: found.callees.map(listed),
    missing: found.missing?.count,
  };
}

const TOP = '(top of the tree)';

describe('callers and callees in the HTML report', () => {
  const shared = (busyNs = 100) =>
    snapshotOf({
      tree: [
        node('a', [50], [node('log', [10]), node('b', [30], [node('log', [5, 15])])]),
        node('b', [90], [node('log', [70])]),
      ],
      timers: [timer('a', [50]), timer('b', [30, 90]), timer('log', [10, 5, 15, 70], { busyNs })],
    });

  it('are summed over all paths, the heaviest first', () => {
    expect(around(shared(), 'log').callers).to.eql([
      ['b', 3, 90],
      ['a', 1, 10],
    ]);
    expect(around(shared(), 'b', {}, 'tree')).to.eql({
      callers: [
        [TOP, 1, 90],
        ['a', 1, 30],
      ],
      callees: [['log', 3, 90]],
      missing: undefined,
    });
  });

  it('have a bound for a time where the paths overlapped', () => {
    expect(around(shared(80), 'log').callers).to.eql([
      ['b', 3, 80, 'atMost'],
      ['a', 1, 10],
    ]);
  });

  it('count the time of a section that is nested in itself once', () => {
    const tree = [node('f', [100], [node('f', [60], [node('f', [20])])])];
    const timers = [timer('f', [100, 60, 20], { busyNs: 100 })];
    expect(around(snapshotOf({ tree, timers }), 'f').callers).to.eql([
      [TOP, 1, 100],
      ['f', 2, 60],
    ]);
  });

  it("list recursive calls without a time, and not as the parent's", () => {
    expect(around(recursive(), A).callers).to.eql([
      [TOP, 1, 100 * ms],
      [B, 2, undefined],
    ]);
    expect(around(recursive(), B).callees).to.eql([
      [TINY, 1000, 5 * ms, 'partial'],
      [A, 2, undefined],
    ]);
  });

  it('include open calls, as the counts of recursive calls do', () => {
    const extra = { open: 3, recursiveCalls: [{ caller: 'f', count: 3 }] };
    expect(around(snapshotOfTree([node('f', [9], [], extra)]), 'f').callers).to.eql([
      [TOP, 1, 9],
      ['f', 3, undefined],
    ]);
  });

  it('give the calls that the tree lacks', () => {
    expect(around(recursive(), C)).to.eql({
      callers: [[A, 4, 45 * ms, 'partial']],
      callees: [],
      missing: 3,
    });
    expect(around(recursive(), LOST)).to.eql({ callers: [], callees: [], missing: 2 });
  });

  it('are partial where the caller stopped being timed', () => {
    const tree = [node('f', [9], [node('g', [4])], { partial: true })];
    expect(around(snapshotOfTree(tree), 'g').callers).to.eql([['f', 1, 4, 'partial']]);
  });

  it('go by the name of a numbered call or of a path', () => {
    const steps = [1, 2].map((call) => node('step', [10 * call], [], { call }));
    const each = snapshotOf({ tree: [node('a', [50], steps)], timers: [timer('step', [10, 20])] });
    expect(around(each, 'step #2', {}, 'tree').callers).to.eql([['a', 2, 30]]);
    expect(around(shared(), 'a:b:log', { paths: true })).to.eql(around(shared(), 'log'));
  });

  it('keep what ran elsewhere apart', () => {
    const tree = [node('a', [50], [node('db', [7]), node('db', [40], [], { remote: true })])];
    expect(around(snapshotOfTree(tree), 'db').callers).to.eql([['a', 1, 7]]);
    expect(around(snapshotOfTree(tree), 'a').callees).to.eql([
      ['db', 1, 40],
      ['db', 1, 7],
    ]);
  });

  it('do not name a caller that the options leave out', () => {
    expect(pageOf(recursive(), { depth: 1 })).not.to.include(B);
    expect(around(recursive(), A, { depth: 1 }).callers[1]).to.eql([
      '(left out by the options)',
      2,
      undefined,
    ]);
  });
});
