// Programs that would make a careless recorder grow without end. Each has a process of its own.
import { expect } from 'chai';
import { SLACK } from '../support/process.mjs';
import { inProcess } from '../support/recording.mjs';

const MB = 2 ** 20;

/** Runs `round` twice to settle, then `rounds` times, and gives the growth and the figures. */
function growthOf(round, { rounds, nested = true }) {
  const program = `async (tw) => {
    const size = async () => {
      for (let pass = 0; pass < 3; pass++) { gc(); await new Promise((go) => setTimeout(go)); }
      const { rss, heapTotal, heapUsed } = process.memoryUsage();
      return rss - heapTotal + heapUsed;
    };
    const round = ${round};
    for (const at of [0, 1]) { await round(tw, at); await size(); }
    const before = await size();
    for (let at = 2; at < ${rounds}; at++) { await round(tw, at); await size(); }
    const bytes = (await size()) - before;
    const { timers, warnings } = tw.snapshot();
    const sum = (key) => timers.reduce((total, row) => total + row[key], 0);
    return { bytes, warnings, names: timers.length, count: sum('count'), open: sum('open') };
  }`;
  // The young generation of Node 24 is larger, and its steps would pass for growth.
  const NODE_OPTIONS = '--max-semi-space-size=8';
  return inProcess(program, { env: { TICKWATCH_NESTED: String(nested), NODE_OPTIONS } });
}

function expectFlat({ bytes, warnings, ...figures }, expected, warning) {
  expect(figures).to.include(expected);
  expect(warnings).to.have.length(warning ? 1 : 0);
  if (warning) expect(warnings[0]).to.match(warning);
  expect(bytes).to.be.below(16 * MB * SLACK);
}

describe('memory stays bounded', function () {
  this.timeout(300_000 * SLACK);

  it('over ten million calls of one name', () => {
    const round = ({ time }) => {
      for (let call = 0; call < 1e6; call++) time('hot', () => call, { percentiles: true });
    };
    expectFlat(growthOf(round, { rounds: 10 }), { count: 1e7, names: 1 });
  });

  it('over a million distinct names', () => {
    const round = ({ time }, at) => {
      for (let id = 0; id < 1e5; id++) time(`user ${at}-${id}`, () => id);
    };
    expectFlat(growthOf(round, { rounds: 10 }), { count: 1e6, names: 10_001 }, /maxNames/);
  });

  for (const nested of [false, true]) {
    for (const opener of ['begin', 'scope']) {
      it(`when a ${nested ? 'nested' : 'flat'} ${opener} is never closed`, () => {
        const round = `(tw) => { for (let at = 0; at < 2e5; at++) tw.${opener}('leak'); }`;
        const growth = growthOf(round, { rounds: 8, nested });
        expectFlat(growth, { open: 16e5, count: 0 }, /"leak".*check that every section ends/);
      });
    }
  }

  it('when a timer re-arms itself from inside a section for ever', () => {
    const round = ({ time }) => {
      const state = (globalThis.state ??= { left: 0 });
      const tick = () =>
        time('tick', () => {
          if (--state.left > 0) return void setImmediate(tick);
          new Promise((go) => (state.go = go)).then(tick);
          state.done();
        });
      state.left = 1e5;
      return new Promise((done) => ((state.done = done), (state.go ?? tick)()));
    };
    expectFlat(
      growthOf(round, { rounds: 6 }),
      { count: 6e5 },
      /"tick".*re-arms.*wrap the callback in bind/,
    );
  });

  it('over a million finished profiles', () => {
    const round = ({ Profile, time }) => {
      for (let at = 0; at < 1e5; at++) new Profile('request').run(() => time('step', () => at));
    };
    expectFlat(growthOf(round, { rounds: 10, nested: false }), { count: 2e6, names: 2 });
  });

  it('with one stopwatch per request, left to the garbage collector', () => {
    const round = ({ StopWatch }) => {
      for (let at = 0; at < 5e4; at++) new StopWatch('request').start().stop();
    };
    expectFlat(growthOf(round, { rounds: 10 }), { count: 5e5, names: 1 });
  });
});

describe('too many live stopwatches', () => {
  it('is an error that points to release() and get()', () => {
    const [live, message, roomAgain] = inProcess(({ StopWatch }) => {
      const all = [];
      try {
        for (;;) all.push(new StopWatch('kept'));
      } catch (error) {
        all[0].release();
        return [all.length, error.message, new StopWatch('next').getName()];
      }
    });
    expect([live, roomAgain]).to.eql([3e6, 'next']);
    expect(message).to.include('release()').and.include('get()');
  }).timeout(300_000 * SLACK);
});
