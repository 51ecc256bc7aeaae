// The count of calls that threw or rejected.
import { once } from 'node:events';
import { PassThrough, Readable } from 'node:stream';
import { setImmediate as turn } from 'node:timers/promises';
import { expect } from 'chai';
import { Observable, map } from 'rxjs';
import { Profile, StopWatch, attach, scope, snapshot, time, timed } from 'tickwatch';
import { runScript } from '../../support/process.mjs';
import { inProcess, onManualClock } from '../../support/recording.mjs';
import { byName, byPath } from './figures.mjs';

const ERROR = new Error('planned');
const ignore = () => {};
const counts = (it) => [it.count, it.failed];

/** Throws if it is to fail. */
function end(fails) {
  if (fails) throw ERROR;
}

const later = (fails) => turn().then(() => end(fails));
const settled = (fails) => (fails ? Promise.reject(ERROR) : Promise.resolve());
const untilDone = (fn) => time('it', fn, { until: 'done' });
class Subclass extends Promise {}

const observable = (fails) =>
  new Observable((to) => void setImmediate(() => (fails ? to.error(ERROR) : to.complete())));
const subscribe = (to) => new Promise((done) => to.subscribe({ error: done, complete: done }));

async function drain(iterable) {
  const all = [];
  for await (const each of iterable) all.push(each);
}

/** Each makes one call of `it`, which fails or not. */
const CALLS = {
  'a function': (fails) => time('it', () => end(fails)),
  'a timed function': (fails) => timed(end, 'it')(fails),
  'an async function': (fails) => time('it', async () => (await turn(), end(fails))),
  'an async function, before it awaits': (fails) => time('it', async () => end(fails)),
  'a plain promise': (fails) => time('it', () => later(fails)),
  'a promise that has settled': (fails) => time('it', () => settled(fails)),
  'a frozen promise': (fails) => time('it', () => Object.freeze(later(fails))),
  'a frozen promise that has settled': (fails) => time('it', () => Object.freeze(settled(fails))),
  'a promise of a subclass': (fails) => time('it', () => Subclass.resolve(later(fails))),
  'a promise with properties': (fails) =>
    time('it', () => Object.assign(later(fails), { note: '<rejected>' })),
  "a promise under until: 'return'": (fails) => time('it', () => later(fails), { until: 'return' }),
  'a generator': (fails) => [
    ...time('it', function* () {
      yield;
      end(fails);
    }),
  ],
  'a generator that is thrown into': (fails) =>
    time('it', function* () {})[fails ? 'throw' : 'return'](ERROR),
  'an async generator': (fails) =>
    drain(
      time('it', async function* () {
        yield await turn();
        end(fails);
      }),
    ),
  'a profile': (fails) => new Profile('it').run(() => later(fails)),
  'a callback': (fails) => {
    const fn = (callback) => setImmediate(callback, fails ? ERROR : null);
    return new Promise((done) => timed(fn, 'it', { until: 'callback' })(done));
  },
  'a function that throws before its callback': (fails) =>
    time('it', (callback) => (end(fails), callback('no error')), { until: 'callback' }),
  "a stream's error": (fails) => {
    const stream = untilDone(() => new PassThrough().on('error', ignore));
    stream.emit(fails ? 'error' : 'close', ERROR);
  },
  "a stream's destroy": (fails) =>
    once(untilDone(() => new PassThrough()).destroy(fails ? ERROR : undefined), 'close'),
  "a stream's source": (fails) => untilDone(() => Readable.from([fails]).map(end)).toArray(),
  'a web stream': (fails) =>
    drain(untilDone(() => new ReadableStream({ pull: (to) => (end(fails), to.close()) }))),
  'an Observable': (fails) => subscribe(untilDone(() => observable(fails))),
  'an Observable under an operator': (fails) =>
    subscribe(untilDone(() => observable(fails)).pipe(map(String))),
  'a thenable': (fails) => untilDone(() => ({ then: (yes, no) => later(fails).then(yes, no) })),
  'an iterable': (fails) => [
    ...untilDone(() => ({
      [Symbol.iterator]: () => ({ next: () => (end(fails), { done: true }) }),
    })),
  ],
};

