import { expect } from 'chai';
import { configure, StopWatch, time } from 'tickwatch';
import { metricProducer } from 'tickwatch/otel';
import { advance, inProcess, MS, onManualClock } from '../support/recording.mjs';
import { addCalls, CALLS, collect, DURATION, following, SECOND } from './support.mjs';

const watch = () => StopWatch.get('a', { groups: 'g', percentiles: true });

const CLEARS = {
  'a clear of everything': () => StopWatch.clearAll(),
  'a clear of its group': () => StopWatch.clearAll({ groups: 'g' }),
  'a clear of its stopwatch': () => watch().clear(),
  'the destruction of its stopwatch': () => watch().destroy(),
};

describe('a series for OpenTelemetry', () => {
  onManualClock();

  it('keeps its start time while calls are added, and when its stopwatch is released', async () => {
    const next = following(metricProducer(), 'a');
    addCalls(watch(), 2);
    expect([await next(), await next()]).to.eql(['new 2', 'same 2']);
    watch().release();
    addCalls(watch(), 1);
    expect(await next()).to.equal('same 3');
  });

  for (const [title, clear] of Object.entries(CLEARS)) {
    it(`starts again after ${title}, whatever the number of later calls`, async () => {
      const next = following(metricProducer(), 'a');
      const seen = [];
      for (const count of [2, 5, 5, 1, 0, 3]) {
        clear();
        addCalls(watch(), count);
        seen.push(await next());
      }
      expect(seen).to.eql(['new 2', 'new 5', 'new 5', 'new 1', 'none', 'new 3']);
      expect(await next()).to.equal('same 3');
    });
  }

  it('goes on when other names are cleared', async () => {
    const next = following(metricProducer(), 'b');
    addCalls(StopWatch.get('b'), 1);
    await next();
    for (const clear of Object.values(CLEARS).slice(1)) {
      addCalls(watch(), 1);
      expect(await next()).to.equal('same 1');
      clear();
      expect(await next()).to.equal('same 1');
    }
  });

  it('starts again with what is left, when one of two stopwatches of a name is cleared', async () => {
    const next = following(metricProducer(), 'a');
    const [one, other] = [new StopWatch('a'), new StopWatch('a')];
    addCalls(one, 1);
    addCalls(other, 2);
    expect(await next()).to.equal('new 3');
    one.destroy();
    expect(await next()).to.equal('new 2');
    other.destroy();
  });

  it('has a call that was open at a clear as a whole sample', async () => {
    const producer = metricProducer();
    addCalls(watch(), 3);
    watch().start();
    advance(SECOND);
    const { endMs } = (await collect(producer)).names.a;
    StopWatch.clearAll();
    advance(SECOND);
    watch().stop();
    const { a } = (await collect(producer)).names;
    expect(a).to.include({ startMs: endMs + 1, [CALLS]: 1 });
    expect(a[DURATION]).to.include({ count: 1, sum: 2 });
  });

  it('goes on without running time once a call lacks it', async () => {
    const producer = metricProducer();
    configure({ running: true });
    time('a', () => advance(SECOND));
    const { a } = (await collect(producer)).names;
    expect(a['tickwatch.run.time']).to.equal(1);
    configure({ running: false });
    time('a', () => advance(SECOND));
    const later = (await collect(producer)).names.a;
    expect(later).to.include({ startMs: a.startMs }).and.not.have.property('tickwatch.run.time');
  });

  it('starts with the wall time at the first collection, but not before the process', async () => {
    addCalls(watch(), 1);
    advance(20 * MS);
    const { a } = (await collect(metricProducer())).names;
    expect(a.endMs - a.startMs).to.equal(20);
    advance(1e6 * SECOND);
    const long = (await collect(metricProducer())).names.a;
    expect(long.endMs - long.startMs).to.be.within(20, Math.ceil(process.uptime() * 1e3));
  });

  it('starts just after the previous collection if its name is new', async () => {
    const producer = metricProducer();
    addCalls(watch(), 1);
    const { endMs } = (await collect(producer)).names.a;
    addCalls(StopWatch.get('b'), 1);
    expect((await collect(producer)).names.b.startMs).to.equal(endMs + 1);
  });

  it('keeps its times in order when the date is set back', () => {
    const times = inProcess(async ({ StopWatch, useManualClock }) => {
      useManualClock();
      const producer = require('tickwatch/otel').metricProducer();
      const seen = [];
      let nowMs;
      globalThis.Date = class extends Date {
        constructor() {
          super(nowMs);
        }
      };
      for (nowMs of [5000, 2000, 9000]) {
        StopWatch.clearAll();
        StopWatch.get('a').addDelta(1);
        const { scopeMetrics } = (await producer.collect()).resourceMetrics;
        const [{ startTime, endTime }] = scopeMetrics[0].metrics[0].dataPoints;
        seen.push([...startTime, ...endTime]);
      }
      return seen;
    });
    expect(times).to.eql([
      [5, 0, 5, 1 * MS],
      [5, 2 * MS, 5, 3 * MS],
      [5, 4 * MS, 9, 0],
    ]);
  });
});
