import { once } from 'node:events';
import { expect } from 'chai';
import { mergeSnapshots, readSnapshot, snapshot, StopWatch, subtractSnapshots } from 'tickwatch';
import { isolated } from '../../ranks/support.mjs';
import { thrownBy } from '../../support/recording.mjs';
import { rank, s, snapshotOf, timer } from '../../support/snapshots.mjs';
import { runWorker, startWorker } from '../../support/workers.mjs';
import { autoSamplePath, runningSample, sample } from '../support.mjs';
import { LOST } from './support.mjs';

const part = (label, samples, fields) => rank({ label, timers: [timer('a', samples)], ...fields });
const at = (second, ...ranks) => ({
  ...mergeSnapshots([{ ...snapshotOf(), ranks }]),
  takenAt: new Date(second * 1000).toISOString(),
});
const totals = ({ ranks }) =>
  Object.fromEntries(ranks.flatMap((it) => it.timers.map((row) => [it.label, row.totalNs])));

describe('the ranks of a window', () => {
  describe('of real threads', () => {
    isolated();
    const work = ({ tw, clock, data }) => tw.time('work', () => clock.advance(data));

    it('are those that lived in it', async () => {
      const before = await runWorker(work, 100);
      const earlier = snapshot();
      const within = await runWorker(work, 30);
      const window = subtractSnapshots(snapshot(), earlier);
      expect(totals(window)).to.eql({ [within]: 30 });
      expect(window.ranks.map((it) => it.label)).not.to.include(before);
    });

    it('follow a thread into the overflow rank', async () => {
      const worker = startWorker(({ tw, clock, block }) => {
        tw.time('work', () => clock.advance(100));
        block();
        tw.time('work', () => clock.advance(7));
      });
      await worker.told();
      const earlier = snapshot();
      StopWatch.setMaxNumThreadsToTrack(1);
      worker.unblock();
      await once(worker, 'exit');
      const moved = snapshot();
      await runWorker(work, 20);
      const windows = [subtractSnapshots(moved, earlier), subtractSnapshots(snapshot(), moved)];
      expect(windows.map(totals)).to.eql([{ 'other threads': 7 }, { 'other threads': 20 }]);
      expect(windows.flatMap((it) => it.warnings)).to.eql([]);
    });

    it('start the overflow rank again after a clear', async () => {
      StopWatch.setMaxNumThreadsToTrack(1);
      await runWorker(work, 20);
      const earlier = snapshot();
      StopWatch.clearAll();
      await Promise.all([runWorker(work, 20), runWorker(work, 20)]);
      expect(totals(subtractSnapshots(snapshot(), earlier))).to.eql({ 'other threads': 40 });
    });
  });

  it('follow a cluster worker into the rank of those that have exited', () => {
    const exited = (pid, threads, samples) =>
      part('exited cluster workers', samples, { pid, threads, threadId: -1 });
    const earlier = at(0, part('cluster worker 2', [10], { pid: 2 }), exited(1, 1, [500]));
    const window = subtractSnapshots(at(1, exited(2, 2, [500, 10, 7])), earlier);
    expect([totals(window), window.warnings]).to.eql([{ 'exited cluster workers': 7 }, []]);
  });

  it('count a process that restarted with the same pid from its start', () => {
    const window = subtractSnapshots(at(1, part('main', [7])), at(0, part('main', [10, 20])));
    expect([totals(window), window.warnings]).to.eql([{ main: 7 }, [LOST.restart('"main"')]]);
  });

  it('warn of a process that may have restarted, and has more of everything', () => {
    const window = subtractSnapshots(at(3, part('main', [10, 20])), at(0, part('main', [10])));
    expect(window.warnings).to.eql([
      'A process ran in only a part of the window. If it restarted with the same pid, the figures are wrong, for "main". ' +
        'Take both snapshots while it runs.',
    ]);
  });

  it('keep subtracting a shared rank that is older than a clear of the main thread', () => {
    const shared = (samples) => part('other threads', samples, { threadId: -1 });
    const later = at(0, part('main', [5], { clears: 1 }), shared([100, 5]));
    const window = subtractSnapshots(later, at(0, part('main', [100]), shared([100])));
    expect(totals(window)).to.eql({ main: 5, 'other threads': 5 });
  });

  it('warn of a clear in a shared rank that another thread has joined', () => {
    const shared = (samples, fields) => part('other threads', samples, { threadId: -1, ...fields });
    const later = at(0, shared([10, 10, 10], { threads: 2, clears: 1 }));
    const { warnings } = subtractSnapshots(later, at(0, shared([10])));
    expect(warnings.join()).to.contain('since a stopwatch was cleared or destroyed');
  });

  it('leave out a process that is missing, or is older than the window and was missing', () => {
    const earlier = at(0, part('gone', [10], { pid: 1 }));
    const later = at(1, part('new', [5], { pid: 2 }), part('old', [60 * s], { pid: 3 }));
    const window = subtractSnapshots(later, earlier);
    expect([totals(window), window.warnings]).to.eql([{ new: 5 }, [LOST.ranks('"gone", "old"')]]);
  });
});

