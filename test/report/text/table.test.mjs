import { expect } from 'chai';
import { ms, node, percentilesOf, snapshotOf, timer } from '../../support/snapshots.mjs';
import {
  buildRun,
  cellsOf,
  expectText,
  flatRun,
  millis,
  namesOf,
  report,
  tsc,
} from './examples.mjs';

const EACH_CALL = 'mean,sd,min,p50,p90,p99,max';
const only = (row, fields) => snapshotOf({ timers: [row], ...fields });

describe('the table report', () => {
  it('is the default for flat timing, longest first, and ends with the untimed rest', () => {
    expectText(
      report(flatRun(), { title: 'after load' }),
      `
after load: 1.00 s wall, 60% timed

name       calls     time     %     mean      max
solve          1   450 ms  45.0   450 ms   450 ms
read           4   100 ms  10.0  25.0 ms  40.0 ms
write          2  50.0 ms   5.0  25.0 ms  30.0 ms
(untimed)          400 ms  40.0
`,
    );
  });

  it('has the deviation and the shortest call when asked', () => {
    expect(cellsOf(report(flatRun(), { columns: 'sd,min' }))).to.deep.equal([
      ['solve', '-', '450 ms'],
      ['read', '12.9 ms', '10.0 ms'],
      ['write', '7.07 ms', '20.0 ms'],
    ]);
  });

  it('adds self time under nested timing, and marks calls that overlap', () => {
    expectText(
      report(buildRun(), { format: 'table' }),
      `
1.00 s wall, 90% timed (tsc clock, 10 ns step)

name        calls    time     %     self     mean      max
build           1  800 ms  80.0  50.0 ms   800 ms   800 ms
fetch ×2.0      3  450 ms  45.0   450 ms   300 ms   400 ms
parse           2  300 ms  30.0   200 ms   150 ms   200 ms
load            1  100 ms  10.0   100 ms   100 ms   100 ms
lex             2  100 ms  10.0   100 ms  50.0 ms  60.0 ms
(untimed)          100 ms  10.0

×N: calls overlap or recurse, so their sum is N times the time shown.
`,
    );
  });

  it('has percentiles, CPU time and rates only for the rows that measured them', () => {
    const samples = millis(10, 20, 30, 40);
    const timers = [
      timer('copy', millis(400), { operations: 2e6, cpuUserNs: 300 * ms, cpuSystemNs: 50 * ms }),
      timer('query', samples, percentilesOf(samples)),
      timer('late', millis(5), percentilesOf([])),
    ];
    expectText(
      report(snapshotOf({ timers }), { columns: ['calls,time,%', EACH_CALL, 'cpu,sys,ops,ops/s'] }),
      `
505 ms wall, 100% timed

name       calls     time     %     mean     ± sd      min      p50      p90      p99      max     cpu      sys    ops  ops/s
copy           1   400 ms  79.2   400 ms        -   400 ms                              400 ms  350 ms  50.0 ms  2.00M  5.00M
query          4   100 ms  19.8  25.0 ms  12.9 ms  10.0 ms  20.0 ms  40.0 ms  40.0 ms  40.0 ms
late           1  5.00 ms   1.0  5.00 ms        -  5.00 ms        -        -        -  5.00 ms
(untimed)            0 ns   0.0
`,
    );
  });

  it('counts an open call in the time alone, and has dashes where there is no sample', () => {
    const main = timer('main', [], { open: 1, openNs: 40 * ms, busyNs: 40 * ms });
    expectText(
      report(snapshotOf({ timers: [main, timer('unused', [])] }), {
        columns: 'calls,time,%,mean,sd,min,max',
      }),
      `
40.0 ms wall, 100% timed

name           calls     time      %  mean  ± sd  min  max
main (1 open)      0  40.0 ms  100.0     -     -    -    -
unused             0     0 ns    0.0     -     -    -    -
(untimed)                0 ns    0.0

open: not ended yet, so counted in the time but not in calls or mean.
`,
    );
  });

  it('explains a share above 100% that comes from deltas', () => {
    const gpu = timer('gpu', millis(250), { deltas: 1 });
    expectText(
      report(only(gpu, { wallNs: 100 * ms, coveredNs: 0 })),
      `
100 ms wall, 0% timed

name       calls    time      %    mean     max
gpu            1  250 ms  250.0  250 ms  250 ms
(untimed)         100 ms  100.0

Time from addDelta is not part of the wall time, so shares can add up to over 100%.
`,
    );
  });

  it('speaks of deltas only where the shares do not add up', () => {
    const text = (time, coveredNs) =>
      report(only(timer('gpu', millis(time), { deltas: 1 }), { wallNs: 100 * ms, coveredNs }));
    expect(text(30, 0)).to.include('addDelta');
    expect(text(30, 50 * ms)).not.to.include('addDelta');
    expect(text(0.01, 0)).not.to.include('addDelta');
  });

  it('explains a delta that is longer than its stage', () => {
    const gpu = node('gpu', millis(30), [], { deltas: 1 });
    const tree = [node('draw', millis(10), [gpu], { selfNs: 10 * ms }), node('load', millis(80))];
    const snapshot = snapshotOf({ tree, wallNs: 100 * ms, coveredNs: 90 * ms });
    expect(report(snapshot, { format: 'stages' }))
      .to.include('300.0')
      .and.include('addDelta');
  });

  it('names a clear as a cause of a total above the time', () => {
    const text = report(only(timer('wait', millis(30), { busyNs: 10 * ms }), { clears: 1 }));
    expect(namesOf(text)[0]).to.equal('wait ×3.0');
    expect(text).to.contain('calls overlap, recurse or began before a clear');
  });

  it('has no shares where no time has passed', () => {
    expect(cellsOf(report(only(timer('idle', [0]))))).to.deep.equal([
      ['idle', '1', '0 ns', '0 ns', '0 ns'],
      ['(untimed)', '0 ns'],
    ]);
  });

  it('says when nothing was timed, and still prints the warnings', () => {
    expectText(
      report(snapshotOf({ wallNs: 5 * ms }, ['the clock jumped'])),
      `
5.00 ms wall, 0% timed

Nothing was timed. Wrap work in time('name', fn), or use tickwatch run --auto.

warning: the clock jumped
`,
    );
  });

  it('never rounds the timed share to 0% or 100%', () => {
    const heading = (ns) => report(only(timer('a', [ns]), { wallNs: 1000 })).split('\n')[0];
    expect([1, 999, 1000].map(heading)).to.deep.equal([
      '1.00 µs wall, <1% timed',
      '1.00 µs wall, 99% timed',
      '1.00 µs wall, 100% timed',
    ]);
  });

  describe('flags a row too short to trust', () => {
    const nameOf = (ns, fields, extra) => namesOf(report(only(timer('a', [ns], extra), fields)))[0];

    it('under ten steps of the clock', () => {
      expect([99, 100].map((ns) => nameOf(ns, { clock: tsc }))).to.deep.equal(['a !', 'a']);
    });

    it('under five times the cost of a start and stop', () => {
      const fields = { clock: tsc, callCostNs: 60 };
      expect([299, 300].map((ns) => nameOf(ns, fields))).to.deep.equal(['a !', 'a']);
      expect(report(only(timer('a', [1]), fields))).to.contain('!: calls under 300 ns are too');
    });

    it('under five times the cost of its own kind of call, with one note for all', () => {
      const rows = { pair: [299, 60], 'slow pair': [300, 60], awaited: [999, 200] };
      const timers = Object.entries(rows).map(([name, [ns]]) => timer(name, [ns]));
      const run = snapshotOf({ timers, clock: tsc, callCostNs: 107 });
      run.ranks[0].callCosts = Object.entries(rows).map(([name, [, callCostNs]]) => ({
        name,
        callCostNs,
      }));
      const text = report(run);
      expect(namesOf(text).slice(0, 3)).to.have.members(['pair !', 'slow pair', 'awaited !']);
      expect(text.match(/^!: .*?,/gm)).to.eql(['!: calls under 300 ns to 1.00 µs,']);
    });

    it('but not for deltas, nor on the manual clock', () => {
      expect(nameOf(1, { clock: tsc }, { deltas: 1 })).to.equal('a');
      expect(nameOf(1, { clock: { ...tsc, source: 'manual' }, callCostNs: 60 })).to.equal('a');
    });
  });

  it('marks no overlap that would be written as ×1.00', () => {
    const timers = [201, 202].map((time) => timer(`t${time}`, [time * ms], { busyNs: 200 * ms }));
    const names = cellsOf(report(snapshotOf({ timers }))).map(([name]) => name);
    expect(names).to.deep.equal(['t201', 't202 ×1.01', '(untimed)']);
  });
});
