import { expect } from 'chai';
import { begin, configure, end, StopWatch, subtractSnapshots, time } from 'tickwatch';
import { advance, lap, MS, node, onManualClock, row } from '../../support/recording.mjs';
import { snapshotOf, timer } from '../../support/snapshots.mjs';
import { laps, own, windowOf } from './support.mjs';

/** The row of a window with these samples, after those `before` it. */
function rowAfter(before, samples, options) {
  const watch = StopWatch.get('a', options);
  laps(watch, before);
  return row(
    'a',
    windowOf(() => laps(watch, samples)),
  );
}

describe('the figures of a window', () => {
  onManualClock();

  it('are exact where its extremes are beyond the earlier ones', () => {
    const { stdDevNs, ...rest } = rowAfter([19, 21], [20, 30, 10]);
    expect(stdDevNs).to.be.closeTo(10, 1e-9);
    expect(rest).to.include({ count: 3, totalNs: 60, busyNs: 60, meanNs: 20, failed: 0 });
    expect(rest).to.include({ minNs: 10, minAtCall: 3, maxNs: 30, maxAtCall: 2 });
    expect(rest).not.to.have.property('bounds');
  });

  it('are exact for one sample', () => {
    const found = rowAfter([1, 1000], [70]);
    expect(found).to.include({ minNs: 70, maxNs: 70, minAtCall: 1, maxAtCall: 1, stdDevNs: 0 });
    expect(found).not.to.have.property('bounds');
  });

  it('are exact for two samples of which one is a new extreme', () => {
    const found = rowAfter([1, 50], [70, 30]);
    expect(found).to.include({ minNs: 30, maxNs: 70, minAtCall: 0, maxAtCall: 1 });
    expect(found).not.to.have.property('bounds');
  });

  it('are exact for samples that are all the same', () => {
    const found = rowAfter([1, 1000], [70, 70, 70]);
    expect(found).to.include({ minNs: 70, maxNs: 70, stdDevNs: 0 }).and.not.have.property('bounds');
  });

  it('bound the extremes by their buckets, and have percentiles of their own', () => {
    const found = rowAfter([1, 9000], [1030, 2060, 4100], { percentiles: true });
    expect(found).to.include({ minNs: 1024, maxNs: 4160, minAtCall: 0, maxAtCall: 0 });
    expect(found).to.include({ p50Ns: 2064, p99Ns: 4128 });
    expect(found.histogram).to.eql([640, 1, 704, 1, 768, 1]);
    expect(found.bounds).to.eql(['maxNs', 'minNs']);
  });

  it('bound the extremes by the total where there is no histogram', () => {
    const found = rowAfter([5, 9000], [10, 20, 30]);
    expect(found).to.deep.include({ minNs: 5, maxNs: 50, bounds: ['maxNs', 'minNs'] });
  });

  it('bound a deviation that rounding has swamped', () => {
    const found = rowAfter([1, 1e12], [1000, 1001, 1005], { percentiles: true });
    expect(found.bounds).to.include('stdDevNs');
    expect(found.stdDevNs).to.be.within(Math.sqrt(7), 10);
  });

  it('stay finite after the largest deltas, and warn that their sums are lost', () => {
    const [earlier, later] = [[1e150], [1e150, 3, 5, 9]].map((samples) =>
      snapshotOf({ timers: [timer('a', samples, { deltas: samples.length })] }),
    );
    const {
      timers: [found],
      warnings,
    } = subtractSnapshots(later, earlier);
    expect(warnings).to.eql([
      'The sums and means of the window are rounded by a huge total, for "a". ' +
        'Call clearAll() before the window starts.',
    ]);
    expect(found).to.deep.include({ count: 3, minNs: 3, bounds: ['maxNs', 'stdDevNs'] });
    expect(found.stdDevNs).to.be.within(3, 1e150);
  });

  it('warn of percentiles that were enabled in it, and not before it', () => {
    const watch = StopWatch.get('a');
    const late = windowOf(() => {
      laps(watch, [10, 5000]);
      laps(StopWatch.get('a', { percentiles: true }), [1030]);
    });
    expect(late.warnings).to.have.length(1);
    expect(late.warnings[0]).to.match(/^Percentiles leave out/);
    expect(windowOf(() => laps(watch, [20, 30])).warnings).to.eql([]);
  });

  it('have its own deltas, operations and failures', () => {
    const watch = StopWatch.get('a');
    const work = (times) => {
      for (let i = 0; i < times; i++) {
        watch.addDelta(2.5);
        watch.addOperations(10);
        expect(() => watch.time(() => JSON.parse('{'))).to.throw();
      }
    };
    work(3);
    const found = row(
      'a',
      windowOf(() => work(2)),
    );
    expect(found).to.include({ count: 4, deltas: 2, totalNs: 5, operations: 20, failed: 2 });
  });

  it('have its own CPU time, and the mean cost of its own calls', () => {
    const callCosts = [
      { name: 'a', callCostNs: 100 },
      { name: 'b', callCostNs: 20 },
    ];
    const at = (samples, cpuUserNs) => {
      const timers = [timer('a', samples, { cpuUserNs, cpuSystemNs: 1 }), timer('b', [1])];
      return snapshotOf({ timers, callCosts, callCostNs: 60 });
    };
    const [rank] = subtractSnapshots(at([10, 20], 25), at([10], 8)).ranks;
    expect(rank.timers[0]).to.include({ cpuUserNs: 17, cpuSystemNs: 0 });
    expect(rank).to.deep.include({ callCostNs: 100, callCosts: [callCosts[0]] });
  });

  it('have the intervals that ended in it', () => {
    const options = { expectedIntervalNs: 1030 };
    const { interval } = rowAfter([10, 9000, 1030], [1030, 2060, 1], options);
    expect(interval).to.deep.include({ count: 3, within: 2, shorter: 0, longer: 1, p50Ns: 1032 });
    expect(interval).to.deep.include({ minNs: 1024, maxNs: 2080, bounds: ['maxNs', 'minNs'] });
  });

  it('have the single calls that ended in it', () => {
    configure({ timeline: 4 });
    const watch = StopWatch.get('a');
    const durations = (samples) =>
      windowOf(() => laps(watch, samples)).ranks[0].timeline.map((call) => call.durationNs);
    laps(watch, [1, 0]);
    expect([[0, 2], [], [3, 4, 5, 6, 7]].map(durations)).to.eql([[0, 2], [], [4, 5, 6, 7]]);
  });

  it('leave out a name that was not used, and show a call that was open throughout', () => {
    configure({ nested: true });
    lap(StopWatch.get('a'), 5);
    begin('b');
    advance(100);
    const window = windowOf(() => advance(30));
    const open = { name: 'b', count: 0, open: 1, openNs: 130, busyNs: 30, selfNs: 30 };
    expect([window.timers.length, window.tree.length, window.wallNs]).to.eql([1, 1, 30]);
    expect(window.timers[0]).to.include(open);
    expect(window.tree[0]).to.include(open);
    expect(
      row(
        'b',
        windowOf(() => end('b')),
      ),
    ).to.include({ count: 1, totalNs: 130, busyNs: 0 });
  });

  describe('with running time', () => {
    beforeEach(() => configure({ running: true, nested: true }));
    const run = (...samples) => samples.forEach((ns) => time('a', () => advance(ns)));

    it('have an exact longest block if it is a new one, and add up to the wall time', () => {
      run(10);
      const window = windowOf(() => (run(30), advance(7)));
      expect(row('a', window)).to.include({ runNs: 30, selfRunNs: 30, longestBlockNs: 30 });
      expect(row('a', window)).not.to.have.property('bounds');
      expect(window.ranks[0]).to.include({ wallNs: 37, untimedRunNs: 7, idleNs: 0 });
    });

    it('bound it by the longest call otherwise', () => {
      run(60 * MS);
      const found = node(
        'a',
        windowOf(() => run(20, 20)),
      );
      expect(found).to.deep.include({ longestBlockNs: 20, bounds: ['longestBlockNs'] });
    });

    it('do not bound it by the longest call while another is open', () => {
      run(1000);
      const found = row(
        'a',
        windowOf(() => (run(1), begin('a'), advance(50))),
      );
      expect(found).to.deep.include({ longestBlockNs: 51, bounds: ['longestBlockNs'] });
    });

    it('have none where nothing ran', () => {
      run(1000);
      const found = row(
        'a',
        windowOf(() => run(0)),
      );
      expect(found).to.include({ longestBlockNs: 0 }).and.not.have.property('bounds');
    });

    it('take it as it is if the earlier one is 0, and a fall of it for no clear', () => {
      run(10);
      const earlier = own();
      run(30);
      const later = own();
      const blockOf = (before, now) => {
        earlier.ranks[0].timers[0].longestBlockNs = before;
        later.ranks[0].timers[0].longestBlockNs = now;
        const { count, longestBlockNs, bounds } = subtractSnapshots(later, earlier).timers[0];
        return [count, longestBlockNs, bounds];
      };
      expect(blockOf(0, 35)).to.eql([1, 35, undefined]);
      expect(blockOf(10, 0)).to.eql([1, 0, undefined]);
    });
  });
});
