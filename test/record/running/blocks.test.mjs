// What ends a block, and the figures of calls that are open at a snapshot or a clear.
import { AsyncResource } from 'node:async_hooks';
import { once } from 'node:events';
import { access, promises } from 'node:fs';
import { setImmediate as turn } from 'node:timers/promises';
import { MessageChannel } from 'node:worker_threads';
import { expect } from 'chai';
import { StopWatch, scope, snapshot, time } from 'tickwatch';
import { advance, onManualClock } from '../../support/recording.mjs';
import { TIMINGS, byName, byPath, wallOf } from './figures.mjs';

async function message() {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage('any');
  await once(port1, 'message');
  port1.close();
}

const ENDS_A_BLOCK = {
  'a timer': () => new Promise((go) => setTimeout(go, 1)),
  'an immediate': () => turn(),
  'a callback of a file': () => new Promise((go) => access(process.execPath, go)),
  'a promise of a file': () => promises.access(process.execPath),
  'a message': message,
};

const ENDS_NO_BLOCK = {
  await: () => null,
  queueMicrotask: () => new Promise(queueMicrotask),
  nextTick: () => new Promise(process.nextTick),
  runInAsyncScope: () => new AsyncResource('any').runInAsyncScope(() => {}),
};

for (const [timing, nested] of TIMINGS) {
  describe(`the longest block, under ${timing}`, () => {
    onManualClock({ running: true, nested });

    const around = (pause) => time('a', async () => (advance(2), await pause(), advance(3)));

    for (const [what, pause] of Object.entries(ENDS_A_BLOCK)) {
      it(`ends at ${what}`, async () => {
        await around(pause);
        expect(byName()).to.eql({ a: [5, 5, 3] });
      });
    }

    for (const [what, pause] of Object.entries(ENDS_NO_BLOCK)) {
      it(`goes on past ${what}`, async () => {
        await around(pause);
        expect(byName()).to.eql({ a: [5, 5, 5] });
      });
    }

    it('ends at each round of an interval', async () => {
      let rounds = 0;
      const tick = (done) => {
        const interval = setInterval(() => {
          advance(++rounds);
          if (rounds === 3) done(clearInterval(interval));
        }, 1);
      };
      await time('a', () => new Promise(tick));
      expect(byName()).to.eql({ a: [6, 6, 3] });
    });

    it('is that of one call, with its children and without those between', async () => {
      const job = (ns) => time('job', async () => (advance(ns), await null, advance(ns)));
      await time('all', () => Promise.all([job(1), job(10)]));
      expect(byName()).to.eql({ all: [22, 0, 22], job: [22, 22, 20] });
    });
  });

  describe(`the running time of open calls, under ${timing}`, () => {
    onManualClock({ running: true, nested });

    it('is what they have so far', async () => {
      const seen = await time('outer', async () => {
        advance(5);
        await turn();
        advance(1);
        return time('inner', () => (advance(2), snapshot()));
      });
      expect(byName(seen)).to.eql({ outer: [8, 6, 5], inner: [2, 2, 2] });
      expect(byPath(seen)).to.eql(nested ? { outer: [8, 6, 5], 'outer/inner': [2, 2, 2] } : {});
      expect(wallOf(seen.ranks[0])).to.eql([8, 0, 0]);
    });

    /** Runs 10 in `outer` and 100 in `inner`, clears, and runs 1 in `inner` and 2 in `outer`. */
    function across(clear) {
      const outer = scope('outer', { groups: 'outside' });
      advance(10);
      time('inner', () => (advance(100), clear(), advance(1)), { groups: 'inside' });
      advance(2);
      outer.end();
    }

    it('starts from a clear of all', () => {
      across(() => StopWatch.clearAll());
      expect(byName()).to.eql({ outer: [3, 2, 3], inner: [1, 1, 1] });
      expect(wallOf()).to.eql([3, 0, 0]);
    });

    it('starts from a clear of a group, and goes on outside it', () => {
      across(() => StopWatch.clearAll({ groups: 'inside' }));
      expect(byName()).to.eql({ outer: [113, 12, 113], inner: [1, 1, 1] });
      if (nested) expect(byPath()).to.eql({ outer: [113, 12, 113], 'outer/inner': [1, 1, 1] });
      expect(wallOf()).to.eql([113, 100, 0]);
    });

    it('starts from a clear of a group, and goes on inside it', () => {
      across(() => StopWatch.clearAll({ groups: 'outside' }));
      expect(byName()).to.eql({ outer: [3, 2, 3], inner: [101, 101, 101] });
      expect(wallOf()).to.eql([113, 10, 0]);
    });

    it('starts from a clear of one stopwatch, and goes on in the tree', () => {
      across(() => StopWatch.get('inner').clear());
      expect(byName()).to.eql({ outer: [113, 12, 113], inner: [1, 1, 1] });
      // A call has one block for both, so in the tree the clear ends it.
      if (nested) expect(byPath()['outer/inner']).to.eql([101, 101, 100]);
    });

    it('starts from a clear while the call waits', async () => {
      const waiting = time('a', async () => (advance(10), await null, advance(1)));
      StopWatch.clearAll();
      await waiting;
      expect(byName()).to.eql({ a: [1, 1, 1] });
    });

    it('keeps that of a stopwatch when another of its name is cleared', () => {
      const [outer, inner] = [new StopWatch('twin'), new StopWatch('twin')];
      outer.time(() => (advance(10), inner.time(() => advance(1)), inner.clear(), advance(100)));
      const { twin } = byName();
      for (const watch of [outer, inner]) watch.destroy();
      expect(twin).to.eql([111, 110, 111]);
    });

    it('keeps that of a stopwatch when another of its name is destroyed', () => {
      const [outer, inner] = [new StopWatch('twin'), new StopWatch('twin')];
      outer.time(() => (advance(10), inner.time(() => advance(1)), advance(100)));
      outer.destroy();
      const { twin } = byName();
      inner.destroy();
      expect(twin).to.eql([1, 1, 1]);
    });

    it('goes to the call around a stopwatch that is destroyed', () => {
      time('outer', () => {
        const watch = new StopWatch('gone').start();
        advance(1);
        watch.destroy();
        advance(10);
      });
      expect(byName()).to.eql({ outer: [11, 10, 11] });
      expect(wallOf()).to.eql([11, 1, 0]);
    });
  });
}
