// The figures of functions, on the manual clock.
import { expect } from 'chai';
import { ON_MANUAL_CLOCK, pathsOf, rowOf, runAuto } from '../support/auto.mjs';

const snapshotOf = (source, env) =>
  runAuto({ 'app.js': `${ON_MANUAL_CLOCK}\n${source}` }, { env }).snapshot;
const timesOf = (source, env) =>
  pathsOf(snapshotOf(source, env).tree, ['count', 'totalNs', 'runNs', 'selfRunNs'], '');
/** A promise that is fulfilled after 1,000 ns of untimed code. */
const WAIT = `const wait = new Function('spend', \`const queue = [];
  setInterval(() => { if (queue.length) { spend(1000); queue.shift()(); } }, 1).unref();
  return () => new Promise((done) => { queue.push(done); setTimeout(() => {}, 50); })\`)(spend);`;

describe('the figures of functions', () => {
  it('has calls, times and percentiles for each path', () => {
    const { tree, timers, warnings } = snapshotOf(`
      function leaf(ns) { spend(ns); }
      function branch() { spend(5); leaf(10); leaf(30); }
      branch(); leaf(100);`);
    expect(pathsOf(tree, ['count', 'totalNs', 'selfNs', 'maxNs'])).to.eql([
      'branch 1 45 5 45',
      'branch > leaf 2 40 40 30',
      'leaf 1 100 100 100',
    ]);
    expect(timers.map((row) => [row.auto, row.partial, row.p99Ns])).to.eql([
      [true, undefined, 45],
      [true, undefined, 100],
    ]);
    expect(warnings).to.eql([]);
  });

  it('gives the code after an unawaited call to the caller, and a wait to no one', () => {
    expect(
      timesOf(`${WAIT}
        function work(ns) { spend(ns); }
        async function job() { work(1); await wait(); work(2); }
        async function main() { const running = job(); work(10); await running; work(20); }
        main();`),
    ).to.eql([
      'main 1 1033 33 0',
      'main > job 1 1013 3 0',
      'main > job > work 2 3 3 3',
      'main > work 2 30 30 30',
    ]);
  });

  it('goes on in the function after a rejection that it catches', () => {
    expect(
      timesOf(`
        function work(ns) { spend(ns); }
        async function job() {
          try { await Promise.reject(1); } catch { work(1); }
          try { try { await Promise.reject(1); } finally { work(2); } } catch {}
        }
        job(); work(10);`),
    ).to.eql(['job 1 13 3 0', 'job > work 2 3 3 3', 'work 1 10 10 10']);
  });

  it('lasts until a returned promise or thenable settles', () => {
    const snapshot = snapshotOf(`${WAIT}
      const thenable = new Function('wait', 'return { then: (done) => wait().then(done) }')(wait);
      function plain() { return wait(); }
      async function handsOn() { return wait(); }
      async function withThenable() { return thenable; }
      function settled() { spend(7); return Promise.resolve(); }
      (async () => { await plain(); await handsOn(); await withThenable(); settled(); spend(9); })();`);
    const totals = ['plain', 'handsOn', 'withThenable', 'settled'].map(
      (name) => rowOf(snapshot, name).totalNs,
    );
    expect(totals).to.eql([1000, 1000, 1000, 7]);
  });

  it('counts throws and rejections as failures, and nothing else', () => {
    const { timers } = snapshotOf(`
      function throws() { throw 1; }
      function throwsLate() { try { return 1; } finally { throws(); } }
      function recovers() { try { throws(); } finally { return; } }
      async function rejects() { await Promise.reject(1); }
      function handsOn() { return Promise.reject(1); }
      function* left() { try { yield 1; } finally { spend(1); } }
      function* leftBare() { yield 1; }
      function* breaks() { yield 1; throw 1; }
      try { throwsLate(); } catch {}
      recovers();
      Promise.allSettled([rejects(), handsOn()]);
      for (const _ of left()) break;
      for (const _ of leftBare()) break;
      try { [...breaks()]; } catch {}`);
    expect(
      pathsOf(
        timers.map((row) => ({ ...row, children: [] })),
        ['count', 'failed'],
      ),
    ).to.eql([
      'throwsLate 1 1',
      'throws 2 2',
      'recovers 1 0',
      'rejects 1 1',
      'handsOn 1 1',
      'left 1 0',
      'leftBare 1 0',
      'breaks 1 1',
    ]);
  });

  it("leaves the consumer's time out of a generator, also through yield*", () => {
    expect(
      timesOf(`
        function* inner() { spend(1); yield; spend(2); yield; spend(4); }
        function* outer() { spend(10); yield* inner(); spend(20); }
        function main() { for (const _ of outer()) spend(100); }
        main();`),
    ).to.eql(['main 1 237 237 200', 'main > outer 1 37 37 30', 'main > outer > inner 1 7 7 7']);
  });

  it('does the same for async generators and for await', () => {
    expect(
      timesOf(`${WAIT}
        async function* inner() { await wait(); spend(1); yield; await wait(); spend(2); yield; }
        async function* outer() { spend(10); yield* inner(); spend(20); }
        async function main() { for await (const _ of outer()) spend(100); spend(400); }
        main(); spend(5);`),
    ).to.eql([
      'main 1 2638 633 600',
      'main > outer 1 2038 33 30',
      'main > outer > inner 1 2008 3 3',
    ]);
  });

  it('counts a generator that has not ended at exit', () => {
    const source =
      'function* ids() { for (;;) yield spend(3); } const it = ids(); it.next(); it.next();';
    expect(timesOf(`${source} globalThis.kept = it;`)).to.eql(['ids 1 6 6 6']);
  });

  it('folds recursion, also through other functions, and says who recursed', () => {
    const { tree } = snapshotOf(`
      function even(n) { spend(1); if (n > 0) odd(n - 1); else end(3); }
      function odd(n) { spend(10); even(n - 1); }
      function end(n) { spend(100); if (n > 1) end(n - 1); }
      even(400);`);
    expect(pathsOf(tree, ['count', 'busyNs', 'selfRunNs', 'concurrent'])).to.eql([
      'even 201 2501 201 false',
      'even > odd 200 2500 2000 false',
      'even > end 3 300 300 false',
    ]);
    expect(tree[0].recursiveCalls).to.eql([{ caller: 'odd (app.js:4)', count: 200 }]);
    expect(tree[0].children[1].recursiveCalls).to.eql([{ caller: 'end (app.js:5)', count: 2 }]);
  });

  it('keeps the tree across await with no hooks', () => {
    const source = `function work() {} async function job() { await null; work(); } job(); work();`;
    const { tree } = snapshotOf(source, { TICKWATCH_FOLLOW_AWAIT: '0' });
    expect(pathsOf(tree)).to.eql(['job 1', 'job > work 1', 'work 1']);
  });

  it('goes on after a stack overflow, with no call left open', () => {
    const snapshot = snapshotOf(`
      function deep() { deep(); }
      function after() { spend(5); }
      function main() { for (let i = 0; i < 3; i++) try { deep(); } catch {} }
      main(); after();`);
    expect(snapshot.timers.map((row) => row.open)).to.eql([0, 0, 0]);
    expect(pathsOf(snapshot.tree, [])).to.eql(['main', 'main > deep', 'after']);
  });
});

