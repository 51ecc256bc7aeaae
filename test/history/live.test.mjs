// The public functions, on the figures that the package itself records.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import * as tw from 'tickwatch';
import { plotData } from '../../dist/history/cycles/plot/page.js';
import { advance, MS, onManualClock, play, rows, sleep } from '../support/recording.mjs';
import { runWorker, startWorker } from '../support/workers.mjs';
import { scratchFile } from './support.mjs';

const spend = (name, ms) => tw.time(name, () => advance(ms * MS));
const work = ({ tw, clock, data }) => tw.time('work', () => clock.advance(data));

describe('CycleLog', () => {
  onManualClock();
  let path;
  let log;
  const started = [];

  beforeEach(() => {
    path = scratchFile('performance.out');
    log = new tw.CycleLog(pathToFileURL(path));
  });
  afterEach(() => Promise.all(started.splice(0).map((worker) => worker.terminate())));

  /** One figure of one name in each cycle, in milliseconds. */
  const logged = (name, figure = 'meanNs') =>
    tw.readCycleLog(path).map(({ rows }) => rows.find((row) => row.name === name)?.[figure] / MS);

  /** Starts a worker that works the given milliseconds in each step, and waits for its first. */
  async function stepper(...steps) {
    const worker = startWorker(({ tw, clock, data, block }) => {
      for (const ms of data) {
        tw.time('work', () => clock.advance(ms * 1e6));
        block();
      }
      clock.advance(1000);
    }, steps);
    started.push(worker);
    await worker.told();
    return worker;
  }

  it('logs each step and leaves the running totals alone', () => {
    for (const ms of [10, 30, 0, 5]) {
      if (ms > 0) spend('solve step', ms);
      const before = rows();
      log.next();
      expect(rows()).to.deep.equal(before);
    }
    expect(logged('solve_step')).to.deep.equal([10, 30, 0, 5]);
    expect(rows()[0]).to.include({ count: 3, totalNs: 45 * MS });
  });

  it('divides a section that stays open among the cycles', () => {
    tw.begin('main');
    for (const ms of [3, 4]) {
      advance(ms * MS);
      log.next();
    }
    advance(5 * MS);
    tw.end('main');
    log.next();
    expect(logged('main')).to.deep.equal([3, 4, 5]);
  });

  it('logs overlapping calls by their busy time', async () => {
    await play(Promise.all([4, 6].map((ms) => tw.time('fetch', () => sleep(ms * MS)))));
    log.next();
    expect(logged('fetch')).to.deep.equal([6]);
  });

  it('logs operations, calls and their rate', () => {
    for (const calls of [1, 2]) {
      for (let call = 0; call < calls; call++) {
        tw.time('rows', () => (tw.addOperations(500), advance(250 * MS)));
      }
      log.next();
    }
    expect(readFileSync(path, 'utf8')).to.include(
      'Cycle_Number 2\nrows 5.000000e-01 0.000000e+00 5.000000e-01 5.000000e-01 1.000000e+03 2 2.000000e+03\n',
    );
  });

  const clears = {
    clearAll: () => tw.StopWatch.clearAll(),
    clear: () => tw.StopWatch.get('a').clear(),
    destroy: () => tw.StopWatch.get('a').destroy(),
  };
  for (const [name, clear] of Object.entries(clears)) {
    it(`counts from a ${name}()`, () => {
      spend('a', 10);
      log.next();
      clear();
      spend('a', 12);
      spend('a', 13);
      log.next();
      expect(logged('a')).to.deep.equal([10, 25]);
    });
  }

  it('counts each released stopwatch once', () => {
    for (const ms of [7, 2, 4]) {
      const watch = new tw.StopWatch('request');
      watch.time(() => advance(ms * MS));
      log.next();
      watch.release();
    }
    expect(logged('request')).to.deep.equal([7, 2, 4]);
  });

  it('gives shares of the step where sections nest', () => {
    tw.time('step', () => (spend('a', 3), advance(MS)));
    log.next();
    const { charts, facts } = plotData(path, {}, { warn: expect.fail });
    expect(facts).to.include('the total is "step": 4.00 ms');
    expect(charts[1].panels[0].traces.map((trace) => trace.y)).to.deep.equal([[75]]);
  });

  it('reduces across workers that are blocked', async () => {
    const workers = [await stepper(2, 10), await stepper(6, 30)];
    log.next();
    for (const worker of workers) {
      worker.unblock();
      await worker.told();
    }
    log.next();
    const figures = ['minNs', 'meanNs', 'maxNs', 'stdDevNs'].map((it) => logged('work', it));
    expect(figures).to.deep.equal([
      [2, 10],
      [4, 20],
      [6, 30],
      [2, 10],
    ]);
    expect(readFileSync(path, 'utf8')).to.include('Ranks: 3\n');
  });

  it('does not count a worker that ended just after the previous cycle as idle', async () => {
    for (const ms of [8, 6]) {
      const worker = await stepper(ms);
      advance(ms * MS);
      log.next();
      worker.unblock();
      await once(worker, 'exit');
    }
    expect(logged('work', 'minNs')).to.deep.equal([8, 6]);
  });

  it('appends after a restart, and says how many ranks it has', async () => {
    spend('work', 1);
    log.next();
    tw.StopWatch.clearAll();
    await runWorker(work, 5 * MS);
    new tw.CycleLog(path).next(tw.snapshot());
    expect(tw.readCycleLog(path).map((it) => it.cycle)).to.deep.equal([1, 2]);
    expect(logged('work')).to.deep.equal([1, 5]);
    expect(readFileSync(path, 'utf8').match(/Ranks: \d/g)).to.deep.equal(['Ranks: 1', 'Ranks: 2']);
  });
});

describe('appendHistory', () => {
  onManualClock();

  it('stores the figures of every thread, and leaves them alone', async () => {
    const path = scratchFile('runs.jsonl');
    spend('work', 10);
    await runWorker(work, 4 * MS);
    tw.appendHistory(pathToFileURL(path), { experiment: 'solve', revision: 'v1' });
    const [{ date, ...run }] = tw.readHistory(path);
    expect(Date.parse(date)).to.be.at.most(Date.now());
    expect(run).to.deep.equal({
      version: 1,
      experiment: 'solve',
      machine: hostname(),
      ranks: 2,
      totalNs: 10 * MS,
      clock: 'manual',
      revision: 'v1',
      timers: [{ name: 'work', count: 2, busyNs: 14 * MS, totalNs: 14 * MS, failed: 0 }],
    });
    expect(rows()[0].count).to.equal(2);
  });

  it("stores a worker's own figures when called on it", async () => {
    const path = scratchFile('runs.jsonl');
    spend('main', 10);
    await runWorker(({ tw, clock, data }) => {
      tw.time('own', () => clock.advance(7));
      tw.appendHistory(data, { experiment: 'part' });
    }, path);
    const [{ ranks, timers }] = tw.readHistory(path);
    expect([ranks, timers]).to.deep.equal([
      1,
      [{ name: 'own', count: 1, busyNs: 7, totalNs: 7, failed: 0 }],
    ]);
  });
});
