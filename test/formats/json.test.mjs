import { expect } from 'chai';
import { readSnapshot } from '../../dist/snapshot/read/snapshot.js';
import { sample, saved } from '../snapshot/support.mjs';
import { chainOf, snapshotOf } from '../support/snapshots.mjs';
import { render, snapshotOfNames, UNSAFE } from './support.mjs';

const readBack = (snapshot, options) => readSnapshot(saved(render('json', snapshot, options)));

describe('the json format', () => {
  it('reads back as the same snapshot, whatever rows are asked for', () => {
    expect(readBack(sample(), { top: 1, match: 'parse' })).to.deep.equal(sample());
  });

  it('holds one rank when asked to', () => {
    const [, worker] = sample().ranks;
    const expected = { ranks: [worker], timers: worker.timers, wallNs: worker.wallNs };
    expect(readBack(sample(), { rank: 1 })).to.deep.include(expected);
  });

  it('keeps names exactly, on one line that is safe to print', () => {
    const snapshot = snapshotOfNames();
    expect(readBack(snapshot)).to.deep.equal(snapshot);
    expect(render('json', snapshot))
      .to.match(/^.*測定.*\n$/)
      .and.not.match(UNSAFE);
  });

  it('writes the deepest tree allowed', () => {
    const text = render('json', snapshotOf({ tree: chainOf(1024) }));
    expect(render('json', readSnapshot(saved(text))) === text).to.equal(true);
  });
});
