import { expect } from 'chai';
import { clusterSnapshot, reduceRanks, report } from 'tickwatch';
import { runScript } from '../support/process.mjs';
import { named, runCluster } from './support.mjs';

const labelsOf = (snapshot) => snapshot.ranks.map((rank) => rank.label);

/** Records 100 ns times its id. With BLOCK set, it then stops until the file of that name exists. */
function records({ tw, cluster, ready }) {
  tw.StopWatch.get('work').addDelta(100 * cluster.worker.id);
  if (!process.env.BLOCK) return;
  ready();
  while (!require('node:fs').existsSync(process.env.BLOCK)) tw.StopWatch.sleepMillis(5);
}

describe('clusterSnapshot', () => {
  for (const serialization of ['json', 'advanced']) {
    it(`merges the workers, under ${serialization} serialization`, () => {
      const primary = async ({ tw, cluster, fork }) => {
        cluster.setupPrimary({ serialization: process.env.SERIALIZATION });
        const workers = await Promise.all([fork(), fork(), fork()]);
        return [
          await tw.clusterSnapshot({ timeoutMs: 50_000 }),
          workers.map((it) => it.process.pid),
        ];
      };
      const [merged, pids] = runCluster(primary, records, { SERIALIZATION: serialization });
      expect(labelsOf(merged)).to.deep.equal([1, 2, 3].map((id) => `cluster worker ${id}`));
      expect(merged.ranks.map((rank) => rank.pid)).to.deep.equal(pids);
      expect(merged.warnings).to.deep.equal([]);
      expect(merged.timers[0]).to.include({ name: 'work', count: 3, totalNs: 600, stdDevNs: 100 });
      expect(reduceRanks(merged)[0]).to.include({ maxRank: 'cluster worker 3', imbalance: 1.5 });
      expect(report({ snapshot: merged, rank: 2 })).to.match(/^work +1 +200 ns/m);
    });
  }

  it("includes a primary that timed something, and the workers' threads", () => {
    const primary = async ({ tw, fork }) => {
      tw.StopWatch.get('work').addDelta(1);
      await fork();
      return tw.clusterSnapshot({ timeoutMs: 50_000 });
    };
    const worker = ({ tw, entry, once }) => {
      tw.configure();
      const source = `require(${JSON.stringify(entry)}).StopWatch.get('work').addDelta(20)`;
      return once(new (require('node:worker_threads').Worker)(source, { eval: true }), 'exit');
    };
    const merged = runCluster(primary, worker);
    const labels = ['primary', 'cluster worker 1', 'cluster worker 1/worker 1'];
    expect(labelsOf(merged)).to.deep.equal(labels);
    expect(named(merged.timers, 'work')).to.include({ count: 2, totalNs: 21 });
  });

  it('names silent workers after one timeout for all, and has them again once they wake', () => {
    const primary = async ({ tw, fork, once, withHeldTimers }) => {
      const BLOCK = `${process.argv[1]}.awake`;
      const workers = await Promise.all([fork(), fork({ BLOCK }), fork({ BLOCK })]);
      const { pending, timers } = withHeldTimers(() => tw.clusterSnapshot({ timeoutMs: 50_000 }));
      await once(workers[0].process, 'internalMessage');
      for (const { fire } of timers) fire();
      const during = await pending;
      require('node:fs').writeFileSync(BLOCK, '');
      const after = await tw.clusterSnapshot({ timeoutMs: 50_000 });
      return { during, after, timers: timers.map(({ ms }) => ms), pid: workers[1].process.pid };
    };
    const { during, after, timers, pid } = runCluster(primary, records);
    expect(timers, 'all started at once').to.deep.equal([50_000, 50_000, 50_000]);
    expect(labelsOf(during)).to.deep.equal(['cluster worker 1']);
    expect(during.warnings).to.have.length(2);
    expect(during.warnings[0]).to.include(
      `cluster worker 2 (pid ${pid}) did not answer within 50000 ms`,
    );
    expect(report({ snapshot: during })).to.match(/cluster worker 3 \(pid \d+\) did not answer/);
    expect([after.timers[0].totalNs, after.warnings]).to.deep.equal([600, []]);
  });

  it('names workers that die before or while they are asked, without waiting', () => {
    const primary = async ({ tw, fork, once }) => {
      const BLOCK = `${process.argv[1]}.never`;
      const workers = await Promise.all([fork(), fork(), fork({ BLOCK }), fork({ BLOCK })]);
      const ended = (it) => Promise.all([once(it, 'exit'), once(it, 'disconnect')]);
      const [first, , third, fourth] = workers;
      first.process.kill('SIGKILL');
      await ended(first);
      const both = Promise.all([ended(third), ended(fourth)]);
      third.process.kill('SIGKILL');
      const pending = tw.clusterSnapshot({ timeoutMs: 2 ** 31 - 1 });
      fourth.process.kill('SIGKILL');
      const during = await pending;
      await both;
      return [during, await tw.clusterSnapshot({ timeoutMs: 50_000 })];
    };
    const [during, after] = runCluster(primary, records);
    const advice = 'await clusterSnapshot() before a worker stops, to keep them';
    expect(labelsOf(during)).to.deep.equal(['cluster worker 2']);
    expect(during.warnings.map((text) => text.replace(/ \(pid \d+\)/, ''))).to.deep.equal([
      `cluster worker 1 has exited: its figures are left out; ${advice}`,
      `cluster worker 3 has exited or disconnected: its figures are left out; ${advice}`,
      `cluster worker 4 has exited or disconnected: its figures are left out; ${advice}`,
    ]);
    expect(after.warnings).to.deep.equal([
      `cluster workers 1, 3, 4 have exited: their figures are left out; ${advice}`,
    ]);
  });

  it('keeps the last answer of a worker that is blocked or has exited, so no total falls', () => {
    const primary = async ({ tw, fork, once }) => {
      const workers = await Promise.all([fork(), fork(), fork()]);
      const taken = [await tw.clusterSnapshot({ timeoutMs: 50_000 })];
      for (const worker of workers.slice(0, 2)) {
        worker.process.kill('SIGKILL');
        await Promise.all([once(worker, 'exit'), once(worker, 'disconnect')]);
        taken.push(await tw.clusterSnapshot({ timeoutMs: 50_000 }));
      }
      workers[2].send('block');
      await once(workers[2], 'message');
      return [...taken, await tw.clusterSnapshot({ timeoutMs: 20 })];
    };
    const worker = ({ tw, cluster }) => {
      tw.StopWatch.get('work').addDelta(100 * cluster.worker.id);
      tw.begin('open');
      process.on('message', () => process.send('blocked', () => tw.StopWatch.sleepMillis(60_000)));
    };
    const taken = runCluster(primary, worker);
    expect(taken.map((it) => named(it.timers, 'work').totalNs)).to.eql([600, 600, 600, 600]);
    expect(taken.map((it) => named(it.timers, 'open').open)).to.eql([3, 2, 1, 1]);
    const last = taken.at(-1);
    expect(labelsOf(last)).to.eql(['cluster worker 3', 'exited cluster workers']);
    expect(last.ranks[1].threads).to.equal(2);
    expect(last.warnings).to.have.length(2);
    for (const text of last.warnings) expect(text).to.include('since the last answer are left out');
    expect(report({ snapshot: last, format: 'ranks' })).to.include('exited cluster workers');
  });

  it('counts a worker once that answers after it was disconnected', () => {
    const primary = async ({ tw, fork, once }) => {
      const BLOCK = `${process.argv[1]}.go`;
      const worker = await fork({ BLOCK });
      const ask = () => tw.clusterSnapshot({ timeoutMs: 50_000 });
      const taken = [await ask()];
      worker.send('block');
      const late = ask();
      worker.disconnect();
      taken.push(await ask());
      require('node:fs').writeFileSync(BLOCK, '');
      taken.push((await Promise.all([late, once(worker, 'exit')]))[0], await ask());
      tw.StopWatch.clearAll();
      return [...taken, await ask()].map((it) => it.timers[0]?.count ?? 0);
    };
    const worker = ({ tw }) => {
      tw.time('work', () => {});
      process.on('message', () => {
        while (!require('node:fs').existsSync(process.env.BLOCK)) tw.StopWatch.sleepMillis(5);
      });
    };
    expect(runCluster(primary, worker)).to.eql([1, 1, 1, 1, 0]);
  });

  it('keeps a sum of fractions from falling in its last digit', () => {
    const primary = async ({ tw, fork, once }) => {
      const [first] = await Promise.all([fork(), fork(), fork()]);
      const before = await tw.clusterSnapshot({ timeoutMs: 50_000 });
      first.process.kill('SIGKILL');
      await Promise.all([once(first, 'exit'), once(first, 'disconnect')]);
      return [before, await tw.clusterSnapshot({ timeoutMs: 50_000 })];
    };
    const worker = ({ tw, cluster }) =>
      tw.time('work', () => tw.addOperations(cluster.worker.id / 10));
    const [before, after] = runCluster(primary, worker).map((it) => it.timers[0].operations);
    expect(after).to.be.within(before, 0.6000001);
  });

  it('takes an answer that came while the primary was blocked past the timeout', () => {
    const primary = async ({ tw, fork, withHeldTimers }) => {
      await fork();
      const { pending, timers } = withHeldTimers(() => tw.clusterSnapshot({ timeoutMs: 50_000 }));
      const { existsSync } = require('node:fs');
      setTimeout(() => {
        while (!existsSync(`${process.argv[1]}.answered`)) tw.StopWatch.sleepMillis(5);
        timers[0].fire();
      });
      return pending;
    };
    const worker = ({ tw }) => {
      tw.configure();
      const { writeFileSync } = require('node:fs');
      process.on('internalMessage', () => writeFileSync(`${process.argv[1]}.answered`, ''));
    };
    expect(labelsOf(runCluster(primary, worker))).to.deep.equal(['cluster worker 1']);
  });

  it("shows nothing to the program's own listeners, however many calls overlap", () => {
    const primary = async ({ tw, cluster, fork, once }) => {
      const worker = await fork();
      const heard = [];
      cluster.on('message', (_, message) => heard.push(message));
      const calls = Array.from({ length: 30 }, () => tw.clusterSnapshot({ timeoutMs: 50_000 }));
      const totals = (await Promise.all(calls)).map((it) => it.timers[0].totalNs);
      worker.send('mine');
      await once(worker, 'message');
      return { heard, totals };
    };
    const worker = ({ tw }) => {
      tw.StopWatch.get('work').addDelta(4);
      process.on('message', (message) => process.send(['echo', message]));
    };
    expect(runCluster(primary, worker)).to.deep.equal({
      heard: [['echo', 'mine']],
      totals: Array(30).fill(4),
    });
  });

  it('keeps neither side alive after cluster.disconnect()', () => {
    const primary = async ({ tw, cluster, fork, once }) => {
      const worker = await fork();
      await tw.clusterSnapshot({ timeoutMs: 2 ** 31 - 1 });
      cluster.disconnect();
      return once(worker, 'exit');
    };
    expect(runCluster(primary, records)).to.deep.equal([0, null]);
  });

  describe('in a worker', () => {
    const told = async ({ cluster, once }) => (await once(cluster.fork(), 'message'))[0];

    it('adds one listener at the first use, and none at import or at a second load', () => {
      const worker = ({ tw, entry, listenersBefore }) => {
        const counts = [];
        const count = () => counts.push(process.listenerCount('internalMessage') - listenersBefore);
        count();
        tw.time('work', count);
        delete require.cache[entry];
        require(entry).time('more', count);
        process.send(counts);
      };
      expect(runCluster(told, worker)).to.deep.equal([0, 1, 1]);
    });

    it('answers before its first use only if the environment holds a setting', () => {
      const primary = async ({ tw, fork }) => {
        await fork();
        return tw.clusterSnapshot({ timeoutMs: process.env.TICKWATCH_ENABLED ? 50_000 : 50 });
      };
      const idle = () => undefined;
      expect(runCluster(primary, idle).warnings[0]).to.include(
        'raise timeoutMs if it is busy, or have it use tickwatch sooner',
      );
      const off = runCluster(primary, idle, { TICKWATCH_ENABLED: '0' });
      expect([labelsOf(off), off.warnings]).to.deep.equal([['cluster worker 1'], []]);
    });

    it('is refused', () => {
      const worker = ({ tw }) => tw.clusterSnapshot().catch(({ code }) => process.send(code));
      expect(runCluster(told, worker)).to.equal('ERR_TICKWATCH_NOT_PRIMARY');
    });
  });

  it('leaves a forked child that is no cluster worker alone', () => {
    const { stdout } = runScript(`
      const source = \`const before = process.listenerCount('internalMessage');
        require('tickwatch').time('work', () => {});
        console.log(process.listenerCount('internalMessage') - before);\`;
      const stdio = ['ignore', 'inherit', 'inherit', 'ipc'];
      require('node:child_process').spawn(process.execPath, ['-e', source], { stdio });`);
    expect(stdout).to.equal('0\n');
  });

  it('gives an empty snapshot where nothing was forked or timed', () => {
    const empty = runCluster(async ({ tw }) => tw.clusterSnapshot(), records);
    expect(empty).to.deep.include({ timers: [], ranks: [], warnings: [] });
    expect(report({ snapshot: empty })).to.match(/nothing was timed/i);
  });

  it('rejects bad options', async () => {
    const faults = [
      { timeoutMs: -1 },
      { timeoutMs: 2 ** 31 },
      { timeoutMs: '5' },
      { timeout: 5 },
      5,
    ];
    const errors = await Promise.all(
      faults.map((it) => clusterSnapshot(it).catch((error) => error)),
    );
    const kinds = [RangeError, RangeError, TypeError, TypeError, TypeError];
    expect(errors.map((error) => error.constructor)).to.deep.equal(kinds);
    expect(errors[3].message).to.include('"timeoutMs"');
  });
});
