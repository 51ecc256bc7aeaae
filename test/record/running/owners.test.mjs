// Whose code a callback is, and which calls its time counts in.
import { AsyncResource } from 'node:async_hooks';
import { EventEmitter } from 'node:events';
import { access } from 'node:fs';
import { setImmediate as turn } from 'node:timers/promises';
import { expect } from 'chai';
import { StopWatch, begin, bind, configure, end, scope, snapshot, time } from 'tickwatch';
import { advance, onManualClock } from '../../support/recording.mjs';
import { TIMINGS, byName, byPath, wallOf } from './figures.mjs';

const WAYS_TO_CALL_LATER = {
  await: async (fn) => (await null, fn()),
  then: (fn) => Promise.resolve().then(fn),
  'a thenable': (fn) => Promise.resolve({ then: fn }),
  setTimeout: (fn) => setTimeout(fn, 1),
  setImmediate: (fn) => setImmediate(fn),
  nextTick: (fn) => process.nextTick(fn),
  queueMicrotask: (fn) => queueMicrotask(fn),
  'file I/O': (fn) => access(process.execPath, fn),
};

/** A promise of some work, done in a callback that is set up now. */
const workLater = (ns, later = setImmediate) =>
  new Promise((done) => later(() => done(advance(ns))));

const runAndSelf = () => byName(snapshot(), (it) => [it.runNs, it.selfRunNs]);

