import { expect } from 'chai';
import { selectStages, selectTimers, selectTree } from '../../dist/snapshot/select/rows.js';
import { node, snapshotOf, timer } from '../support/snapshots.mjs';

describe('selected rows', () => {
  const [long, first, second] = [{}, { bounds: ['maxNs'] }, { bounds: ['longestBlockNs'] }];
  const BOTH = ['longestBlockNs', 'maxNs'];

  it('have the bounds of all the rows that they hide', () => {
    const snapshot = snapshotOf({
      timers: [timer('a', [9], long), timer('b', [2], first), timer('c', [1], second)],
      tree: [node('a', [9], [], long), node('b', [2], [], first), node('c', [1], [], second)],
    });
    for (const select of [selectTimers, selectTree]) {
      expect(select(snapshot, { top: 1 }).map((row) => row.bounds)).to.eql([undefined, BOTH]);
    }
  });

  it('have the bounds of all the nodes that they sum', () => {
    const inner = node('b', [4], [node('a', [1], [], second)]);
    const tree = [node('stage', [9], [node('a', [2], [], first), inner])];
    const [{ rows }] = selectStages(snapshotOf({ tree }), { sort: 'name' });
    expect(rows.map((row) => row.bounds)).to.eql([BOTH, undefined]);
  });
});