describe('the arguments of subtractSnapshots', () => {
  const [first, second, third] = [
    [50, 90],
    [50, 90, 60, 70, 80],
    [50, 90, 60, 70, 80, 65, 75, 85],
  ].map((samples, place) => at(place, part('main', samples)));

  it('must be snapshots', () => {
    expect(() => subtractSnapshots(second)).to.throw(TypeError, 'earlier must be a snapshot');
    expect(() => subtractSnapshots({}, first)).to.throw(TypeError, 'later.version must be 1');
    expect(() => subtractSnapshots({ ...second, ranks: [] }, first)).to.throw('later.ranks.length');
  });

  it('must be in order, also within one millisecond', () => {
    for (const { takenAt } of [first, second]) {
      const error = thrownBy(() => subtractSnapshots({ ...first, takenAt }, second));
      expect(error.code).to.equal('ERR_TICKWATCH_OUT_OF_RANGE');
      expect(error.message).to.include('later was taken before earlier');
    }
  });

  it('may have dates from a clock that was set back', () => {
    const window = subtractSnapshots({ ...third, takenAt: first.takenAt }, second);
    expect(totals(window)).to.eql({ main: 225 });
  });

  it('may not be windows, whose starts need not be the same', () => {
    const window = subtractSnapshots(second, first);
    expect(() => subtractSnapshots(window, first)).to.throw(RangeError, /^later is a window/);
    const merged = mergeSnapshots([first, window]);
    expect(() => subtractSnapshots(third, merged)).to.throw(RangeError, /^earlier is a window/);
  });

  it('may be saved files, and stay unchanged', () => {
    for (const read of [sample, runningSample, () => readSnapshot(autoSamplePath)]) {
      const saved = read();
      const ranks = saved.ranks.map((it) => ({ ...it, wallNs: 0, timers: [], tree: [] }));
      const counts = ({ timers }) => timers.map(({ name, count, meanNs }) => [name, count, meanNs]);
      expect(counts(subtractSnapshots(saved, { ...saved, ranks }))).to.eql(counts(saved));
      expect(subtractSnapshots(saved, saved).timers.filter((it) => it.count > 0)).to.eql([]);
      expect(saved).to.eql(read());
    }
  });

  it('give no figure that the earlier one lacks', () => {
    const newer = { failed: 2, runNs: 30, selfRunNs: 30, longestBlockNs: 20 };
    const later = snapshotOf({ timers: [timer('a', [10, 20], newer)], idleNs: 0, untimedRunNs: 0 });
    const [window] = subtractSnapshots(later, snapshotOf({ timers: [timer('a', [10])] })).ranks;
    expect(window.timers[0]).not.to.have.any.keys(Object.keys(newer));
    expect(window).not.to.have.any.keys('idleNs', 'untimedRunNs');
  });
});
