import os from 'node:os';
import { expect } from 'chai';
import { configure, report, StopWatch, time } from 'tickwatch';
import { metricProducer } from 'tickwatch/otel';
import { ON_MANUAL_CLOCK, runAuto } from '../support/auto.mjs';
import { root } from '../support/process.mjs';
import { advance, lap, onManualClock, play, sleep, thrownBy } from '../support/recording.mjs';
import { CALLS, collect, DURATION, filled, SECOND } from './support.mjs';

const names = async (options) => (await collect(metricProducer(options))).names;

function values(series) {
  return Object.fromEntries(Object.entries(series).filter(([key]) => !key.endsWith('Ms')));
}

describe('the metrics for OpenTelemetry', () => {
  onManualClock();

  it('are none, with no scope, before anything is recorded', async () => {
    const { resourceMetrics, errors } = await metricProducer().collect();
    expect([resourceMetrics.scopeMetrics, errors]).to.eql([[], []]);
  });

  it('are counts and seconds for a name with no percentiles', async () => {
    time('a', () => advance(1.5 * SECOND));
    thrownBy(() => time('a', () => (advance(SECOND), expect.fail())));
    StopWatch.get('a').addDelta(SECOND / 4);
    expect(values((await names()).a)).to.eql({
      [CALLS]: 3,
      'tickwatch.failed_calls': 1,
      'tickwatch.call.time': 2.75,
      'tickwatch.call.open': 0,
    });
  });

  it('count an open call as open, and its time only once it ends', async () => {
    StopWatch.get('a').start();
    advance(SECOND);
    const open = { [CALLS]: 0, 'tickwatch.call.time': 0, 'tickwatch.call.open': 1 };
    expect((await names()).a).to.include(open);
    StopWatch.get('a').stop();
    const ended = { [CALLS]: 1, 'tickwatch.call.time': 1, 'tickwatch.call.open': 0 };
    expect((await names()).a).to.include(ended);
  });

  it('have self time and running time where those are measured', async () => {
    configure({ nested: true, running: true });
    const request = time('a', async () => {
      advance(SECOND);
      time('b', () => advance(2 * SECOND));
      await sleep(4 * SECOND);
    });
    await play(request);
    expect((await names()).a).to.include({
      'tickwatch.call.time': 7,
      'tickwatch.self.time': 5,
      'tickwatch.run.time': 3,
      'tickwatch.self_run.time': 1,
    });
  });

  it('mark a function that stopped being timed, and no other', () => {
    const program = `${ON_MANUAL_CLOCK}
      function tiny() {}
      function main() { for (let i = 0; i < 2e6; i++) tiny(); spend(5e6); }
      main();
      require(${JSON.stringify(`${root}/dist/otel`)}).metricProducer().collect().then((result) => {
        const { metrics } = result.resourceMetrics.scopeMetrics[0];
        console.log(JSON.stringify(metrics.find((it) => it.descriptor.name === 'tickwatch.partial')));
      });`;
    const { dataPoints } = JSON.parse(runAuto({ 'app.js': program }).stdout.split('\n')[0]);
    const marked = dataPoints.map((it) => [it.attributes['tickwatch.name'], it.value]);
    expect(marked).to.eql([['tiny (app.js:2)', 1]]);
  });

  describe('have a histogram', () => {
    const histogram = async () => (await names()).a[DURATION];

    it('whose bounds are those of the Prometheus format', async () => {
      lap(StopWatch.get('a', { percentiles: true }), 1);
      const bounds = [...report({ format: 'prometheus' }).matchAll(/le="([\d.e-]+)"/g)];
      const { boundaries, counts } = (await histogram()).buckets;
      expect(boundaries).to.eql(bounds.map(([, bound]) => Number(bound)));
      expect([boundaries[0], boundaries.at(-1)]).to.eql([1.024e-6, 137.438953472]);
      expect([boundaries.length, counts.length]).to.eql([55, 56]);
    });

    it('that counts a sample on a bound below it, and one a nanosecond longer above', async () => {
      const watch = StopWatch.get('a', { percentiles: true });
      lap(watch, 0);
      for (const bound of (await histogram()).buckets.boundaries) {
        lap(watch, Math.round(bound * SECOND));
        lap(watch, Math.round(bound * SECOND) + 1);
      }
      const { buckets, count } = await histogram();
      expect([buckets.counts, count]).to.eql([[...Array(55).fill(2), 1], 111]);
    });

    it('with zeros and deltas', async () => {
      const watch = StopWatch.get('a', { percentiles: true });
      lap(watch, 0);
      expect(await histogram()).to.include({ count: 1, sum: 0 });
      for (const ns of [0, SECOND / 2, 1000 * SECOND]) watch.addDelta(ns);
      expect(await histogram()).to.include({ count: 4, sum: 1000.5 });
      expect(filled(await histogram())).to.eql({ 0.000001024: 2, 0.536870912: 1, Infinity: 1 });
    });

    it('of the later calls, with no sum, if percentiles were enabled late', async () => {
      const producer = metricProducer();
      const watch = StopWatch.get('a');
      lap(watch, SECOND);
      const early = (await collect(producer)).names.a;
      watch.enablePercentiles();
      lap(watch, SECOND);
      const late = (await collect(producer)).names.a;
      expect(late).to.include({ [CALLS]: 2, startMs: early.startMs });
      expect(late[DURATION]).to.include({ count: 1 }).and.not.have.property('sum');
      expect(filled(late[DURATION])).to.eql({ 1.073741824: 1 });
    });
  });

  it('keep names as text, and escape what is not printable', async () => {
    const plain = ['__proto__', 'say "hi" \\ 時 😀', '{a="b"}'];
    for (const name of [...plain, 'a\nb', 'a\\nb', '\x1b[2J', '\ud800']) time(name, () => {});
    const found = await names();
    expect(Object.keys(found)).to.eql([...plain, 'a\\nb', '\\x1b[2J', '\\ud800']);
    expect(found['a\\nb'][CALLS]).to.equal(2);
  });

  it("have a point for each of more names than the SDK's own limit", async () => {
    for (let at = 0; at < 2100; at++) time(`name ${at}`, () => advance(at));
    const found = await names();
    expect(Object.keys(found)).to.have.length(2100);
    expect(found['name 2099']['tickwatch.call.time']).to.equal(2099e-9);
  });

  it('are only of the names that `match` and `groups` pick', async () => {
    lap(StopWatch.get('db.read', { groups: 'io' }), 1);
    lap(StopWatch.get('db.ping'), 1);
    lap(StopWatch.get('file', { groups: 'io' }), 1);
    expect(await names({ match: ['db.*', '-db.ping'] })).to.have.keys('db.read');
    expect(await names({ groups: 'io' })).to.have.keys('db.read', 'file');
  });
});