for (const running of [false, true]) {
  describe(`failures, ${running ? 'with' : 'without'} running time`, () => {
    onManualClock({ nested: true, running });

    for (const [what, call] of Object.entries(CALLS)) {
      it(`are counted for ${what}`, async () => {
        const seen = [];
        for (const fails of [false, true, false]) {
          try {
            await call(fails);
          } catch (error) {
            expect([fails, error]).to.eql([true, ERROR]);
          }
          await turn();
          seen.push([byName(snapshot(), counts).it, byPath(snapshot(), counts).it]);
        }
        const both = (...figures) => [figures, figures];
        expect(seen).to.eql([both(1, 0), both(2, 1), both(3, 1)]);
      });
    }
  });
}

describe('failures', () => {
  onManualClock();

  const fail = (name) => expect(() => time(name, () => end(true))).to.throw(ERROR);

  it('are 0 for sections opened by hand, and for deltas', () => {
    scope('scope').end();
    StopWatch.get('watch').start().stop();
    StopWatch.get('delta').addDelta(1);
    expect(byName(snapshot(), counts)).to.eql({ scope: [1, 0], watch: [1, 0], delta: [1, 0] });
  });

  it('are counted in each call that the error passes through, and no other', () => {
    time('catches', () =>
      expect(() => time('passes', () => time('throws', end.bind(0, 1)))).throw(),
    );
    const expected = { catches: [1, 0], passes: [1, 1], throws: [1, 1] };
    expect(byName(snapshot(), counts)).to.eql(expected);
  });

  it('are counted at each call that gives a cached promise', async () => {
    for (const cached of [later(true), Object.freeze(later(true))]) {
      cached.catch(ignore);
      const get = timed(() => cached, 'cached');
      await Promise.allSettled([get(), get()]);
      await Promise.allSettled([get()]);
    }
    expect(byName(snapshot(), counts)).to.eql({ cached: [6, 6] });
  });

  it('start from a clear, and outlast a release', () => {
    fail('a');
    StopWatch.clearAll();
    fail('a');
    StopWatch.get('a').release();
    fail('a');
    expect(byName(snapshot(), counts)).to.eql({ a: [2, 2] });
  });

  it('are in a profile, and in a tree that is attached to one', () => {
    const [inner, outer] = [new Profile('inner'), new Profile('outer')];
    inner.run(() => fail('a'));
    expect(() => inner.run(() => end(true))).to.throw(ERROR);
    outer.run(() => attach(inner.snapshot()));
    expect(byName(inner.snapshot(), counts)).to.eql({ inner: [2, 1], a: [1, 1] });
    expect(byPath(outer.snapshot(), counts)).to.eql({
      outer: [1, 0],
      'outer/inner': [2, 1],
      'outer/inner/a': [1, 1],
    });
  });

  it('are counted past the cap on open calls', () => {
    const program = async ({ snapshot, time }) => {
      const gate = new Promise((_, reject) => setImmediate(reject));
      await Promise.allSettled(Array.from({ length: 100_010 }, () => time('many', () => gate)));
      const { timers, warnings } = snapshot();
      return [timers[0].count, timers[0].failed, /limit on open calls/.test(warnings)];
    };
    for (const TICKWATCH_RUNNING of ['0', '1'])
      expect(inProcess(program, { env: { TICKWATCH_RUNNING } })).to.eql([100_010, 100_010, true]);
  });

  const THROWER = 'function fail() { throw new Error("planned"); }';
  const crash = (call, TICKWATCH_RUNNING) =>
    runScript(`const { time } = require('tickwatch');\n${THROWER}\n${call}`, {
      env: { TICKWATCH_RUNNING },
    });

  const UNHANDLED = {
    'a throw': 'time("a", fail)',
    'a throw in a generator': 'time("a", function* () { fail(); }).next()',
    'a rejection': 'time("a", async () => { await null; fail(); })',
    'a plain rejection': 'time("a", () => Promise.resolve().then(fail))',
    'a frozen rejection': 'time("a", () => Object.freeze(Promise.resolve().then(fail)))',
    'a rejection that is not replaced':
      'time("a", async () => { await null; fail(); }, { until: "return" })',
    'an earlier rejection': 'time("a", async () => fail(), { until: "return" })',
    'a rejection in an async generator': 'time("a", async function* () { fail(); }).next()',
  };
  for (const [what, call] of Object.entries(UNHANDLED)) {
    it(`leave ${what} to end the process, and to show its line`, () => {
      for (const running of ['0', '1']) {
        const { status, stderr } = crash(call, running);
        expect([status, ...stderr.split(/\r?\n/, 2)]).to.eql([1, '[eval]:2', THROWER]);
      }
    });
  }
});
