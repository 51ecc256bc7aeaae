import { expect } from 'chai';
import { ms, snapshotOf, timer } from '../../support/snapshots.mjs';
import { cellsOf, expectText, flatRun, millis, namesOf, ranksOf, report } from './examples.mjs';

const NONE = { count: 0, minNs: 0, p50Ns: 0, maxNs: 0, within: 0, shorter: 0, longer: 0 };
const SEEN = {
  count: 200,
  minNs: 18 * ms,
  p50Ns: 20 * ms,
  maxNs: 45 * ms,
  within: 190,
  shorter: 3,
  longer: 7,
};

const paced = (name, time, figures) =>
  timer(name, millis(time), { interval: { expectedNs: 20 * ms, ...figures } });
const intervals = (timers, options) =>
  report(snapshotOf({ timers }), { format: 'intervals', ...options });

describe('the intervals report', () => {
  it('has a row for each stopwatch that expects an interval', () => {
    expectText(
      intervals([paced('frame', 5, SEEN), timer('other', millis(4)), paced('once', 1, NONE)]),
      `
10.0 ms wall, 100% timed

name   expected  intervals      min   median      max  within  % within  shorter  longer
frame   20.0 ms        200  18.0 ms  20.0 ms  45.0 ms     190      95.0        3       7
once    20.0 ms          0        -        -        -       0         -        0       0

Intervals run from start to start. within: at most 2% off the expected.
`,
    );
  });

  it('does not round one miss in a million up to 100%', () => {
    const row = paced('frame', 5, { ...SEEN, count: 1e6, within: 1e6 - 1, shorter: 0, longer: 1 });
    expect(cellsOf(intervals([row]))[0].slice(-4)).to.deep.equal(['999,999', '99.9', '0', '1']);
  });

  it('has a dash for an expected interval or a median that a merge cannot give', () => {
    const slower = { ...SEEN, expectedNs: 30 * ms, p50Ns: 30 * ms };
    const parts = [SEEN, slower].map((seen) => snapshotOf({ timers: [paced('frame', 5, seen)] }));
    const [cells] = cellsOf(report(ranksOf(...parts), { format: 'intervals' }));
    expect(cells.slice(0, 6)).to.deep.equal(['frame', '-', '400', '18.0 ms', '-', '45.0 ms']);
  });

  it('counts only those stopwatches towards top', () => {
    const timers = [timer('other', millis(9)), paced('a', 1, SEEN), paced('b', 2, SEEN)];
    expect(namesOf(intervals(timers, { top: 1 }))).to.deep.equal(['b', '(1 more)']);
  });

  it('names the option that it needs', () => {
    expect(intervals(flatRun().timers).split('\n')[2]).to.equal(
      'No stopwatch has the option expectedIntervalNs. Give it to one, and record again.',
    );
  });
});
