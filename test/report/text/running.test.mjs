import { expect } from 'chai';
import {
  flatSection,
  runningSnapshot,
  section,
  serverRun,
} from '../../support/running-snapshots.mjs';
import { ms, node, snapshotOf, timer } from '../../support/snapshots.mjs';
import {
  buildRun,
  cellsOf,
  expectText,
  flatRun,
  millis,
  nested,
  ranksOf,
  report,
  titlesOf,
} from './examples.mjs';

const RUNNING = ['ran', 'self ran', 'waited', 'longest block'];

describe('running time in text reports', () => {
  it('has who ran, waited, blocked and failed in the default tree', () => {
    expectText(
      report(serverRun()),
      `
1.00 s wall, 80% timed
ran 290 ms in sections and 110 ms outside them, idle 600 ms

name       calls  failed     time     %      ran  self ran   waited  longest block     mean
request        1           750 ms  75.0   250 ms   30.0 ms   500 ms        90.0 ms   750 ms
├─ db          1       1   500 ms  50.0  20.0 ms   20.0 ms   480 ms        5.00 ms   500 ms
└─ render      1           200 ms  20.0   200 ms    200 ms     0 ns        82.0 ms   200 ms
log            1          50.0 ms   5.0  40.0 ms   40.0 ms  10.0 ms        10.0 ms  50.0 ms
(untimed)                  200 ms  20.0

render blocked the event loop for up to 82 ms (in request)
db spent 96% of its time waiting (in request)
`,
    );
  });

  it('has the same columns in the table and the stages', () => {
    const figures = [
      '1',
      '1',
      '500 ms',
      '50.0',
      '20.0 ms',
      '20.0 ms',
      '480 ms',
      '5.00 ms',
      '500 ms',
    ];
    expect(cellsOf(report(serverRun(), { format: 'table' }))[1]).to.eql(['db', ...figures]);
    const inStage = ['db', ...figures.toSpliced(4, 0, '66.7')];
    expect(cellsOf(report(serverRun(), { format: 'stages' }))[1]).to.eql(inStage);
  });

  it('has a failed column only where a row in sight has failures, with or without running time', () => {
    const run = (failed) => snapshotOf({ timers: [timer('a', Array(1234).fill(ms), { failed })] });
    expect(titlesOf(report(run(0)))).to.eql(['name', 'calls', 'time', '%', 'mean', 'max']);
    expect(titlesOf(report(run(1200))).slice(0, 3)).to.eql(['name', 'calls', 'failed']);
    expect(cellsOf(report(run(1200)))[0].slice(0, 3)).to.eql(['a', '1,234', '1,200']);
    expect(titlesOf(report(serverRun(), { match: 'log' }))).not.to.include('failed');
  });

  it('keeps self and max while a row that was used lacks running time', () => {
    const titles = (other) => titlesOf(report(nested([section('a', 5), other]))).slice(4);
    expect(titles(node('b', millis(5)))).to.eql(['self', ...RUNNING, 'mean', 'max']);
    expect(titles(node('b', []))).to.eql([...RUNNING, 'mean']);
  });

  it('counts no delta as a wait, also among hidden rows', () => {
    const gpu = section('gpu', 100, { ran: 0, deltas: 1 });
    const run = runningSnapshot({
      tree: [section('big', 500, { ran: 499 }), gpu, section('small', 10)],
      coveredNs: 510 * ms,
    });
    const cells = (options) => cellsOf(report(run, { columns: 'ran,waited', ...options }));
    expect(cells()[1]).to.eql(['gpu', '0 ns']);
    expect(cells({ top: 1 })).to.eql([
      ['big', '499 ms', '1.00 ms'],
      ['(2 more)', '10.0 ms'],
    ]);
  });

  describe('the row for hidden rows', () => {
    const columns = ['failed', ...RUNNING];
    const last = (run, options) => cellsOf(report(run, { columns, ...options })).at(-1);

    const big = section('big', 500);
    const a = section('a', 40, { ran: 10, block: 7, failed: 1 });
    const b = section('b', 30, { ran: 20, block: 3, failed: 1 });

    it('has the running time and the wait of whole subtrees', () => {
      const run = runningSnapshot({ tree: [big, a, b] });
      expect(last(run, { top: 1 })).to.eql(['(2 more)', '2', '30.0 ms', '40.0 ms', '7.00 ms']);
    });

    it('has only the own running time of flat rows, which may lie inside one another', () => {
      const options = { top: 1, format: 'table' };
      expect(last(serverRun(), options)).to.eql(['(3 more)', '1', '260 ms', '82.0 ms']);
    });

    it('has no figure that one of the rows lacks', () => {
      const run = runningSnapshot({ tree: [big, a, node('old', millis(30))] });
      expect(last(run, { top: 1 })).to.eql(['(2 more)']);
    });

    it('has no wait where its time is only a bound', () => {
      const run = runningSnapshot({ tree: [big, a, b], coveredNs: 520 * ms });
      expect(cellsOf(report(run, { top: 1, columns: 'time,ran,waited' }))[1]).to.eql([
        '(2 more)',
        '≤70.0 ms',
        '30.0 ms',
      ]);
    });

    it('has a time that covers a child which ran on after its parent', () => {
      const late = section('late', 60);
      const parent = section('parent', 200, { selfRan: 0 }, [section('first', 200), late]);
      const run = runningSnapshot({ tree: [parent], coveredNs: 260 * ms });
      const options = { format: 'table', threshold: 100, columns: 'time,self ran' };
      expect(cellsOf(report(run, options))[0]).to.eql(['(3 more)', '≤260 ms', '260 ms']);
    });
  });

  describe('a recursive name in a stage', () => {
    /** `walk` calls itself, and has 5 ms in another stage unless `alone`. */
    function rowOf(outer, whole, alone) {
      const tree = [section('stage', 100, { selfRan: 0 }, [outer])];
      if (!alone) tree.push(section('walk', 5));
      const timers = [timer('walk', millis(1, 1, ...(alone ? [] : [5])), whole)];
      const text = report(snapshotOf({ tree, timers }), {
        format: 'stages',
        columns: 'time,ran,self ran',
      });
      return cellsOf(text)[1].slice(1);
    }
    const whole = { busyNs: 100 * ms, runNs: 100 * ms };
    const outlived = section('walk', 10, { selfRan: 10 }, [section('walk', 30)]);

    it('counts its running time once', () => {
      const outer = section('walk', 30, {}, [section('walk', 10)]);
      expect(rowOf(outer, whole)).to.eql(['30.0 ms', '30.0 ms', '30.0 ms']);
    });

    it('has a bound and no running time where the inner call outlived the outer', () => {
      expect(rowOf(outlived, whole)).to.eql(['≤40.0 ms', '40.0 ms']);
      const unmeasured = node('walk', millis(10), [node('walk', millis(30))]);
      expect(rowOf(unmeasured, { busyNs: 100 * ms })).to.eql(['≤40.0 ms']);
    });

    it('has that bound also where only the running time shows it', () => {
      const inner = [section('other', 30), section('walk', 25)];
      const outer = section('walk', 40, { selfRan: 10 }, inner);
      Object.assign(outer, { runNs: 20 * ms, selfNs: 10 * ms });
      expect(rowOf(outer, whole)).to.eql(['≤65.0 ms', '35.0 ms']);
    });

    it("has the whole run's figures where the stage has all its calls", () => {
      const all = { busyNs: 40 * ms, runNs: 40 * ms };
      expect(rowOf(outlived, all, true)).to.eql(['40.0 ms', '40.0 ms', '40.0 ms']);
    });
  });

  describe('CPU time', () => {
    const used = { cpuUserNs: 30 * ms, cpuSystemNs: 10 * ms };
    const text = (...timers) => report(snapshotOf({ timers }), { columns: 'cpu,sys' });

    it('is marked where it is shared, with one note', () => {
      expectText(
        text(
          timer('sleep', millis(90), { ...used, cpuShared: true }),
          timer('spin', millis(50), used),
        ),
        `
140 ms wall, 100% timed

name        cpu       sys
sleep  ~40.0 ms  ~10.0 ms
spin    40.0 ms   10.0 ms

~: cpu is shared with sections that ran during its waits. The running setting tells them apart.
`,
      );
      expect(text(timer('spin', millis(50), used))).not.to.include('~');
    });

    it('is at most the time', () => {
      expect(cellsOf(text(timer('a', millis(39), used)))).to.eql([['a', '39.0 ms', '10.0 ms']]);
    });
  });

  describe("the heading's second line", () => {
    const second = (run, options) => report(run, options).split('\n')[1];
    const other = () => runningSnapshot({ timers: [flatSection('a', 10)], wall: 500, idle: 400 });

    it('sums the ranks, or is of the one asked for', () => {
      const run = ranksOf(serverRun(), other());
      expect(second(run)).to.equal('ran 300 ms in sections and 200 ms outside them, idle 1.00 s');
      expect(second(run, { rank: 1 })).to.equal(
        'ran 10.0 ms in sections and 90.0 ms outside them, idle 400 ms',
      );
    });

    it('is of the whole run in every text format, whatever rows are shown', () => {
      for (const format of ['tree', 'table', 'stages', 'ranks', 'intervals', 'overhead']) {
        expect(
          second(serverRun(), { format, match: 'log', unit: 'us', ascii: true }),
          format,
        ).to.equal('ran 290,000 us in sections and 110,000 us outside them, idle 600,000 us');
      }
    });

    it('is absent unless every rank has running time', () => {
      expect(second(buildRun())).to.equal('');
      expect(second(ranksOf(serverRun(), flatRun()))).to.equal('');
    });
  });
});