describe('sections among functions', () => {
  it('are in the same tree, and keep their operations', () => {
    const { tree, warnings } = snapshotOf(`
      function count() { tw.addOperations(5); }
      function parse() { spend(3); count(); }
      function main() { tw.time('load', parse); }
      main();`);
    expect(pathsOf(tree, ['auto', 'operations'])).to.eql([
      'main true ',
      'main > load  5',
      'main > load > parse true ',
      'main > load > parse > count true ',
    ]);
    expect(warnings).to.eql([]);
  });

  it('can begin in one function and end in another', () => {
    const snapshot = snapshotOf(`
      function open() { tw.begin('phase'); tw.begin('step'); }
      function work() { spend(7); }
      function close() { tw.endAll(); }
      open(); work(); close(); spend(100);`);
    expect(pathsOf(snapshot.tree, ['count', 'totalNs'])).to.include.members([
      'open > phase 1 7',
      'open > phase > step > work 1 7',
    ]);
  });

  it('are all that serverTiming sends', () => {
    const { stdout, snapshot } = runAuto({
      'app.js': `${ON_MANUAL_CLOCK}
        const http = require('node:http'), timing = tw.serverTiming();
        function secret() { spend(2e6); }
        const server = http.createServer((req, res) => timing(req, res, () => res.end(tw.time('db', secret))));
        server.listen(0, '127.0.0.1', () =>
          http.get({ host: '127.0.0.1', port: server.address().port, agent: false }, (res) => {
            console.log(res.resume().headers['server-timing']);
            server.close();
          }));`,
    });
    expect(stdout.match(/\w+(?=;dur)/g).sort()).to.eql(['db', 'request']);
    expect(rowOf(snapshot, 'secret').count).to.equal(1);
  });
});
