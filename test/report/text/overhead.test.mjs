import { expect } from 'chai';
import { ms, snapshotOf, timer, us } from '../../support/snapshots.mjs';
import { cellsOf, expectText, flatRun, ranksOf, report } from './examples.mjs';

const overhead = (run, options) => report(run, { format: 'overhead', ...options });
const calls = (count, ns) => Array(count).fill(ns);

function costing(callCostNs) {
  const timers = [
    timer('outer', calls(10, 50 * us)),
    timer('inner', calls(990, 200)),
    timer('gpu', calls(5, us), { deltas: 5 }),
  ];
  return snapshotOf({ timers, wallNs: ms, coveredNs: 500 * us, callCostNs });
}

describe('the overhead report', () => {
  it('gives the cost per row and of the run, and warns above 5%', () => {
    expectText(
      overhead(costing(100)),
      `
1.00 ms wall, 50% timed

name          timed calls     mean  overhead  % of row  % of run
inner                 990   200 ns   99.0 µs      50.0       9.9
outer                  10  50.0 µs   1.00 µs       0.2       0.1
gpu                     0  1.00 µs      0 ns       0.0       0.0
(all timing)        1,000             100 µs                10.0

An estimate, from a measured 100 ns per start and stop.
Sections and the cpu option cost more, so for them it is a lower bound.

warning: timing cost about 10.0% of the run; time larger pieces of work, or leave names out with the
"only" or "level" setting
`,
    );
  });

  it('does not warn at 5%', () => {
    const text = overhead(costing(50));
    expect(cellsOf(text).at(-1)).to.deep.equal(['(all timing)', '1,000', '50.0 µs', '5.0']);
    expect(text).not.to.contain('warning');
  });

  it('picks rows by their cost, and still totals all of them', () => {
    expect(cellsOf(overhead(costing(50), { top: 1 })).slice(1)).to.deep.equal([
      ['(2 more)', '10', '500 ns', '0.1'],
      ['(all timing)', '1,000', '50.0 µs', '5.0'],
    ]);
  });

  it("uses each rank's own cost, and says which ranks have none", () => {
    const text = overhead(ranksOf(costing(20), costing(40), costing(undefined)));
    expect(cellsOf(text).at(-1)).to.deep.equal(['(all timing)', '3,000', '60.0 µs', '2.0']);
    expect(text)
      .to.contain('20 ns to 40 ns')
      .and.to.contain('It leaves out 1 rank with no measured cost.');
  });

  it("uses the cost of each row's own kind of call", () => {
    const run = costing(23);
    run.ranks[0].callCosts = [
      { name: 'outer', callCostNs: 320 },
      { name: 'inner', callCostNs: 20 },
    ];
    const text = overhead(run);
    const costs = cellsOf(text).map((cells) => cells.at(cells.length > 4 ? 3 : 2));
    expect(costs).to.eql(['19.8 µs', '3.20 µs', '0 ns', '23.0 µs']);
    expect(text).to.contain('a measured 20 ns to 320 ns per call.').and.not.to.contain('bound');
  });

  it('guesses nothing where no cost was measured', () => {
    expect(overhead(flatRun()).split('\n')[2]).to.equal(
      'The snapshot does not say what a start and stop cost. Record it again with this tickwatch.',
    );
  });
});
