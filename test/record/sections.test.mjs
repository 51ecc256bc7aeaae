import { expect } from 'chai';
import { StopWatch, begin, configure, end, endAll, report, scope, snapshot } from 'tickwatch';
import { time, timed } from 'tickwatch';
import { advance, lap, MS, node, onManualClock, paths, play } from '../support/recording.mjs';
import { row, sleep, thrownBy } from '../support/recording.mjs';

const times = (it) => [it.count, it.totalNs, it.busyNs, it.selfNs];

const openers = {
  time: (name, ns) => time(name, () => sleep(ns)),
  async scope(name, ns) {
    const step = scope(name);
    await sleep(ns);
    step.end();
  },
  async begin(name, ns) {
    begin(name);
    await sleep(ns);
    end(name);
  },
  async start(name, ns) {
    const sw = new StopWatch(name).start();
    await sleep(ns);
    sw.stop();
  },
};

describe('sections across await', () => {
  onManualClock({ nested: true });

  for (const [way, open] of Object.entries(openers)) {
    it(`gives ten concurrent tasks one child each, by ${way}`, async () => {
      const task = (_, at) =>
        time('task', async () => {
          await sleep(at + 1);
          await open('child', 100 - 7 * at);
        });
      await play(Promise.all(Array.from({ length: 10 }, task)));
      expect(paths(times)).to.eql({ task: [10, 740, 101, 55], 'task/child': [10, 685, 100, 685] });
      expect(node('task/child')).to.include({ minNs: 37, maxNs: 100, concurrent: true });
      expect(snapshot().warnings).to.eql([]);
    });
  }

  for (const nested of [true, false]) {
    it(`counts overlapping calls once in busy time, ${nested ? 'nested' : 'flat'}`, async () => {
      configure({ nested });
      await play(Promise.all([10, 20, 30].map((ms) => openers.time('fetch', ms * MS))));
      expect(row('fetch')).to.include({ count: 3, totalNs: 60 * MS, busyNs: 30 * MS });
      expect(snapshot().warnings).to.eql([]);
      expect(report()).to.include('fetch ×2.0');
    });
  }

  it('gives no self time to a parent that only awaits parallel children', async () => {
    const children = () => Promise.all(['a', 'b'].map((name) => openers.time(name, 100 * MS)));
    await play(time('parent', children));
    expect(times(node('parent'))).to.eql([1, 100 * MS, 100 * MS, 0]);
    expect(row('parent').selfNs).to.equal(0);
  });

  it('hangs a section whose parent has ended under the nearest open ancestor', async () => {
    const later = (name, ns) => void sleep(ns).then(() => time(name, () => advance(1)));
    const outer = time('outer', async () => {
      time('short', () => (later('soon', 5), later('late', 50)));
      await sleep(20);
    });
    await play(outer);
    expect(paths()).to.eql({ outer: 1, 'outer/short': 1, 'outer/soon': 1, late: 1 });
  });

  it('keeps what a finished call has left behind out of later calls of its name', async () => {
    const later = () => void sleep(5).then(() => time('late', () => advance(1)));
    time('job', later);
    time('job', () => time('inner', later));
    await play(Promise.all([1, 2].map(() => openers.time('job', 50))));
    expect(paths()).to.eql({ job: 4, 'job/inner': 1, late: 2 });
  });

  it('closes a section at a rejection, which reaches the caller as the same object', async () => {
    const error = new Error('no');
    const failing = time('failing', () => sleep(5).then(() => Promise.reject(error)));
    expect(await play(failing).catch((caught) => caught)).to.equal(error);
    time('next', () => advance(1));
    expect(paths((it) => it.totalNs)).to.eql({ failing: 5, next: 1 });
  });

  it('warns once when sections opened by hand overlap, and keeps their figures', async () => {
    const { scope: open } = openers;
    await play(Promise.all([open('a', 10), open('b', 20), open('c', 30)]));
    expect(['a', 'b', 'c'].map((name) => row(name).totalNs)).to.eql([10, 20, 30]);
    expect(snapshot().warnings).to.have.length(1);
    expect(snapshot().warnings[0]).to.include('wrap each concurrent task in time()');
  });

  it('keeps only the synchronous tree when followAwait is off', async () => {
    configure({ followAwait: false });
    const task = time('task', async () => {
      time('before', () => advance(1));
      await sleep(1);
      time('after', () => advance(1));
    });
    await play(task);
    expect(paths()).to.eql({ task: 1, 'task/before': 1, after: 1 });
  });

  it("ends only the running task's sections at endAll()", async () => {
    const task = (name, ns) =>
      time('task', async () => {
        begin(name);
        begin('inner');
        await sleep(ns);
        endAll();
      });
    await play(Promise.all([task('a', 5), task('b', 9)]));
    expect(paths((it) => it.totalNs)).to.include({ 'task/a/inner': 5, 'task/b/inner': 9 });
  });

  it('records a section by the settings at its start', async () => {
    const recorded = openers.time('on', 5);
    configure({ enabled: false });
    const skipped = openers.time('off', 9);
    await play(recorded.then(() => void configure({ enabled: true })));
    await skipped;
    expect(paths((it) => it.totalNs)).to.eql({ on: 5 });
  });
});

