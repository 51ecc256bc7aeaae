import { once } from 'node:events';
import { join } from 'node:path';
import { expect } from 'chai';
import * as tw from 'tickwatch';
import { scratchFolder } from '../support/process.mjs';
import { advance, lap, onManualClock, row, thrownBy, rows } from '../support/recording.mjs';

const { StopWatch, configure } = tw;

function expectMisuse(fn, kind, name) {
  const error = thrownBy(fn);
  expect(error.code).to.equal(`ERR_TICKWATCH_${kind}`);
  expect(error.message).to.include(name);
}

for (const nested of [false, true]) {
  describe(`misuse, ${nested ? 'nested' : 'flat'}`, () => {
    onManualClock({ nested });

    it('throws an error that names the stopwatch, and changes no figure', () => {
      const sw = new StopWatch('engine');
      for (const method of ['stop', 'pause', 'resume']) {
        expectMisuse(() => sw[method](), 'NOT_STARTED', 'engine');
      }
      sw.start();
      advance(4);
      for (const method of ['start', 'resume', 'estimateStartStopOverhead']) {
        expectMisuse(() => sw[method](), 'ALREADY_STARTED', 'engine');
      }
      advance(5);
      expect([sw.stop(), sw.getCount()]).to.eql([9, 1]);
    });

    it('says what to call instead', () => {
      const sw = new StopWatch('engine');
      const adviceOn = (method) => thrownBy(() => sw[method]()).message.split('; ')[1];
      expect(adviceOn('stop')).to.equal('call start() first');
      expect(adviceOn('pause')).to.equal('call start() or resume() first');
      expect(adviceOn('resume')).to.equal('call start() instead');
      sw.start();
      expect(adviceOn('resume')).to.equal('call pause() first');
      sw.destroy();
      expect(adviceOn('start')).to.equal('make a new stopwatch');
    });

    it('refuses every use of a destroyed stopwatch', () => {
      const sw = new StopWatch('wreck').start();
      sw.destroy();
      const methods = Object.getOwnPropertyNames(StopWatch.prototype).filter(
        (key) => !['constructor', 'release'].includes(key),
      );
      const argumentOf = { time: () => 1, addDelta: 1, addOperations: 1, getPercentile: 1 };
      for (const key of methods) expectMisuse(() => sw[key](argumentOf[key]), 'DESTROYED', 'wreck');
      expect(rows()).to.eql([]);
    });

    it('refuses to end a section that is not open', () => {
      expectMisuse(() => tw.end('never'), 'NOT_STARTED', 'never');
      expectMisuse(() => tw.end(), 'NOT_STARTED', 'end()');
      const step = tw.scope('twice');
      step.end();
      expectMisuse(() => step.end(), 'NOT_STARTED', 'twice');
      step[Symbol.dispose]();
      expect(row('twice').count).to.equal(1);
    });

    it('raises none in a correct program, whatever the settings do meanwhile', () => {
      const sw = new StopWatch('steady');
      for (const off of [{ enabled: false }, { only: 'other' }, { level: -1 }]) {
        const on = { enabled: true, only: [], level: Infinity };
        for (const [first, second] of [
          [on, off],
          [off, on],
        ]) {
          configure(first);
          sw.start();
          tw.begin('steady');
          const step = tw.scope('steady');
          advance(3);
          configure(second);
          expect(sw.pause().resume().isStarted()).to.equal(true);
          const expected = first === on ? 3 : 0;
          expect([step.end(), tw.end('steady'), sw.stop()]).to.eql([expected, expected, expected]);
          configure(on);
        }
      }
      expect(row('steady').count).to.equal(9);
    });
  });
}

describe('onMisuse', () => {
  onManualClock();

  it('may ignore it, or hand it to a function', () => {
    const sw = new StopWatch('lenient');
    const codes = [];
    configure({ onMisuse: 'ignore' });
    expect(sw.stop()).to.equal(0);
    configure({ onMisuse: (error) => codes.push(error.code) });
    sw.stop();
    sw.start().start().stop();
    expect(codes).to.eql(['ERR_TICKWATCH_NOT_STARTED', 'ERR_TICKWATCH_ALREADY_STARTED']);
    expect(sw.getCount()).to.equal(1);
  });

  it('may warn, once per name', async () => {
    const [listeners, seen] = [process.listeners('warning'), []];
    process.removeAllListeners('warning').on('warning', (warning) => seen.push(warning.message));
    configure({ onMisuse: 'warn' });
    for (const name of ['first', 'first', 'second']) new StopWatch(name).stop();
    await once(process, 'warning');
    process.removeAllListeners('warning');
    for (const listener of listeners) process.on('warning', listener);
    expect(seen.map((it) => it.split(' ')[0])).to.eql(['"first"', '"second"']);
  });

  it('is not consulted while the stopwatch is switched off', () => {
    const sw = new StopWatch('off');
    configure({ enabled: false });
    expect([sw.stop(), sw.start().start().isStarted(), sw.stop(), tw.end('x')]).to.eql([
      0,
      true,
      0,
      0,
    ]);
  });
});

