import { expect } from 'chai';
import { StopWatch, addOperations, begin, configure, end, report, snapshot } from 'tickwatch';
import { time } from 'tickwatch';
import { advance, inProcess, lap, MS, node, onManualClock, paths } from '../support/recording.mjs';
import { play, row, sink, sleep, thrownBy, rows } from '../support/recording.mjs';

const names = () => rows().map((it) => it.name);
const touch = (name, options) => time(name, () => advance(1), options);

describe('settings', () => {
  onManualClock();

  it('changes some and returns all, or none if one is bad', () => {
    const before = configure();
    expect(configure({ maxDepth: 3 })).to.eql({ ...before, maxDepth: 3 });
    expect(thrownBy(() => configure({ nested: true, clock: 'sundial' })).message).to.equal(
      'clock must be "auto", "tsc" or "monotonic"; got "sundial"',
    );
    expect(configure().nested).to.equal(false);
  });

  it('records up to a level', () => {
    configure({ level: 1 });
    for (const level of [0, 1, 2]) touch(`level ${level}`, { level });
    expect(names()).to.eql(['level 0', 'level 1']);
    configure({ level: 2 });
    touch('level 2');
    expect(names()).to.include('level 2');
  });

  it('records the names that match, under their nearest recorded ancestor', () => {
    configure({ nested: true, only: ['db.*', 'main', '-db.ping'] });
    time('main', () => time('handler', () => ['db.get', 'db.ping', 'dbXget'].map((n) => touch(n))));
    expect(paths()).to.eql({ main: 1, 'main/db.get': 1 });
  });

  it('gives new stopwatches percentiles', () => {
    touch('old');
    configure({ percentiles: true });
    touch('new');
    touch('opted out', { percentiles: false });
    expect(rows().map((it) => it.p50Ns)).to.eql([undefined, 1, undefined]);
  });

  it('puts names past maxNames in one row, with one warning, until a clear', () => {
    const warnings = inProcess(({ StopWatch, configure, snapshot, time }) => {
      configure({ maxNames: 2 });
      const round = (list) => {
        for (const name of list) time(name, () => 1);
        const { timers, warnings } = snapshot();
        StopWatch.clearAll();
        return [
          timers.map((it) => it.name + it.count),
          warnings.map((text) => text.split(', or ')[1]),
        ];
      };
      return [round('abcda'), round('xy')];
    });
    expect(warnings).to.eql([
      [['a2', 'b1', '(other)2'], ['raise maxNames (TICKWATCH_MAX_NAMES)']],
      [['x1', 'y1'], []],
    ]);
  });

  it('logs each begin and end as it happens', () => {
    const log = sink();
    configure({ nested: true, logCalls: log });
    const events = () => log.text.replace(/^\S+ \S+ /gm, '');
    time('outer', () => {
      expect(events()).to.equal('begin outer\n');
      lap(new StopWatch('in\nner'), 2 * MS);
    });
    expect(events()).to.equal(
      'begin outer\n  begin in\\nner\n  end in\\nner 2.00 ms\nend outer 2.00 ms\n',
    );
  });

  it('switches a failing call log off with a warning, and goes on', () => {
    const outcome = inProcess(async ({ configure, time }) => {
      configure({ logCalls: '/no/such/folder/log' });
      const result = time('a', () => 5);
      const [warning] = await require('node:events').once(process, 'warning');
      return [result, warning.code, configure().logCalls];
    });
    expect(outcome).to.eql([5, 'TICKWATCH_LOG_FAILED', null]);
  });

  it('keeps the latest calls for the trace', () => {
    configure({ timeline: 2 });
    for (const ns of [1000, 2000, 3000]) time(`t${ns}`, () => advance(ns));
    const [first, second] = snapshot().ranks[0].timeline;
    expect([first.name, first.durationNs, second.name]).to.eql(['t2000', 2000, 't3000']);
    expect(second.startNs - first.startNs).to.equal(2000);
    expect(report({ format: 'trace' }))
      .to.include('t3000')
      .and.not.include('t1000');
  });
});