for (const [timing, nested] of TIMINGS) {
  describe(`whose running time it is, under ${timing}`, () => {
    onManualClock({ running: true, nested });

    for (const [way, later] of Object.entries(WAYS_TO_CALL_LATER)) {
      it(`gives a callback of ${way} to the call that set it up`, async () => {
        const section = (name, ns) => time(name, () => workLater(ns, later));
        await Promise.all([section('a', 1), workLater(10, later), section('b', 100)]);
        expect(byName()).to.eql({ a: [1, 1, 1], b: [100, 100, 100] });
        expect(wallOf()).to.eql([111, 10, 0]);
      });
    }

    it('gives a callback of a closed call to the nearest open one around it', async () => {
      await time('outer', async () => {
        let work;
        time('middle', () => time('inner', () => void (work = workLater(5))));
        await work;
      });
      expect(runAndSelf()).to.eql({ outer: [5, 5], middle: [0, 0], inner: [0, 0] });
    });

    it('counts a descendant past a call that has closed', async () => {
      await time('outer', async () => {
        let work;
        time('middle', () => void (work = time('inner', () => workLater(5))));
        await work;
      });
      expect(runAndSelf()).to.eql({ outer: [5, 0], middle: [0, 0], inner: [5, 5] });
    });

    const BY_HAND = {
      scope(name) {
        const section = scope(name);
        return () => section.end();
      },
      begin: (name) => (begin(name), () => end(name)),
      start: (name) => (StopWatch.get(name).start(), () => StopWatch.get(name).stop()),
    };
    for (const [how, open] of Object.entries(BY_HAND)) {
      it(`gives a section from ${how} only the callbacks set up after it opened`, async () => {
        await time('outer', async () => {
          const earlier = workLater(1);
          const close = open('inner');
          advance(10);
          await Promise.all([earlier, workLater(100)]);
          advance(1000);
          close();
        });
        expect(runAndSelf()).to.eql({ outer: [1111, 1], inner: [1110, 1110] });
      });
    }

    it('gives the callbacks of a paused stopwatch to the call around it', async () => {
      await time('outer', async () => {
        const watch = StopWatch.get('watch').start();
        const work = workLater(1);
        watch.pause();
        await work;
        watch.resume();
        await workLater(10);
        watch.stop();
      });
      expect(runAndSelf()).to.eql({ outer: [11, 1], watch: [10, 10] });
    });

    it('keeps the other children of a stopwatch that one child resumes', async () => {
      const watch = StopWatch.get('watch').start();
      const resumer = time('resumer', async () => {
        await null;
        watch.resume();
        advance(1);
      });
      const other = time('other', () => workLater(10));
      watch.pause();
      await Promise.all([resumer, other]);
      watch.stop();
      expect(runAndSelf()).to.eql({ watch: [11, 1], resumer: [1, 0], other: [10, 10] });
    });

    it('gives a listener to whoever emits, unless it is bound', async () => {
      const emitter = new EventEmitter();
      const listening = time('listener', async () => {
        emitter.on('event', () => advance(1));
        emitter.on(
          'event',
          bind(() => advance(10)),
        );
        emitter.on(
          'event',
          AsyncResource.bind(() => advance(100)),
        );
        await turn();
      });
      time('emitter', () => (emitter.emit('event'), advance(1000)));
      await listening;
      expect(runAndSelf()).to.eql({ listener: [110, 110], emitter: [1001, 1001] });
    });

    it('counts the step of a generator in the call that takes it', () => {
      function* steps() {
        yield advance(1);
        yield advance(10);
      }
      const generator = time('maker', () => ({ it: time('steps', steps) })).it;
      time('first', () => generator.next());
      advance(100);
      time('second', () => [...generator]);
      expect(runAndSelf()).to.eql({
        maker: [0, 0],
        steps: [11, 11],
        first: [1, 0],
        second: [10, 0],
      });
    });

    it('counts an async generator apart from the loop over it', async () => {
      async function* steps() {
        yield await workLater(1);
        advance(10);
        yield await workLater(100);
      }
      const generator = time('steps', steps);
      await time('loop', async () => {
        while (!(await generator.next()).done) advance(1000);
      });
      expect(runAndSelf()).to.eql({ steps: [111, 111], loop: [2111, 2000] });
    });

    it('keeps a section open across the steps of a generator', () => {
      const generator = time('steps', function* () {
        const section = scope('inner');
        yield advance(1);
        advance(10);
        section.end();
        advance(100);
      });
      generator.next();
      advance(1000);
      generator.next();
      expect(runAndSelf()).to.eql({ steps: [111, 100], inner: [11, 11] });
    });

    it('keeps the steps of a generator whose stopwatch has resumed outside it', () => {
      const watch = StopWatch.get('watch');
      const generator = time('steps', function* () {
        yield watch.start().pause();
        advance(10);
      });
      generator.next();
      watch.resume();
      advance(1);
      watch.stop();
      generator.next();
      expect(runAndSelf()).to.eql({ steps: [10, 10], watch: [1, 1] });
    });

    it('follows a call until its callback, and gives the callback to the caller', async () => {
      const slow = (callback) => setImmediate(() => (advance(1), callback()));
      await time('outer', async () => {
        await new Promise((resolve) => {
          time('inner', (finish) => slow(() => (finish(), advance(10), resolve())), {
            until: 'callback',
          });
        });
      });
      expect(runAndSelf()).to.eql({ outer: [11, 10], inner: [1, 1] });
    });

    it('counts direct and indirect recursion once', () => {
      const down = ([name, ...rest]) => name && time(name, () => (advance(1), down(rest)));
      down(['a', 'a', 'b', 'a', 'b']);
      expect(byName()).to.eql({ a: [5, 3, 5], b: [3, 2, 3] });
    });

    it('counts two stopwatches of one name once', () => {
      const [outer, inner] = [new StopWatch('twin'), new StopWatch('twin')];
      outer.time(() => (advance(1), inner.time(() => advance(10)), advance(100)));
      expect(byName()).to.eql({ twin: [111, 111, 111] });
      for (const watch of [outer, inner]) watch.release();
      expect(byName()).to.eql({ twin: [111, 111, 111] });
    });

    it('takes a section that is filtered out for the code of the call around it', async () => {
      configure({ only: '-muted' });
      await time('outer', () => time('muted', () => workLater(5)));
      expect(byName()).to.eql({ outer: [5, 5, 5] });
    });

    it("measures a section with tree: 'none', and what is inside it", async () => {
      const apart = async () => {
        await workLater(1);
        await time('inner', () => workLater(10));
      };
      await time('outer', () => time('apart', apart, { tree: 'none' }));
      expect(runAndSelf()).to.eql({ outer: [11, 0], apart: [11, 1], inner: [10, 10] });
      expect(wallOf()).to.eql([11, 0, 0]);
    });
  });
}

describe('running time in the tree', () => {
  onManualClock({ running: true, nested: true });

  it("takes all under tree: 'leaf' for the leaf's own code", async () => {
    await time('leaf', () => time('hidden', () => workLater(5)), { tree: 'leaf' });
    expect(byName()).to.eql({ leaf: [5, 5, 5] });
    expect(byPath()).to.eql({ leaf: [5, 5, 5] });
  });

  it('counts a section in its parent, though an earlier callback opens it', async () => {
    await time('outer', async () => {
      const work = workLater(1, (fn) => setImmediate(() => (fn(), time('inner', fn))));
      const section = scope('later');
      await work;
      section.end();
    });
    expect(byPath(snapshot(), (it) => [it.runNs, it.selfRunNs])).to.eql({
      outer: [2, 1],
      'outer/later': [1, 0],
      'outer/later/inner': [1, 1],
    });
  });

  it('keeps the flat figures of calls past the greatest depth', () => {
    configure({ maxDepth: 1 });
    time('outer', () => (advance(1), time('deep', () => advance(10))));
    expect(byName()).to.eql({ outer: [11, 1, 11], deep: [10, 10, 10] });
    expect(byPath(snapshot(), (it) => it.runNs)).to.eql({ outer: 11 });
  });
});