describe('bad arguments', () => {
  onManualClock({ onMisuse: 'ignore' });

  const cases = {
    'ns must be': (sw) => [NaN, -1, Infinity, '5', 5n, null].map((it) => () => sw.addDelta(it)),
    'p must be': (sw) => [-1, 101, NaN, undefined].map((it) => () => sw.getPercentile(it)),
    'operations must be': (sw) => [() => sw.addOperations(-1), () => tw.addOperations('1')],
    'name must be': () => [
      () => new StopWatch(5),
      () => StopWatch.get(),
      () => StopWatch.find({}),
      () => tw.time(Symbol(), () => 1),
      () => tw.scope(),
      () => tw.begin(null),
      () => tw.end(1),
      () => new tw.Profile([]),
    ],
    'fn must be': (sw) => [() => tw.time('a'), () => sw.time(1), () => new tw.Profile('p').run()],
    'stopwatch must be': (sw) =>
      [null, 1, {}, Object.create(sw), new Proxy(sw, {}), { ...sw }].flatMap((forged) => [
        () => tw.SWStart(forged),
        () => tw.SWStop(forged),
        () => sw.stop.call(forged),
        () => tw.SWGetCount(forged),
      ]),
    'each key of': () => [() => new StopWatch('a', { percentile: 1 }), () => configure({ x: 1 })],
    'tree must be': () => [() => tw.time('a', () => 1, { tree: 'flat' })],
    'expectedIntervalNs must be': () => [() => tw.timed(() => 1, 'a', { expectedIntervalNs: 0 })],
    'on must be': () => [() => tw.SWSetNestedTiming('yes'), () => tw.SWSetDefaultAutoUnits(2)],
    'factor must be': () => [() => tw.SWSetDumpNormalizationFactor(-1)],
    'ns must be a number': () => [() => tw.SWConvertNanosToUIFriendly('5')],
    'n must be': () => [() => tw.SWSetMaxNumThreadsToTrack(0)],
    'ms must be': () => [() => tw.SWSleepMillis(NaN)],
    'dest must be': (sw) => [() => sw.printSummary({}), () => tw.SWFDumpTimings(true, 'm')],
    'kind must be': () => [() => tw.readClock('gpu'), () => tw.clockResolution()],
    'threads must be': () => [() => tw.snapshot({ threads: 'some' })],
    'first argument of timed': () => [() => tw.timed(5), () => tw.timed(undefined)],
  };
  for (const [wording, calls] of Object.entries(cases)) {
    it(`throw "${wording}" with a code, and change no figure`, () => {
      const sw = new StopWatch('kept');
      lap(sw, 5);
      const before = rows();
      for (const call of calls(sw)) {
        const error = thrownBy(call);
        expect(error.name, String(call)).to.be.oneOf(['TypeError', 'RangeError']);
        expect(error.code).to.match(/^ERR_TICKWATCH_(INVALID_ARG_TYPE|OUT_OF_RANGE)$/);
        expect(error.message).to.include(wording);
      }
      expect(rows()).to.eql(before);
    });
  }

  it('leave a section to a new stopwatch if a getter among them destroys its own', () => {
    tw.time('a', () => advance(1));
    const options = {
      get level() {
        StopWatch.find('a')?.destroy();
        return 0;
      },
    };
    tw.time('a', () => advance(7), options);
    expect(row('a')).to.include({ count: 1, totalNs: 7 });
  });

  it('name an unwritable path, and keep the figures', () => {
    const sw = new StopWatch('kept');
    lap(sw, 5);
    const path = join(scratchFolder(), 'missing', 'out.txt');
    expect(thrownBy(() => StopWatch.dumpTimings(path, '')).message).to.include(path);
    expect(sw.getCumulative()).to.equal(5);
  });
});
