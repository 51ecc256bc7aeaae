import { expect } from 'chai';
import { ROW_FIELDS } from '../support/running-snapshots.mjs';
import { named, runCluster } from './support.mjs';

const figuresOf = (row) => ROW_FIELDS.map((key) => row[key]);

/** The snapshots of a worker for each digit of RUNNING: while all live, and once all have exited. */
async function primary({ tw, fork, once }) {
  const workers = await Promise.all(
    [...process.env.RUNNING].map((on) => fork({ TICKWATCH_RUNNING: on })),
  );
  const before = await tw.clusterSnapshot({ timeoutMs: 50_000 });
  for (const worker of workers) {
    worker.process.kill('SIGKILL');
    await Promise.all([once(worker, 'exit'), once(worker, 'disconnect')]);
  }
  return [before, await tw.clusterSnapshot({ timeoutMs: 50_000 })];
}

async function worker({ tw, cluster, entry }) {
  const clock = require(entry.replace(/index\.js$/, 'testing.js')).useManualClock();
  const { id } = cluster.worker;
  tw.StopWatch.clearAll();
  await tw.time('work', async () => Promise.reject(clock.advance(100 * id))).catch(() => {});
  tw.time(`only ${id}`, () => clock.advance(1));
  clock.advance(10);
}

describe('running time of cluster workers that have exited', () => {
  it('stays in their one rank, whose times still add up to its wall time', () => {
    const [before, after] = runCluster(primary, worker, { RUNNING: '111' });
    for (const { timers } of [before, after]) {
      expect(figuresOf(named(timers, 'work'))).to.eql([3, 600, 600, 300]);
    }
    expect(after.ranks).to.have.length(1);
    expect(after.ranks[0]).to.include({
      label: 'exited cluster workers',
      wallNs: 633,
      untimedRunNs: 30,
      idleNs: 0,
    });
  });

  it('is left out, with a warning, where one of them did not measure it', () => {
    const taken = runCluster(primary, worker, { RUNNING: '101' });
    for (const { timers, warnings } of taken) {
      expect(figuresOf(named(timers, 'work'))).to.eql([3, undefined, undefined, undefined]);
      expect(figuresOf(named(timers, 'only 3'))).to.eql([0, 1, 1, 1]);
      expect(warnings).to.include(
        'Running time is left out, since some calls were made without it, for "only 2", "work". ' +
          'Measure it from the start, as with TICKWATCH_RUNNING=1.',
      );
    }
    expect(taken[1].ranks[0]).not.to.have.any.keys('untimedRunNs', 'idleNs');
  });
});
