import { once } from 'node:events';
import { createRequire } from 'node:module';
import { expect } from 'chai';
import { StopWatch } from 'tickwatch';
import { metricProducer } from 'tickwatch/otel';
import { onManualClock } from '../support/recording.mjs';
import { runWorker, startWorker } from '../support/workers.mjs';
import { addCalls, CALLS, collect, DURATION, filled, following } from './support.mjs';

const watch = () => StopWatch.get('a', { percentiles: true });

function addsCalls({ tw, clock, data }) {
  for (let left = data; left > 0; left--) tw.time('a', () => clock.advance(1e9));
}

/** Carries out each message, a list of steps: a number of calls, `clear` or `clearAll`. */
function takesOrders({ tw, clock, tell }) {
  const own = tw.StopWatch.get('a', { percentiles: true });
  require('node:worker_threads').parentPort.on('message', (steps) => {
    for (const step of steps) {
      if (step === 'clear') own.clear();
      else if (step === 'clearAll') tw.StopWatch.clearAll();
      else for (let left = step; left > 0; left--) (own.start(), clock.advance(1e9), own.stop());
    }
    tell('done');
  });
}

describe('OpenTelemetry series over threads [needs the addon]', () => {
  onManualClock();
  const workers = [];
  let next;

  beforeEach(() => (next = following(metricProducer(), 'a')));
  afterEach(async () => {
    await Promise.all(workers.splice(0).map((worker) => worker.terminate()));
    StopWatch.setMaxNumThreadsToTrack(32);
  });

  it('do not count as open what a worker left open when it ended', async () => {
    await runWorker(({ tw }) => void tw.begin('a'));
    const { names } = await collect(metricProducer());
    expect(names.a['tickwatch.call.open']).to.equal(0);
  });

  /** Starts a worker with so many calls, and gives a function that has it take further steps. */
  async function liveWorker(calls) {
    const worker = startWorker(takesOrders);
    workers.push(worker);
    const order = (...steps) => (worker.postMessage(steps), worker.told());
    await order(calls);
    return order;
  }

  it('are one for a name, and go on as workers come and go, past the limit on ranks too', async () => {
    StopWatch.setMaxNumThreadsToTrack(2);
    const seen = [];
    for (const calls of [1, 2, 3, 4]) {
      await runWorker(addsCalls, calls);
      seen.push(await next());
    }
    expect(seen).to.eql(['new 1', 'same 3', 'same 6', 'same 10']);
  });

  it('go on when a lower limit moves threads to the overflow rank', async () => {
    await runWorker(addsCalls, 2);
    const order = await liveWorker(3);
    expect(await next()).to.equal('new 5');
    StopWatch.setMaxNumThreadsToTrack(1);
    await order(1);
    expect(await next()).to.equal('same 6');
  });

  for (const clear of ['clear', 'clearAll']) {
    it(`start again at a ${clear} on one worker, and count no call twice`, async () => {
      const producer = metricProducer();
      addCalls(watch(), 100);
      const order = await liveWorker(2);
      const first = (await collect(producer)).names.a;
      addCalls(watch(), 1);
      await order(clear, 5);
      const second = (await collect(producer)).names.a;
      expect(second).to.include({ startMs: first.endMs + 1, [CALLS]: 6, 'tickwatch.call.time': 6 });
      expect(second[DURATION]).to.include({ count: 6, sum: 6 });
      expect(filled(second[DURATION])).to.eql({ 1.073741824: 6 });
      await order(1);
      expect((await collect(producer)).names.a).to.include({ startMs: second.startMs, [CALLS]: 7 });
    });
  }

  for (const ranks of [32, 1]) {
    it(`start again when a clear drops workers that have ended, with ${ranks} ranks`, async () => {
      StopWatch.setMaxNumThreadsToTrack(ranks);
      await runWorker(addsCalls, 2);
      await runWorker(({ tw, clock }) => tw.time('b', () => clock.advance(60e9)));
      expect(await next()).to.equal('new 2');
      StopWatch.clearAll();
      await runWorker(addsCalls, 3);
      expect(await next()).to.equal('new 3');
    });
  }

  describe('with threads in the overflow rank', () => {
    beforeEach(async () => {
      StopWatch.setMaxNumThreadsToTrack(1);
      await runWorker(addsCalls, 100);
    });

    it('count no call twice when one of them is cleared', async () => {
      const order = await liveWorker(2);
      expect(await next()).to.equal('new 102');
      await order('clear', 5);
      expect(await next()).to.equal('new 3');
      await order('clearAll', 1);
      expect(await next()).to.equal('new 0');
      await order(4);
      expect(await next()).to.equal('same 4');
    });

    it('count no call twice when the main thread alone is cleared', async () => {
      addCalls(watch(), 1);
      expect(await next()).to.equal('new 101');
      StopWatch.clearAll({ threads: 'own' });
      addCalls(watch(), 2);
      expect(await next()).to.equal('new 2');
    });
  });

  it('cover all threads from a worker, or on request its own', async () => {
    addCalls(watch(), 2);
    const path = createRequire(import.meta.url).resolve('tickwatch/otel');
    const worker = startWorker(async ({ tw, data, tell }) => {
      tw.time('a', () => {});
      const calls = async (options) => {
        const { resourceMetrics } = await require(data).metricProducer(options).collect();
        return resourceMetrics.scopeMetrics[0].metrics[0].dataPoints[0].value;
      };
      tell([await calls(), await calls({ threads: 'own' })]);
    }, path);
    const [calls] = await Promise.all([worker.told(), once(worker, 'exit')]);
    expect(calls).to.eql([3, 1]);
    expect((await collect(metricProducer({ threads: 'own' }))).names.a[CALLS]).to.equal(2);
  });
});