describe('settings from the environment', () => {
  const read = (env) =>
    inProcess(
      async ({ configure }) => {
        const warnings = [];
        process.on('warning', (it) => warnings.push(`${it.code} ${it.message}`));
        await new Promise((resolve) => setImmediate(resolve));
        return { ...configure(), warnings };
      },
      { env },
    );

  it('takes the spellings that people type', () => {
    const settings = read({
      TICKWATCH_ENABLED: 'Off',
      TICKWATCH_NESTED: ' 1 ',
      TICKWATCH_FOLLOW_AWAIT: 'no',
      TICKWATCH_MAX_DEPTH: '8',
      TICKWATCH_LEVEL: '-1',
      TICKWATCH_ONLY: ' db.* , -db.ping ,',
      TICKWATCH_PERCENTILES: 'TRUE',
      TICKWATCH_CPU: 'On',
      TICKWATCH_CLOCK: 'Monotonic',
      TICKWATCH_FENCED: '0',
      TICKWATCH_ON_MISUSE: 'WARN',
      TICKWATCH_MAX_NAMES: '20,000',
      TICKWATCH_LOG_CALLS: 'STDERR',
      TICKWATCH_TIMELINE: '1e3',
    });
    expect(settings).to.deep.include({
      ...{ enabled: false, nested: true, followAwait: false, maxDepth: 8, level: -1 },
      ...{ only: ['db.*', '-db.ping'], percentiles: true, cpu: true, clock: 'monotonic' },
      ...{ fenced: false, onMisuse: 'warn', maxNames: 20000, logCalls: 'stderr', timeline: 1000 },
      warnings: [],
    });
  });

  it('warns of a bad value once, and ignores it', () => {
    expect(read({ TICKWATCH_MAX_DEPTH: 'deep', TICKWATCH_NESTED: '' })).to.deep.include({
      maxDepth: 64,
      warnings: [
        'TICKWATCH_BAD_SETTING TICKWATCH_MAX_DEPTH must be a whole number; got "deep". It is ignored.',
      ],
    });
  });

  it("starts a worker with its creator's settings", async () => {
    const inWorker = inProcess(async ({ configure }) => {
      configure({ nested: true, only: 'a*', onMisuse: () => {} });
      const source = `worker_threads = require('node:worker_threads');
        worker_threads.parentPort.postMessage(require('tickwatch').configure())`;
      const worker = new (require('node:worker_threads').Worker)(source, { eval: true });
      return (await require('node:events').once(worker, 'message'))[0];
    });
    expect(inWorker).to.deep.include({ nested: true, only: ['a*'], onMisuse: 'warn' });
  });
});

describe('operations and intervals', () => {
  onManualClock();

  it('counts operations on the innermost open section, and reports the rate', () => {
    time('outer', () => {
      time('inner', () => (advance(MS), addOperations(500)));
      begin('by hand');
      addOperations(3);
      end();
      addOperations(7);
    });
    StopWatch.get('inner').addOperations(500);
    expect(['outer', 'inner', 'by hand'].map((it) => row(it).operations)).to.eql([7, 1000, 3]);
    expect(report()).to.match(/^inner.*1\.00 ?M/m);
  });

  it("counts them on each task's own section after an await", async () => {
    configure({ nested: true });
    const task = (name, n) => time(name, () => sleep(n).then(() => addOperations(n)));
    await play(Promise.all([task('a', 1), task('b', 2)]));
    expect([node('a').operations, row('b').operations]).to.eql([1, 2]);
    expect(snapshot().warnings).to.eql([]);
  });

  it('warns when it cannot tell whose they are', async () => {
    addOperations(1);
    const task = (name, n) => time(name, () => sleep(n).then(() => addOperations(n)));
    await play(Promise.all([task('a', 1), task('b', 2)]));
    expect(snapshot().warnings).to.have.length(2);
  });

  it("does not count a filtered section's operations on its parent", () => {
    configure({ only: '-hidden' });
    time('outer', () => time('hidden', () => addOperations(5)));
    expect(row('outer').operations).to.equal(undefined);
  });

  it('counts start-to-start intervals against ±2%, ends included', () => {
    const frame = new StopWatch('frame', { expectedIntervalNs: 10_000 });
    for (const gap of [9799, 9800, 10_000, 10_200, 10_201, 20_000, 100]) {
      lap(frame, 100);
      advance(gap - 100);
    }
    const counts = { count: 6, within: 3, shorter: 1, longer: 2 };
    expect(row('frame').interval).to.include({ ...counts, minNs: 9799, maxNs: 20_000 });
  });

  it('keeps every interval of namesakes that expect different ones, and warns', () => {
    const pace = (expectedIntervalNs, gaps) => {
      const sw = new StopWatch('frame', { expectedIntervalNs });
      for (const gap of gaps) lap(sw, gap);
      sw.release();
    };
    pace(50, [1]);
    pace(100, [100, 300, 1]);
    expect(row('frame').interval).to.include({ expectedNs: 100, count: 2 });
    pace(200, [200, 100, 1]);
    const counts = { count: 4, within: 2, shorter: 1, longer: 1 };
    expect(row('frame').interval).to.include({ ...counts, expectedNs: 0, maxNs: 300 });
    expect(snapshot().warnings.join()).to.include('The expected interval differs');
  });
});
