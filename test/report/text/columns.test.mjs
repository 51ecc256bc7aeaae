import { expect } from 'chai';
import { thrownBy } from '../../support/recording.mjs';
import {
  flatSection,
  runningSnapshot,
  section,
  serverRun,
} from '../../support/running-snapshots.mjs';
import { ms, percentilesOf, snapshotOf, timer } from '../../support/snapshots.mjs';
import { buildRun, cellsOf, expectText, millis, namesOf, report, titlesOf } from './examples.mjs';

const titles = (run, options) => titlesOf(report(run, options)).slice(1).join();

const extras = { operations: 5, cpuUserNs: ms, cpuSystemNs: ms, ...percentilesOf(millis(40)) };
/** A run with a figure for every column. */
const fullRun = (name = 'b') =>
  runningSnapshot({ tree: [section('a', 45, {}, [section(name, 40, { failed: 1, ...extras })])] });

describe('the columns option', () => {
  it('shows the columns in the order given, after the names', () => {
    expectText(
      report(buildRun(), { columns: ['total', 'name', '%', 'self', 'total'], depth: 2 }),
      `
1.00 s wall, 90% timed (tsc clock, 10 ns step)

name            total     %     self
load           100 ms  10.0   100 ms
build          800 ms  80.0  50.0 ms
├─ fetch ×2.0  900 ms  45.0   450 ms
└─ parse       300 ms  30.0   200 ms
(untimed)              10.0

×N: calls overlap or recurse, so their sum is N times the time shown.
`,
    );
  });

  it('takes a list or a text parted by commas, and two words in any spelling', () => {
    for (const columns of [
      ['self-ran', 'longest-block'],
      'self ran, longest block',
      ['selfRan,longestBlock'],
    ]) {
      expect(titles(serverRun(), { columns })).to.equal('self ran,longest block');
    }
  });

  it('has the usual columns for default, and no column twice', () => {
    expect(report(serverRun(), { columns: 'default' })).to.equal(report(serverRun()));
    expect(titles(buildRun(), { columns: 'max,default,min' })).to.equal(
      'max,calls,time,%,self,mean,min',
    );
  });

  it('has every column for all, however wide', () => {
    expect(titles(fullRun(), { columns: 'all', format: 'stages' })).to.equal(
      'calls,failed,time,%,% stage,total,self,ran,self ran,waited,longest block,' +
        'mean,± sd,min,p50,p90,p99,max,cpu,sys,ops,ops/s',
    );
  });

  it('leaves out a column that no row has a figure for', () => {
    expect(titles(buildRun(), { columns: 'ran,failed,time,cpu,stage' })).to.equal('time');
  });

  it('can show the names alone', () => {
    expect(cellsOf(report(serverRun(), { columns: 'name', depth: 1 }))).to.eql([
      ['request'],
      ['log'],
    ]);
  });

  it('names those that a width has no room for', () => {
    const text = report(serverRun(), { columns: 'time,mean,min', width: 30 });
    expect(titlesOf(text)).to.eql(['name', 'time', 'mean']);
    expect(text.replaceAll('\n', ' ')).to.include('Left out to fit the width: min.');
  });

  for (const [columns, type, message] of [
    ['blocked', RangeError, /^columns must be .*longest-block.*blocked/],
    ['time,', RangeError, /^columns must be .*got ""/],
    ['Time', RangeError, /Time/],
    ['constructor', RangeError, /constructor/],
    [[], RangeError, /^columns must be at least one column/],
    [['time', 5], TypeError, /^columns/],
    [true, TypeError, /^columns/],
  ]) {
    it(`refuses ${JSON.stringify(columns)}`, () => {
      const error = thrownBy(() => report(buildRun(), { columns }));
      expect(error).to.be.instanceOf(type);
      expect(error.message).to.match(message);
    });
  }
});

describe('the default columns', () => {
  it('have two percentiles without running time, and one with it', () => {
    const plain = snapshotOf({ timers: [timer('a', millis(40), extras)] });
    expect(titles(plain)).to.equal('calls,time,%,mean,p50,p99,max,cpu,ops,ops/s');
    const running = runningSnapshot({ timers: [flatSection('a', 40, percentilesOf(millis(40)))] });
    expect(titles(running)).to.equal('calls,time,%,ran,self ran,waited,longest block,mean,p99');
  });

  it('make way for a long name, the spare ones first and with no note', () => {
    const text = report(fullRun('n'.repeat(19)));
    expect(titlesOf(text).slice(1).join()).to.equal(
      'calls,failed,time,%,ran,waited,longest block,cpu,ops/s',
    );
    expect(namesOf(text)[1]).to.equal(`└─ ${'n'.repeat(19)}`);
    expect(text).not.to.include('Left out');
  });

  it('include the one that rows are sorted by', () => {
    expect(titles(serverRun(), { sort: 'self' })).to.include('%,self,ran');
    expect(titles(fullRun('n'.repeat(19)), { sort: 'self-ran' })).to.include('self ran');
  });
});

describe('sorting by running time and failures', () => {
  const timers = [
    timer('old', millis(400)),
    flatSection('waiter', 300, { ran: 10, selfRan: 9, block: 1 }),
    flatSection('runner', 200, { ran: 190, selfRan: 2, block: 3, failed: 1 }),
    flatSection('worker', 100, { ran: 80, selfRan: 80, block: 2 }),
    flatSection('blocker', 50, { ran: 45, selfRan: 5, block: 45 }),
  ];
  const order = (options) =>
    namesOf(report(runningSnapshot({ timers, wall: 2000 }), options))
      .slice(0, -1)
      .join();

  for (const [sorts, expected] of [
    [['ran'], 'runner,worker,blocker,waiter,old'],
    [['self-ran', 'self ran', 'selfRan'], 'worker,waiter,blocker,runner,old'],
    [['waited'], 'waiter,worker,runner,blocker,old'],
    [['longest-block', 'longest block', 'longestBlock'], 'blocker,runner,worker,waiter,old'],
    [['failed'], 'runner,old,waiter,worker,blocker'],
  ]) {
    it(`puts the most of ${sorts[0]} first, and keeps that row under top`, () => {
      for (const sort of sorts) expect(order({ sort }), sort).to.equal(expected);
      expect(order({ sort: sorts[0], top: 1 })).to.equal(`${expected.split(',')[0]},(4 more)`);
    });
  }

  it('keeps the branch that holds the failures under top', () => {
    const tree = [section('big', 40), section('small', 5, {}, [section('bad', 1, { failed: 1 })])];
    const names = namesOf(report(runningSnapshot({ tree }), { sort: 'failed', top: 1 }));
    expect(names).to.eql(['small', '└─ bad', '(1 more)', '(untimed)']);
  });

  it('refuses a key that is only close', () => {
    expect(() => order({ sort: 'longest_block' })).to.throw(
      RangeError,
      /^sort must be .*longest_block/,
    );
  });
});
