import { expect } from 'chai';
import { appendHistory, readHistory } from 'tickwatch';
import { compareRuns } from '../../dist/history/runs/compare/comparison.js';
import { comparisonTable } from '../../dist/history/runs/compare/table.js';
import { groupRuns } from '../../dist/history/runs/summary/groups.js';
import { autoSnapshot, fn } from '../support/auto-snapshots.mjs';
import { ms } from '../support/snapshots.mjs';
import { scratchFile, WIDE } from './support.mjs';

describe('a function that stopped being timed in one run of a history', () => {
  let stopped, whole;
  before(() => {
    const path = scratchFile('history.jsonl');
    const snapshots = [
      autoSnapshot([fn('main', 99, [fn('tiny', 1, [], { partial: true })])], { stopped: ['tiny'] }),
      autoSnapshot([fn('main', 50, [fn('tiny', 50)])]),
    ];
    for (const snapshot of snapshots)
      appendHistory(path, { experiment: 'e', revision: '', snapshot });
    [stopped, whole] = readHistory(path);
  });

  it('is stored with a mark as its last field', () => {
    expect(Object.entries(stopped.timers[1]).at(-1)).to.eql(['partial', true]);
    expect(whole.timers[1]).not.to.have.property('partial');
  });

  it('is not compared, and a warning says so', () => {
    const comparison = compareRuns({ before: [stopped], after: [whole] }, { failOver: 10 });
    expect(comparison.parts[0].changes.map((it) => it.name)).to.eql([undefined, 'main']);
    expect(comparison.regressions.size).to.equal(0);
    expect(comparisonTable(comparison, false, WIDE)).to.include(
      'not compared, as too short and frequent to time throughout: "tiny"; compare their callers instead',
    );
  });

  it('has only the other runs in its summary', () => {
    const [{ timers }] = groupRuns([stopped, whole]);
    expect(timers[1]).to.eql({ name: 'tiny', runs: [1], timesNs: [50 * ms] });
  });
});
