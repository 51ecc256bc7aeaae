import { expect } from 'chai';
import { StopWatch, snapshot } from 'tickwatch';
import { advance, lap, MS, onManualClock, row, sink, rows } from '../support/recording.mjs';

const figures = (sw) => [
  sw.getCount(),
  sw.getCumulative(),
  sw.getAvg(),
  sw.getMin(),
  sw.getMax(),
  sw.getStdDev(),
  sw.getCoefOfVariation(),
];

function summary(sw) {
  const out = sink();
  sw.printSummary(out);
  return out.text;
}

describe('StopWatch', () => {
  onManualClock();

  it('records a sample at each stop, and returns it', () => {
    const sw = new StopWatch('laps');
    expect([30, 10, 20].map((ns) => lap(sw, ns))).to.eql([30, 10, 20]);
    expect(figures(sw)).to.eql([3, 60, 20, 10, 30, 10, 0.5]);
    expect(row('laps')).to.include({ busyNs: 60, minAtCall: 2, maxAtCall: 1, open: 0 });
  });

  it('gives 0, never NaN, for what is undefined', () => {
    const sw = new StopWatch('empty');
    expect(figures(sw)).to.eql([0, 0, 0, 0, 0, 0, 0]);
    lap(sw, 0);
    expect(figures(sw)).to.eql([1, 0, 0, 0, 0, 0, 0]);
  });

  it('keeps the deviation of large, close samples', () => {
    const sw = new StopWatch('large');
    for (const ns of [1e12, 1e12 + 1, 1e12 + 2]) lap(sw, ns);
    expect(sw.getStdDev()).to.equal(1);
  });

  it('tells the time so far, then the last interval', () => {
    const sw = new StopWatch('elapsed');
    expect(sw.elapsedNanos()).to.equal(0);
    sw.start();
    advance(7);
    expect([sw.isStarted(), sw.elapsedNanos(), sw.getCount()]).to.eql([true, 7, 0]);
    expect(row('elapsed')).to.include({ open: 1, openNs: 7, busyNs: 7, totalNs: 0 });
    advance(2);
    expect([sw.stopIfStarted(), sw.stopIfStarted()]).to.eql([true, false]);
    advance(100);
    expect([sw.isStarted(), sw.elapsedNanos()]).to.eql([false, 9]);
    sw.clear();
    sw.addDelta(5);
    expect(sw.elapsedNanos()).to.equal(0);
  });

  it('keeps the fractions of deltas', () => {
    const sw = new StopWatch('deltas');
    [0.25, 1.5, -0].forEach((ns) => sw.addDelta(ns));
    expect(row('deltas')).to.include({ count: 3, totalNs: 1.75, busyNs: 1.75, minNs: 0 });
  });

  it('leaves a pause out of the sample and of busy time', () => {
    const sw = new StopWatch('paused').start();
    advance(10);
    sw.pause();
    advance(500);
    expect([sw.isStarted(), sw.elapsedNanos()]).to.eql([true, 10]);
    sw.resume();
    advance(5);
    sw.pause();
    advance(500);
    expect(sw.stop()).to.equal(15);
    expect(row('paused')).to.include({ count: 1, busyNs: 15 });
    expect(snapshot().ranks[0]).to.include({ coveredNs: 15, wallNs: 1015 });
  });

  it('is independent of others of its name, and shares their row', () => {
    const [a, b] = [new StopWatch('twin'), new StopWatch('twin')];
    a.start();
    advance(10);
    lap(b, 20);
    a.stop();
    expect([a.getCumulative(), b.getCumulative()]).to.eql([30, 20]);
    expect(row('twin')).to.include({ count: 2, totalNs: 50, busyNs: 30 });
    expect(StopWatch.find('twin')).to.equal(undefined);
  });

  describe('that overlapped one of its name, and is destroyed,', () => {
    function overlapping(ns) {
      const pair = [new StopWatch('pair').start(), new StopWatch('pair').start()];
      advance(ns);
      for (const sw of pair) sw.stop();
      return pair;
    }

    it('takes that overlap out of the busy time once', () => {
      const [a, b] = overlapping(10);
      a.destroy();
      expect(row('pair').busyNs).to.equal(10);
      overlapping(7);
      b.destroy();
      expect([row('pair').busyNs, snapshot().warnings]).to.eql([7, []]);
    });

    it('warns where it cannot tell whom it overlapped', () => {
      const first = overlapping(10);
      overlapping(7);
      for (const sw of first) sw.destroy();
      expect(snapshot().warnings).to.have.length(1);
      expect(snapshot().warnings[0]).to.include(
        'its time may be too high; end them with release()',
      );
    });
  });

  it('has one shared stopwatch per name', () => {
    const shared = StopWatch.get('__proto__');
    expect(StopWatch.get('__proto__')).to.equal(shared);
    expect(StopWatch.find('__proto__')).to.equal(shared);
    lap(shared, 4);
    shared.destroy();
    expect(StopWatch.find('__proto__')).to.equal(undefined);
    lap(StopWatch.get('__proto__'), 1);
    expect(row('__proto__').totalNs).to.equal(1);
  });

  it("takes the caller's place as a missing name", () => {
    const line = Number(/:(\d+):\d+\)?\n/.exec(new Error().stack)[1]);
    const names = [new StopWatch(), new StopWatch(''), StopWatch.get('')].map((s) => s.getName());
    for (const name of names) expect(name).to.equal(`test/record/stopwatch.test.mjs:${line + 1}`);
  });

  it('cuts a name at 1,024 characters, never inside a pair', () => {
    expect(new StopWatch('x'.repeat(5000)).getName()).to.equal('x'.repeat(1024));
    expect(new StopWatch(`x${'😀'.repeat(600)}`).getName()).to.equal(`x${'😀'.repeat(511)}`);
  });

  it('leaves the listing when destroyed, and stays in it when released', () => {
    const [gone, kept] = [new StopWatch('gone'), new StopWatch('kept')];
    lap(gone, 5);
    gone.destroy();
    kept.start();
    advance(6);
    kept[Symbol.dispose]();
    kept.release();
    expect(rows().map((it) => [it.name, it.totalNs])).to.eql([['kept', 6]]);
  });

  it('makes a call that is open across a clear a whole sample, busy only from the clear', () => {
    const sw = new StopWatch('across');
    lap(sw, 1000);
    sw.start();
    advance(30);
    StopWatch.clearAll();
    advance(12);
    expect(sw.stop()).to.equal(42);
    expect(row('across')).to.include({ count: 1, totalNs: 42, busyNs: 12 });
    expect(snapshot().wallNs).to.equal(12);
  });

  it('clears by group, and leaves the wall time running', () => {
    const io = new StopWatch('read', { groups: ['io', 'disk'] });
    const cpu = new StopWatch('solve', { groups: 'math' });
    lap(io, 3);
    lap(cpu, 4);
    StopWatch.clearAll({ groups: 'disk' });
    expect([io.getCount(), cpu.getCount(), snapshot().wallNs]).to.eql([0, 1, 7]);
  });

  it('gives percentiles by nearest rank, inside min and max', () => {
    const sw = new StopWatch('spread').enablePercentiles();
    for (let ms = 1; ms <= 100; ms++) lap(sw, ms * MS);
    expect([sw.getPercentile(0), sw.getPercentile(100)]).to.eql([MS, 100 * MS]);
    for (const p of [25, 50, 99]) expect(sw.getPercentile(p)).to.be.closeTo(p * MS, p * MS * 0.01);
    expect(row('spread').p50Ns).to.equal(sw.getPercentile(50));
  });

  it('prints a summary of what is enabled, however late', () => {
    const sw = new StopWatch('sum');
    lap(sw, 10 * MS);
    expect(summary(sw)).to.equal('sum = 10.0 ms total\n');
    lap(sw, 20 * MS);
    lap(sw, 30 * MS);
    expect(summary(sw)).to.equal('sum = 60.0 ms total, (3 * 20.0 ms)\n');
    expect(summary(sw.enableStdDev().enableMinMax())).to.equal(
      'sum = 60.0 ms total, (3 * 20.0 ms), +/- 10.0 ms, coef-of-variation=0.500, ' +
        'min/max 10.0 ms/30.0 ms, max-min spread 20.0 ms\n',
    );
    expect(summary(sw.disableAutoUnits())).to.match(/^sum = 60,?000,?000 ns total/);
  });

  it('gives snapshots that survive JSON and structured cloning', () => {
    lap(new StopWatch('a"\\\n\ud800', { percentiles: true }), 5);
    const taken = snapshot();
    expect(JSON.parse(JSON.stringify(taken))).to.eql(taken);
    expect(structuredClone(taken)).to.eql(taken);
    expect(row('a"\\\n\ud800', taken).count).to.equal(1);
  });
});
