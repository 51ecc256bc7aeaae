import { expect } from 'chai';
import { mergeSnapshots, readSnapshot, reduceRanks } from 'tickwatch';
import { inSequence } from '../../dist/snapshot/merge/sequence.js';
import { autoSnapshot, fn } from '../support/auto-snapshots.mjs';
import { autoSamplePath } from './support.mjs';

const from = (caller, count) => ({ caller, count });
const stoppedUnder = (parent) =>
  autoSnapshot([fn(parent, 1, [fn('tiny', 1, [], { partial: true })])], { stopped: ['tiny'] });
const wholeUnder = (parent) => autoSnapshot([fn(parent, 1, [fn('tiny', 1)])]);
const marksOf = (rows) => rows.map(({ name, auto, partial }) => [name, auto, partial]);

describe('the fields of automatic timing', () => {
  it('open from a saved file', () => {
    const { timers, tree } = readSnapshot(autoSamplePath);
    expect(marksOf(timers)).to.eql([
      ['walk (walk.js:7)', true, undefined],
      ['isSpace (lex.js:3)', true, true],
    ]);
    expect(tree[0].recursiveCalls).to.eql([from('walk (walk.js:7)', 2)]);
  });

  it('hold for a merged row if they hold for a part', () => {
    const byHand = autoSnapshot([fn('a', 1, [], { auto: undefined })]);
    const { timers, tree } = mergeSnapshots([byHand, wholeUnder('a'), stoppedUnder('a')]);
    const expected = [
      ['a', true, undefined],
      ['tiny', true, true],
    ];
    expect(marksOf(timers)).to.eql(expected);
    expect(marksOf([tree[0], tree[0].children[0]])).to.eql(expected);
  });

  it('add up recursive calls by caller', () => {
    const runs = [[from('a', 2), from('b', 1)], undefined, [from('b', 4)]].map((recursiveCalls) =>
      autoSnapshot([fn('a', 1, [], { recursiveCalls })]),
    );
    expect(mergeSnapshots(runs).tree[0].recursiveCalls).to.eql([from('a', 2), from('b', 5)]);
  });

  it('mark the spread of a function that stopped being timed on one rank', () => {
    const spreads = reduceRanks(mergeSnapshots([wholeUnder('a'), stoppedUnder('a')]));
    expect(spreads.map((it) => it.partial)).to.eql([undefined, true]);
  });

  it('mark the paths of an earlier period too', () => {
    const [earlier, later] = [wholeUnder('a'), stoppedUnder('b')].map((run) => ({
      ...run.ranks[0],
      warnings: [],
    }));
    const { tree } = inSequence(earlier, later);
    expect(tree.map((it) => [it.partial, it.children[0].partial])).to.eql([
      [undefined, true],
      [undefined, true],
    ]);
    expect(earlier.tree[0].children[0].partial).to.equal(undefined);
  });

  it('are checked', () => {
    const merging = (extra) => () =>
      mergeSnapshots([autoSnapshot([fn('a', 1, [], extra)], { stopped: ['a'] })]);
    expect(merging({ auto: 1 })).to.throw('timers[0].auto must be');
    expect(merging({ partial: 'yes' })).to.throw('timers[0].partial must be');
    expect(merging({ recursiveCalls: [from('a', -1)] })).to.throw(
      'tree[0].recursiveCalls[0].count must be',
    );
    expect(merging({ recursiveCalls: [from(1, 1)] })).to.throw(
      'tree[0].recursiveCalls[0].caller must be',
    );
  });
});