describe('the call tree', () => {
  onManualClock({ nested: true });

  it('keeps direct recursion on one node', () => {
    const descend = timed((left) => (left === 1 ? advance(10 * MS) : descend(left - 1)), 'f');
    descend(5);
    expect(paths(times)).to.eql({ f: [5, 50 * MS, 10 * MS, 10 * MS] });
    expect(node('f').concurrent).to.equal(false);
    expect(report()).to.match(/^f ×5\.0 +5 +10\.0 ms +100/m);
  });

  it('gives no share above 100% under mutual recursion', () => {
    const descend = (left) =>
      time(left % 2 ? 'odd' : 'even', () => (left === 1 ? advance(10 * MS) : descend(left - 1)));
    descend(5);
    expect(times(row('odd'))).to.eql([3, 30 * MS, 10 * MS, 10 * MS]);
    expect(times(row('even'))).to.eql([2, 20 * MS, 10 * MS, 0]);
    expect(Object.values(paths((it) => it.busyNs))).to.eql(Array(5).fill(snapshot().wallNs));
  });

  it('closes a section at a throw, which reaches the caller as the same object', () => {
    const error = new Error('no');
    const fail = () => {
      advance(3);
      throw error;
    };
    time('outer', () => {
      expect(thrownBy(() => time('failing', fail))).to.equal(error);
      time('next', () => advance(1));
    });
    expect(paths((it) => it.totalNs)).to.eql({ outer: 4, 'outer/failing': 3, 'outer/next': 1 });
  });

  it('adds up from inside open sections', () => {
    time('main', () => {
      advance(4);
      time('done', () => advance(6));
      begin('going');
      advance(5);
      expect(paths((it) => [it.count, it.open, it.openNs, it.busyNs, it.selfNs])).to.eql({
        main: [0, 1, 15, 15, 4],
        'main/done': [1, 0, 0, 6, 6],
        'main/going': [0, 1, 5, 5, 5],
      });
      end();
    });
  });

  it('keeps the open path across a clear', () => {
    time('outer', () => {
      time('early', () => advance(50));
      advance(7);
      StopWatch.clearAll();
      time('late', () => advance(2));
      advance(1);
    });
    expect(paths(times)).to.eql({ outer: [1, 60, 3, 1], 'outer/late': [1, 2, 2, 2] });
  });

  it("makes a delta a child that leaves its parent's self time alone", () => {
    time('outer', () => (advance(5), StopWatch.get('gpu').addDelta(100)));
    expect(paths(times)).to.eql({ outer: [1, 5, 5, 5], 'outer/gpu': [1, 100, 100, 100] });
  });

  it('keeps flat figures, and adds no node, below maxDepth', () => {
    configure({ maxDepth: 2 });
    time('a', () => time('b', () => time('c', () => time('d', () => advance(9)))));
    expect(paths()).to.eql({ a: 1, 'a/b': 1 });
    expect(row('d')).to.include({ count: 1, totalNs: 9 });
  });

  it('closes the latest begin of a name, in any order', () => {
    for (const name of ['a', 'b', 'a', 'c']) (begin(name), advance(1));
    expect([end('a'), end('b'), end(), end()]).to.eql([2, 3, 1, 4]);
  });

  it('hands what a synchronous call leaves open to its caller', () => {
    time('setup', () => begin('session'));
    time('work', () => advance(3));
    expect(end('session')).to.equal(3);
    expect(paths()).to.eql({ setup: 1, 'setup/session': 1, 'setup/session/work': 1 });
  });

  it('takes a paused stopwatch off the path', () => {
    const sw = new StopWatch('outer').start();
    time('in', () => advance(1));
    sw.pause();
    time('out', () => advance(10));
    sw.resume();
    advance(2);
    sw.stop();
    expect(paths((it) => it.selfNs)).to.eql({ outer: 2, 'outer/in': 1, out: 10 });
  });

  it('treats a stopwatch that starts where it last ran as it did the first time', () => {
    const sw = new StopWatch('again');
    const inner = () => time('inner', () => advance(1));
    const outer = scope('outer');
    for (const meanwhile of [() => {}, inner, () => (sw.pause(), inner(), sw.resume(), inner())]) {
      lap(sw, 0);
      sw.start();
      meanwhile();
      sw.stop();
    }
    lap(sw, 0);
    sw.start();
    outer.end();
    inner();
    expect(snapshot().warnings[0]).to.include('"outer" ended before');
    sw.stop();
    for (const finish of ['stop', 'destroy']) sw.start()[finish]();
    inner();
    expect(paths()).to.eql({
      ...{ outer: 1, 'outer/again': 8, 'outer/again/inner': 3, 'outer/inner': 1 },
      ...{ again: 1, inner: 1 },
    });
  });

  it('stays valid when a stopwatch in it is destroyed', () => {
    const sw = new StopWatch('doomed');
    sw.time(() => lap(StopWatch.get('child'), 3));
    sw.destroy();
    expect(paths()).to.eql({ doomed: 1, 'doomed/child': 1 });
    expect(row('doomed')).to.equal(undefined);
  });

  it("gives each call a node under tree: 'each'", () => {
    for (const ns of [4, 9]) time('pass', () => advance(ns), { tree: 'each' });
    expect(snapshot().tree.map((it) => [it.name, it.call, it.totalNs])).to.eql([
      ['pass', 1, 4],
      ['pass', 2, 9],
    ]);
  });

  it("records nothing under tree: 'leaf'", async () => {
    const warmUp = async () => {
      lap(new StopWatch('by hand'), 1);
      await openers.time('step', 5);
      await openers.begin('step', 5);
    };
    await play(time('warm-up', warmUp, { tree: 'leaf' }));
    expect(paths(times)).to.eql({ 'warm-up': [1, 11, 11, 11] });
    expect(snapshot().timers.map((it) => it.name)).to.eql(['warm-up']);
  });

  it("stands outside the tree under tree: 'none'", () => {
    const apart = scope('apart', { tree: 'none' });
    time('a', () => time('b', () => advance(2)));
    expect(apart.end()).to.equal(2);
    expect(paths()).to.eql({ a: 1, 'a/b': 1 });
  });
});
