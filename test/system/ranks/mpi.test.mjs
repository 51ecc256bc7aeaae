import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { readCycleLog, reduceRanks, report } from 'tickwatch';
import { named } from '../../ranks/support.mjs';
import { runScript } from '../../support/process.mjs';
import { runJob, runWell } from './job.mjs';
import { buildMpi, ONE_MACHINE } from './mpirun.mjs';

const MS = 1e6;

describe('tickwatch/mpi under mpirun -n 4', () => {
  before(buildMpi);

  it('gathers ranks with different timers, or none, on rank 0', () => {
    const { results } = runWell(({ tw, mpi, give }) => {
      const rank = mpi.rank();
      if (rank < 3) tw.StopWatch.get('solve', { percentiles: true }).addDelta(100 * (rank + 1));
      if (rank === 1) tw.StopWatch.get('"時\\\n\0\ud800').addDelta(1);
      // Megabytes, which MPI sends by another protocol than short messages.
      if (rank === 2) for (let n = 0; n < 9000; n++) tw.StopWatch.get(`many ${n}`).addDelta(n);
      give({ rank, size: mpi.size(), gathered: mpi.gatherSnapshot() });
    });
    const [{ gathered }, ...others] = results;
    expect(others).to.deep.equal([1, 2, 3].map((rank) => ({ rank, size: 4, gathered: null })));
    expect(gathered.ranks.map((it) => it.label)).to.deep.equal(
      [0, 1, 2, 3].map((n) => `rank ${n}`),
    );
    expect(gathered.timers).to.have.length(9002);
    expect(named(gathered.timers, '"時\\\n\0\ud800').count).to.equal(1);
    const merged = { count: 3, totalNs: 600, stdDevNs: 100, p99Ns: 300 };
    expect(named(gathered.timers, 'solve')).to.include(merged);
    const spread = { ranks: 3, minRank: 'rank 0', maxRank: 'rank 2', imbalance: 1.5 };
    expect(named(reduceRanks(gathered), 'solve')).to.include(spread);
    expect(report({ snapshot: gathered, format: 'ranks', match: 'solve' })).to.include(
      '3 of 4 ranks',
    );
    expect(report({ snapshot: gathered, rank: 1 })).to.match(/^solve +1 +200 ns/m);
  });

  it('includes worker threads, which cannot call MPI themselves', () => {
    const { results } = runWell(({ mpi, give }) => {
      if (mpi.rank() !== 3) return give(mpi.gatherSnapshot());
      const source = `const watch = require('tickwatch').StopWatch.get('threaded');
        try { require('tickwatch/mpi').rank(); } catch ({ code }) { globalThis.code = code; }
        watch.addDelta(code === 'ERR_TICKWATCH_MPI_NOT_MAIN_THREAD' ? 7 : 0);`;
      const { Worker } = require('node:worker_threads');
      new Worker(source, { eval: true, execArgv: [] }).on('exit', () => mpi.gatherSnapshot());
    });
    const last = results[0].ranks.at(-1);
    expect([last.label, last.timers[0].totalNs]).to.deep.equal(['rank 3/worker 1', 7]);
  });

  it('holds every rank at a barrier, whatever the settings, and times the wait', () => {
    const { results } = runWell(({ tw, mpi, give, mark, marks }) => {
      if (mpi.rank() === 1) tw.configure({ enabled: false });
      if (mpi.rank() === 3) {
        while (marks('here') < 3) tw.StopWatch.sleepMillis(5);
        tw.StopWatch.sleepMillis(1500);
      }
      mark('here');
      mpi.barrier('wait', { groups: 'sync' });
      give({ arrived: marks('here'), gathered: mpi.gatherSnapshot() });
    });
    expect(results.map((it) => it.arrived)).to.deep.equal([4, 4, 4, 4]);
    const { gathered } = results[0];
    expect(named(gathered.timers, 'wait')).to.deep.include({ count: 3, groups: ['sync'] });
    expect(named(gathered.timers, 'wait').maxNs).to.be.above(200 * MS);
  });

  it('starts a synchronized section together, and ends it with the slowest rank', () => {
    const { results } = runWell(async ({ tw, mpi, give, mark, marks }) => {
      const seen = [];
      for (const kind of ['sync', 'async', 'throws', 'rejects']) {
        const work = () => {
          seen.push(marks(`before ${kind}`));
          mark(`inside ${kind}`);
          if (mpi.rank() !== 2) return kind;
          while (marks(`inside ${kind}`) < 4) tw.StopWatch.sleepMillis(5);
          tw.StopWatch.sleepMillis(100);
          if (kind.endsWith('s')) throw new Error(kind);
          return kind;
        };
        if (mpi.rank() === 1) tw.StopWatch.sleepMillis(50);
        mark(`before ${kind}`);
        const fn = kind === 'sync' || kind === 'throws' ? work : () => Promise.resolve().then(work);
        try {
          seen.push(await mpi.synchronized(kind, fn));
        } catch (error) {
          seen.push(error.message);
        }
      }
      give({ seen, gathered: mpi.gatherSnapshot() });
    });
    const seen = [4, 'sync', 4, 'async', 4, 'throws', 4, 'rejects'];
    expect(results.map((it) => it.seen)).to.deep.equal(Array(4).fill(seen));
    const { timers } = results[0].gathered;
    expect(timers.map((row) => row.count)).to.deep.equal([4, 4, 4, 4]);
    for (const row of timers) expect(row.minNs, row.name).to.be.above(99 * MS);
  });

  it('makes no barrier after setBarriers(false)', () => {
    const { results } = runWell(({ mpi, give }) => {
      mpi.setBarriers(false);
      if (mpi.rank() === 1) mpi.synchronized('alone', () => mpi.barrier('skipped'));
      mpi.setBarriers(true);
      mpi.barrier('together');
      give(mpi.gatherSnapshot());
    });
    const counts = Object.fromEntries(results[0].timers.map((row) => [row.name, row.count]));
    expect(counts).to.deep.equal({ alone: 1, together: 4 });
  });

  it('writes a cycle log on rank 0 alone', () => {
    const { folder } = runWell(({ tw, mpi, folder }) => {
      const clock = require('tickwatch/testing').useManualClock();
      const log = new tw.CycleLog(`${folder}/cycles.out`);
      for (const cycle of [1, 2, 3]) {
        tw.time('solve', () => clock.advance(cycle * (mpi.rank() === 2 ? 5e6 : 1e6)));
        log.next(mpi.gatherSnapshot());
      }
    });
    const path = join(folder, 'cycles.out');
    expect(readFileSync(path, 'utf8')).to.include('Ranks: 4');
    const cycles = readCycleLog(path);
    expect(cycles.map((it) => it.cycle)).to.deep.equal([1, 2, 3]);
    for (const { cycle, rows } of cycles) {
      const ms = cycle * MS;
      expect(rows[0]).to.include({ name: 'solve', meanNs: 2 * ms, minNs: ms, maxNs: 5 * ms });
      expect(rows[0].stdDevNs).to.be.closeTo(Math.sqrt(3) * ms, 1);
    }
  });

  it("can gather in an 'exit' listener", () => {
    const { results } = runWell(({ mpi, give }) => {
      process.on('exit', () => give(mpi.gatherSnapshot()?.ranks.length ?? 0));
      process.exit();
    });
    expect(results).to.deep.equal([4, 0, 0, 0]);
  });

  it('raises an error on every rank when they make different calls, and goes on', () => {
    const { results } = runWell(({ mpi, give }) => {
      try {
        if (mpi.rank() === 2) mpi.gatherSnapshot();
        else mpi.barrier('wait');
      } catch ({ code, message }) {
        mpi.barrier('again');
        give({ code, message });
      }
    });
    const message =
      'the MPI ranks are out of step: rank 0 is at a barrier, but rank 2 is in gatherSnapshot(); ' +
      'every rank must call barrier(), synchronized() and gatherSnapshot() in the same order';
    expect(results).to.deep.equal(
      Array(4).fill({ code: 'ERR_TICKWATCH_MPI_OUT_OF_STEP', message }),
    );
  });

  it('does not hang when a rank ends without its gather', () => {
    const { status, stderr } = runJob(({ mpi }) => mpi.rank() !== 3 && mpi.gatherSnapshot());
    expect(status).to.equal(1);
    expect(stderr).to.include('rank 0 is in gatherSnapshot(), but rank 3 has reached its end');
  });

  it('lets a failing rank end the job with its exit code', () => {
    const { status } = runJob(({ tw, mpi }) => {
      if (mpi.rank() === 1) process.exit(7);
      tw.StopWatch.sleepMillis(300_000);
    });
    expect(status).to.equal(7);
  });

  describe('and without it', () => {
    it('is a job of one rank', () => {
      const source = `const mpi = require('tickwatch/mpi');
        mpi.barrier('wait');
        console.log(mpi.rank(), mpi.size(), mpi.gatherSnapshot().ranks[0].label);`;
      const { status, stdout } = runScript(source, { env: ONE_MACHINE });
      expect([status, stdout]).to.deep.equal([0, '0 1 rank 0\n']);
    });

    it('runs no setter that objects inherit', () => {
      const source = `let calls = 0;
        const setter = { configurable: true, set: () => calls++ };
        const trap = (key) => Object.defineProperty(Object.prototype, key, setter);
        trap('barrier');
        const addon = require(require('./dist/ranks/mpi/location').ADDON_PATH);
        trap(0);
        const texts = addon.gather('text');
        delete Object.prototype[0];
        console.log(JSON.stringify([calls, typeof addon.barrier, texts]));`;
      const { stdout } = runScript(source, { env: ONE_MACHINE });
      expect(stdout).to.equal('[0,"function",["text"]]\n');
    });

    it('adds no handler at import, nor for bad arguments', () => {
      const { stdout } = runScript(`
        const before = process.listenerCount('exit');
        const mpi = require('tickwatch/mpi');
        const calls = [() => mpi.barrier(), () => mpi.synchronized('a'), () => mpi.setBarriers('no')];
        for (const call of calls) try { call(); } catch (error) { console.log(error.message); }
        console.log(process.listenerCount('exit') - before);`);
      expect(stdout.split('\n')).to.deep.equal([
        'name must be a string; got undefined',
        'fn must be a function; got undefined',
        'on must be true, false, 1 or 0; got "no"',
        '0',
        '',
      ]);
    });
  });
});