describe('metricProducer', () => {
  onManualClock();

  it('refuses a bad option at once, and names it', () => {
    const refused = (options) => thrownBy(() => metricProducer(options)).message;
    expect(refused('db')).to.equal('options must be an object; got "db"');
    expect(refused({ threads: 'some' })).to.equal('threads must be "own" or "all"; got "some"');
    expect(refused({ match: [1] })).to.equal('match[0] must be a string; got 1');
    expect(refused({ groups: null })).to.match(/^groups must be a string or a list/);
    expect(refused({ prefix: 'a' })).to.match(/"threads", "match" or "groups"; got "prefix"$/);
  });

  it('reports a failure in its result, and then goes on with the same series', async () => {
    const producer = metricProducer();
    lap(StopWatch.get('a'), 1);
    const { startMs } = (await collect(producer)).names.a;
    const [{ hostname }, error] = [os, new Error('no host name')];
    os.hostname = () => {
      throw error;
    };
    let failed;
    try {
      failed = producer.collect();
    } finally {
      os.hostname = hostname;
    }
    const { errors, resourceMetrics } = await failed;
    expect([errors, resourceMetrics.scopeMetrics]).to.eql([[error], []]);
    expect((await collect(producer)).names.a).to.include({ startMs, [CALLS]: 1 });
  });
});
