// Running time in workers, as they see it and as the main thread does.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { StopWatch, snapshot } from 'tickwatch';
import { inProcess, onManualClock } from '../../support/recording.mjs';
import { startWorker } from '../../support/workers.mjs';
import { byName, byPath, wallOf } from './figures.mjs';

const rankOf = ({ label }) => snapshot().ranks.find((rank) => rank.label === label);

/** Runs 10 in `outer`, and in a later turn 100 in `inner`, which is then stuck until it runs 1 more. */
async function stuck({ tw, clock, block }) {
  const inner = () => (clock.advance(100), block(), clock.advance(1));
  await tw.time('outer', async () => {
    clock.advance(10);
    await new Promise(setImmediate);
    tw.time('inner', inner, { groups: 'inside' });
  });
  clock.advance(1000);
}

describe('the running setting', () => {
  // In a process of its own: on the fallback, a worker that records makes all later snapshots warn.
  it("holds in a worker as in the worker's creator", () => {
    const program = async ({ configure }) => {
      const { Worker } = require('node:worker_threads');
      configure({ running: true });
      const source = `const { snapshot, time } = require('tickwatch');
        const clock = require('tickwatch/testing').useManualClock();
        time('a', async () => (await null, clock.advance(5))).then(() =>
          require('node:worker_threads').parentPort.postMessage(snapshot()));`;
      return (await require('node:events').once(new Worker(source, { eval: true }), 'message'))[0];
    };
    expect(byName(inProcess(program))).to.eql({ a: [5, 5, 5] });
  });
});

describe('running time in a worker', () => {
  onManualClock({ running: true, nested: true });

  let worker;
  afterEach(async () => {
    await worker.terminate();
    StopWatch.clearAll();
  });

  async function finish() {
    worker.unblock();
    await once(worker, 'exit');
    return rankOf(worker);
  }

  it('shows while it is stuck, and after it has ended [needs the addon]', async () => {
    worker = startWorker(stuck);
    await worker.told();
    const live = rankOf(worker);
    expect(byPath(live)).to.eql({ outer: [110, 10, 100], 'outer/inner': [100, 100, 100] });
    expect(wallOf(live)).to.eql([110, 0, 0]);
    const ended = await finish();
    expect(byName(ended)).to.eql({ outer: [111, 10, 101], inner: [101, 101, 101] });
    expect(wallOf(ended)).to.eql([1111, 1000, 0]);
  });

  it('starts from a clear by the main thread [needs the addon]', async () => {
    worker = startWorker(stuck);
    await worker.told();
    StopWatch.clearAll();
    expect(byName(rankOf(worker))).to.eql({ outer: [0, 0, 0], inner: [0, 0, 0] });
    const ended = await finish();
    expect(byPath(ended)).to.eql({ outer: [1, 0, 1], 'outer/inner': [1, 1, 1] });
    expect(wallOf(ended)).to.eql([1001, 1000, 0]);
  });

  it('starts from a clear of a group by the main thread [needs the addon]', async () => {
    worker = startWorker(stuck);
    await worker.told();
    StopWatch.clearAll({ groups: 'inside' });
    expect(byName(rankOf(worker))).to.eql({ outer: [110, 10, 100], inner: [0, 0, 0] });
    expect(byName(await finish())).to.eql({ outer: [111, 10, 101], inner: [1, 1, 1] });
  });

  it('is idle time while it waits for a message [needs the addon]', async () => {
    worker = startWorker(({ tw, clock, tell }) => {
      clock.restore();
      const { parentPort } = require('node:worker_threads');
      tw.time('waits', () => new Promise((done) => parentPort.once('message', done)));
      setImmediate(tell, 'waiting');
    });
    await worker.told();
    const startNs = rankOf(worker).idleNs;
    while (rankOf(worker).idleNs < startNs + 20e6) await sleep(10);
    const { timers, wallNs, untimedRunNs, idleNs } = rankOf(worker);
    await sleep(10);
    expect(byName(rankOf(worker))).to.eql(byName({ timers }));
    expect(timers[0].selfRunNs + untimedRunNs + idleNs).to.equal(wallNs);
    worker.postMessage('done');
    await once(worker, 'exit');
    expect(rankOf(worker).idleNs).to.be.at.least(idleNs);
  });

  it('never falls while it works, or when it is ended [needs the addon]', async () => {
    worker = startWorker(async ({ tw, clock, tell }) => {
      clock.restore();
      const pause = (round) => round % 50 === 0 && new Promise((go) => setTimeout(go, 1));
      for (let round = 0; ; round++) {
        await tw.time('outer', async () => tw.time('inner', async () => void (await pause(round))));
        if (round === 0) tell('working');
      }
    });
    await worker.told();
    const counters = (rank) =>
      [wallOf(rank), Object.values(byName(rank)), Object.values(byPath(rank))].flat(2);
    let before = counters(rankOf(worker));
    for (let readings = 1; readings <= 2000; readings++) {
      if (readings === 2000) await worker.terminate();
      const rank = rankOf(worker);
      const now = counters(rank);
      expect(
        now.filter((ns, at) => !(ns >= before[at])),
        `${before} to ${now}`,
      ).to.eql([]);
      const [outer, inner] = rank.timers;
      expect(outer.selfRunNs + inner.selfRunNs + rank.untimedRunNs + rank.idleNs).to.equal(
        rank.wallNs,
      );
      before = now;
    }
  });
});
