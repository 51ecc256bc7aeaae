// Work that goes on after its function has returned.
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { get } from 'node:http';
import { PassThrough, Readable, Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import Bluebird from 'bluebird';
import { expect } from 'chai';
import * as rx from 'rxjs';
import { StopWatch, configure, snapshot, time, timed } from 'tickwatch';
import Zen from 'zen-observable';
import { serving } from '../support/http.mjs';
import { advance, inProcess, onManualClock, paths, play } from '../support/recording.mjs';
import { row, sleep, thrownBy } from '../support/recording.mjs';

const DONE = { until: 'done' };
const CALLBACK = { until: 'callback' };

let starts;

/** Three items, one every 40 ns; or an error in place of the second. */
async function* items(fails) {
  starts++;
  for (const item of 'abc') {
    await sleep(40);
    if (fails && item === 'b') throw new Error('broken');
    yield item;
  }
}

async function collect(source, most = Infinity) {
  let all = '';
  for await (const item of source) if ((all += item).length === most) break;
  return all;
}

const producing = (fails) => (observer) => {
  (async () => {
    for await (const item of items(fails)) observer.next(item);
  })().then(
    () => observer.complete(),
    (error) => observer.error(error),
  );
};

const subscribing = (source, most) =>
  new Promise((resolve, error) => {
    let all = '';
    const subscription = source.subscribe({
      next: (item) => (all += item).length === most && (subscription.unsubscribe(), resolve(all)),
      error,
      complete: () => resolve(all),
    });
  });

class Cursor {
  #steps;
  constructor(fails) {
    this.#steps = items(fails);
  }
  [Symbol.asyncIterator]() {
    return this;
  }
  next() {
    return this.#steps.next();
  }
}

/** How to make each kind, what a warning calls it, and how to consume up to `most` items. */
const SEQUENCES = {
  'a Node stream': [(fails) => Readable.from(items(fails)), 'a stream', collect],
  'a web stream': [
    (fails) => {
      const steps = items(fails);
      const pull = async (to) => {
        const { done, value } = await steps.next();
        return done ? to.close() : to.enqueue(value);
      };
      return new ReadableStream({ pull }, { highWaterMark: 0 });
    },
    'a stream',
    collect,
  ],
  'an async iterable': [
    (fails) => ({ [Symbol.asyncIterator]: () => items(fails) }),
    'an iterable',
    collect,
  ],
  'an iterator with no return method': [(fails) => new Cursor(fails), 'an iterable', collect],
  'an RxJS Observable': [
    (fails) => new rx.Observable(producing(fails)),
    'an Observable',
    subscribing,
  ],
  'an RxJS Observable under operators': [
    (fails) => new rx.Observable(producing(fails)),
    'an Observable',
    (source, most = 9) =>
      rx.lastValueFrom(
        source.pipe(
          rx.take(most),
          rx.reduce((a, b) => a + b),
        ),
      ),
  ],
  'a zen-observable': [(fails) => new Zen(producing(fails)), 'an Observable', subscribing],
};

/** A query builder, which runs its query at each `then`. */
class Query {
  static resolve() {}
  #filter = '';
  constructor(fails) {
    this.fails = fails;
  }
  where(filter) {
    this.#filter = filter;
    return this;
  }
  exec() {
    return collect(items(this.fails)).then((rows) => rows + this.#filter);
  }
  then(...handlers) {
    return this.exec().then(...handlers);
  }
  catch(handler) {
    return Query.prototype.exec.call(this).catch(handler);
  }
}

const failure = (promise) => promise.then(expect.fail, (error) => error.message);
const ended = (name, totalNs, count = 1) =>
  expect(row(name)).to.include({ count, totalNs, open: 0 });

for (const nested of [false, true]) {
  describe(`work after the return, ${nested ? 'nested' : 'flat'}`, () => {
    onManualClock({ nested });
    beforeEach(() => (starts = 0));

    for (const [kind, [make, called, consume]] of Object.entries(SEQUENCES)) {
      describe(kind, () => {
        it('gives one warning without the option, and none under return', async () => {
          for (let call = 0; call < 2; call++) time('plain', make);
          await time('promised', async () => make());
          time('quiet', make, { until: 'return' });
          await play();
          const starting = (name) => `"${name}" returned ${called}, whose work was not timed.`;
          const { warnings } = snapshot();
          expect(warnings.map((it) => it.split(' To ')[0])).to.eql(
            ['plain', 'promised'].map(starting),
          );
          expect([warnings[0].includes("{ until: 'done' }"), starts]).to.eql([true, 0]);
        });

        it('is timed to its end, is started once by its consumer, and stays itself', async () => {
          let made;
          const given = time('a', () => (made = make()), DONE);
          await play(sleep(5));
          expect([given === made, starts, row('a').open]).to.eql([true, 0, 1]);
          expect(await play(consume(given))).to.equal('abc');
          ended('a', 125);
          expect([starts, snapshot().warnings]).to.eql([1, []]);
          const methods = (it) =>
            Reflect.ownKeys(it).filter((key) => typeof it[key] === 'function');
          expect(methods(given)).to.eql(methods(make()));
        });

        it('is timed until it is left', async () => {
          expect(await play(consume(time('a', make, DONE), 1))).to.equal('a');
          ended('a', 40);
        });

        it('is timed until it fails', async () => {
          const given = time('a', () => make(true), DONE);
          expect(await play(failure(consume(given)))).to.equal('broken');
          ended('a', 80);
        });

        it('is timed through a promise, and for each function that returns it', async () => {
          const inner = timed(make, 'inner', DONE);
          const outer = time('outer', async () => (await sleep(3), inner()), DONE);
          expect(await play(outer.then((it) => consume(it)))).to.equal('abc');
          ended('inner', 120);
          ended('outer', 123);
        });
      });
    }

    it('never triggers a lazy query, and times the run that the program starts', async () => {
      const uses = {
        then: async (query) => await query.where('!'),
        exec: (query) => query.where('!').exec(),
        catch: (query) => query.where('!').catch(expect.fail),
      };
      for (const [name, use] of Object.entries(uses)) {
        starts = 0;
        const query = time(name, () => new Query(), DONE);
        await play(sleep(5));
        expect([query instanceof Query, starts]).to.eql([true, 0]);
        expect([await play(use(query)), starts]).to.eql(['abc!', 1]);
        ended(name, 125);
      }
      expect(await play(failure(time('fails', () => new Query(true), DONE)))).to.equal('broken');
      ended('fails', 80);
    });

    it('times a Bluebird promise whatever is called on it, and until it is cancelled', async () => {
      const Own = Bluebird.getNewLibraryCopy();
      Own.config({ cancellation: true });
      Own.setScheduler(queueMicrotask);
      const make = () => Own.resolve(sleep(30).then(() => ['x']));
      expect(await play(time('used', make, DONE).get(0))).to.equal('x');
      time('ignored', make, DONE);
      await play();
      const cancelled = time('cancelled', make, DONE);
      await play(sleep(10).then(() => cancelled.cancel()));
      ended('used', 30);
      ended('ignored', 30);
      ended('cancelled', 10);
      expect([cancelled instanceof Own, cancelled.isCancelled()]).to.eql([true, true]);
    });

    it('times a synchronous iterable or generator, with the time between its steps', () => {
      function* steps() {
        for (;;) yield time('step', () => (advance(1), 10));
      }
      for (const [name, make] of [
        ['generator', steps],
        ['iterable', () => ({ [Symbol.iterator]: steps })],
      ]) {
        let left = 2;
        for (const ns of time(name, make, DONE)) if ((advance(ns), --left === 0)) break;
        ended(name, 22);
      }
      if (nested) expect(paths()).to.include({ 'generator/step': 2, 'iterable/step': 2 });
    });

    it('takes collections and other values for finished, with no warning', () => {
      const { proxy, revoke } = Proxy.revocable({}, {});
      revoke();
      const values = [[1], new Map(), new Headers(), Buffer.alloc(1), 'a', {}, null, proxy];
      values.push(new PassThrough().destroy(), { subscribe() {} });
      for (const options of [undefined, DONE]) {
        for (const value of values)
          expect(time('a', () => value, options) === value).to.equal(true);
      }
      time('a', () => 'text'.matchAll(/t/g));
      time('a', () => new Writable().end());
      ended('a', 0, 22);
      expect(snapshot().warnings).to.eql([]);
    });

    it('waits for both sides of a stream, and for a writable one to finish', async () => {
      const through = time('through', () => new PassThrough(), DONE).end('x');
      const write = (chunk, encoding, done) => sleep(7).then(done);
      const sink = time('sink', () => new Writable({ write }), DONE);
      await play(sleep(10));
      expect(through.listenerCount('error') + through.listenerCount('end')).to.equal(0);
      await play(pipeline(through, sink));
      ended('through', 10);
      ended('sink', 17);
    });

    it('times a web stream that is written to, or that transforms', async () => {
      const sink = time('sink', () => new WritableStream({ write: () => sleep(6) }), DONE);
      const writer = sink.getWriter();
      await play(writer.write('x').then(() => writer.close()));
      const pair = time('pair', () => new TextEncoderStream(), DONE);
      const source = SEQUENCES['a web stream'][0]();
      expect(await play(text(source.pipeThrough(pair)))).to.equal('abc');
      ended('sink', 6);
      ended('pair', 120);
    });

    it('times an HTTP request until its response has been read', async () => {
      const handler = (request, response) => (advance(9), response.end('hello'));
      await serving(handler, ({ port }) => {
        const to = { host: '127.0.0.1', port, agent: false };
        return once(
          time('get', () => get(to, (it) => it.resume()), DONE),
          'close',
        );
      });
      ended('get', 9);
    });

    it('times a fetch until its body has been read', async () => {
      const fetching = async () =>
        new Response(SEQUENCES['a web stream'][0]().pipeThrough(new TextEncoderStream()));
      expect(await play(time('a', fetching, DONE).then((it) => it.text()))).to.equal('abc');
      await time('empty', async () => new Response(), DONE);
      ended('a', 120);
      ended('empty', 0);
    });

    it('times a child process until it closes, or warns of it', async () => {
      const start = () => spawn(process.execPath, ['--version'], { stdio: 'ignore' });
      const children = [time('a', start, DONE), time('plain', start)];
      advance(8);
      await Promise.all(children.map((it) => once(it, 'close')));
      ended('a', 8);
      expect(snapshot().warnings[0]).to.include('"plain" returned a child process');
    });

    it('times a stream that a Bluebird promise gives', async () => {
      const Own = Bluebird.getNewLibraryCopy();
      Own.setScheduler(queueMicrotask);
      await play(time('a', () => Own.resolve(Readable.from(items())), DONE).then(collect));
      ended('a', 120);
    });

    it('gives each call its own use of a result that they share', async () => {
      for (const kind of ['an RxJS Observable', 'an async iterable']) {
        const [make, , consume] = SEQUENCES[kind];
        const shared = make();
        const use = () => consume(time(kind, () => shared, DONE));
        await play(Promise.all([use(), sleep(100).then(use)]));
        ended(kind, 240, 2);
        expect(Reflect.ownKeys(shared)).to.eql(Reflect.ownKeys(make()));
      }
    });

    it("tells a cursor's record from the last step, and ends when it is closed", () => {
      const make = () => ({
        next: () => (advance(1), { done: true, title: 'a finished task' }),
        close() {},
        [Symbol.iterator]() {
          return this;
        },
      });
      const cursor = time('cursor', make, DONE);
      [cursor.next(), cursor.next(), cursor.close()];
      expect([...time('loop', make, DONE)]).to.eql([]);
      ended('cursor', 2);
      ended('loop', 1);
    });

    it('lets an operator stop an Observable that never returns', () => {
      const endless = new rx.Observable((to) => {
        while (!to.closed) to.next(advance(1));
      });
      time('a', () => endless, DONE)
        .pipe(rx.take(3))
        .subscribe();
      ended('a', 3);
    });

    it("ends before the subscriber's own last handler, in either form of subscribe", () => {
      const complete = () => advance(100);
      time('a', () => rx.of(1), DONE).subscribe({ complete });
      time('a', () => rx.of(1), DONE).subscribe(() => advance(2), null, complete);
      ended('a', 2, 2);
    });

    it('warns of a result whose end it cannot see', () => {
      time('emitter', () => new EventEmitter(), DONE);
      const frozen = time('frozen', () => Object.freeze(rx.of(1)), DONE);
      expect(frozen.subscribe().closed).to.equal(true);
      ended('frozen', 0);
      expect(snapshot().warnings.map((it) => it.split(',')[0])).to.eql([
        '"emitter" returned an event emitter that is no stream',
        '"frozen" returned a frozen object',
      ]);
    });

    it('keeps the option to the call that gave it', () => {
      const watch = StopWatch.get('a');
      const stream = watch.time(() => new PassThrough(), DONE);
      time('a', () => new PassThrough());
      advance(4);
      stream.destroy();
      ended('a', 4, 2);
    });

    describe("until: 'callback'", () => {
      it('lasts until the first call of the last argument, which looks the same', async () => {
        let seen;
        const lookUp = timed(
          (key, done) => {
            seen = [done.name, done.length];
            sleep(20).then(() => [done.call('self', null, key), done(null, 'again')]);
            return 'started';
          },
          'lookUp',
          CALLBACK,
        );
        const got = [];
        const returned = lookUp('k', function answer(error, value) {
          got.push([this, value]);
          advance(100);
        });
        await play();
        expect([returned, seen]).to.eql(['started', ['answer', 2]]);
        expect(got).to.eql([
          ['self', 'k'],
          [undefined, 'again'],
        ]);
        ended('lookUp', 20);
      });

      it('ends at a throw, and a late callback ends no other call', () => {
        let late;
        const fails = timed((done) => ((late = done), advance(1), JSON.parse('{')), 'a', CALLBACK);
        expect(thrownBy(() => fails(() => {}))).to.be.instanceOf(SyntaxError);
        time('a', () => (late(), advance(5)));
        ended('a', 6, 2);
      });

      it('follows a promise where there is no callback, and else warns', async () => {
        await play(timed(() => sleep(8), 'dual', CALLBACK)());
        ended('dual', 8);
        expect(snapshot().warnings).to.eql([]);
        timed(() => 1, 'none', CALLBACK)(3);
        expect(snapshot().warnings[0]).to.match(
          /^"none" .* last argument was no function.* Pass the callback last/,
        );
      });

      it('gives the function of time() a callback, also while switched off', async () => {
        await play(
          time(
            'a',
            (done) =>
              sleep(3)
                .then(done)
                .then(() => sleep(50)),
            CALLBACK,
          ),
        );
        configure({ enabled: false });
        expect(time('a', (done) => typeof done, CALLBACK)).to.equal('function');
        ended('a', 3);
      });
    });

    it('leaves every unhandled error unhandled, once', () => {
      const seen = inProcess(
        async ({ time }) => {
          const errors = [];
          const note = (error) => errors.push(error.message);
          process.on('uncaughtException', note).on('unhandledRejection', note);
          const done = (make) => time('a', make, { until: 'done' });
          const { Readable } = require('node:stream');
          const [rx, Zen, Bluebird] = ['rxjs', 'zen-observable', 'bluebird'].map(require);
          done(() => new Readable()).destroy(new Error('stream'));
          done(() => rx.throwError(() => new Error('rxjs'))).subscribe(() => {});
          done(() => new Zen((to) => to.error(new Error('zen')))).subscribe({});
          done(() => Bluebird.reject(new Error('bluebird')));
          done(() => Bluebird.reject(new Error('handled'))).catch(() => {});
          done(() => Promise.reject(new Error('promise')));
          done(() => ({
            then: (...to) => Promise.reject(new Error('thenable')).then(...to),
          })).then();
          done(async function* () {
            yield Promise.reject(new Error('generator'));
          }).next();
          for (let left = 500; errors.length < 7 && left > 0; left--) {
            await new Promise((resolve) => setTimeout(resolve, 10));
          }
          await new Promise((resolve) => setTimeout(resolve, 50));
          return errors.sort();
        },
        { env: { TICKWATCH_NESTED: String(nested) } },
      );
      expect(seen).to.eql([
        'bluebird',
        'generator',
        'promise',
        'rxjs',
        'stream',
        'thenable',
        'zen',
      ]);
    });

    it('gives no sample, and a warning, for a result or a callback that is dropped', () => {
      const { timers, warnings } = inProcess(
        async ({ time, timed, snapshot, Profile }) => {
          new Profile('profile').run(
            () =>
              void time('result', () => require('rxjs').NEVER.pipe((it) => it.lift()), {
                until: 'done',
              }),
          );
          timed(() => {}, 'callback', { until: 'callback' })(() => {});
          for (let left = 200; snapshot().warnings.length < 2 && left > 0; left--) {
            await new Promise((resolve) => setTimeout(resolve, 5));
            globalThis.gc();
          }
          return snapshot();
        },
        { env: { TICKWATCH_NESTED: String(nested) } },
      );
      const unfinished = timers.filter((it) => it.name !== 'profile');
      expect(unfinished.map((it) => [it.count, it.open])).to.eql([
        [0, 0],
        [0, 0],
      ]);
      expect(warnings.filter((it) => it.includes('dropped before it finished'))).to.have.length(2);
    });
  });
}
