import { expect } from 'chai';
import { parse } from 'csv-parse/sync';
import { sample } from '../snapshot/support.mjs';
import { node, snapshotOf, timer } from '../support/snapshots.mjs';
import { AWKWARD, render, snapshotOfNames, UNSAFE } from './support.mjs';

const rowsOf = (snapshot, options) => parse(render('csv', snapshot, options), { columns: true });
const columns = (rows, ...keys) => rows.map((row) => keys.map((key) => row[key]).join('|'));

describe('the csv format, read by csv-parse', () => {
  it('has the same columns whatever was recorded', () => {
    expect(render('csv', snapshotOf())).to.equal(
      'name,path,depth,remote,percent,count,open,openNs,totalNs,busyNs,meanNs,selfNs,stdDevNs,' +
        'minNs,maxNs,p50Ns,p90Ns,p99Ns,operations,cpuUserNs,cpuSystemNs,' +
        'failed,runNs,selfRunNs,longestBlockNs,cpuShared,auto,partial,bounds\n',
    );
  });

  it('has a row per timer, with unrounded figures and nothing for what was not measured', () => {
    const row = timer('a', [1, 2, 4.5e12]);
    const [read] = rowsOf(snapshotOf({ timers: [row], wallNs: 2 * row.totalNs }));
    for (const key of ['count', 'totalNs', 'busyNs', 'meanNs', 'stdDevNs', 'minNs', 'maxNs']) {
      expect(Number(read[key]), key).to.equal(row[key]);
    }
    expect(read).to.include({ name: 'a', path: '', percent: '50', p50Ns: '', cpuUserNs: '' });
  });

  it('has a row per node, and no share for a remote one', () => {
    expect(columns(rowsOf(sample()), 'path', 'depth', 'remote', 'percent', 'selfNs')).to.eql([
      'build|1|false|50|40000000',
      'build:parse|2|false|20|40000000',
      'build:fetch|2|false|10|30000000',
      'build:service|2|true||5000000',
      'step #1|1|false|25|50000000',
      'step #1:größe 測定 🚀|2|false|2.5e-7|0.5',
    ]);
  });

  it('adds the timers that the tree lacks', () => {
    const timers = [timer('in', [5]), timer('out', [7])];
    const rows = rowsOf(snapshotOf({ timers, tree: [node('in', [5])] }));
    expect(columns(rows, 'name', 'path', 'busyNs')).to.eql(['in|in|5', 'out||7']);
  });

  it('follows the options that choose rows', () => {
    const names = (options) => columns(rowsOf(sample(), options), 'name');
    expect(names({ under: 'build:fetch' })).to.eql(['fetch']);
    expect(names({ depth: 1, sort: 'name' })).to.eql(['build', 'step']);
    expect(names({ paths: true, match: 'build:*' })).to.eql(['build:parse', 'build:fetch']);
  });

  it('sums hidden rows, and gives no busy time where they may have overlapped', () => {
    const timers = [timer('a', [50]), timer('b', [20]), timer('c', [10])];
    const last = (coveredNs) => rowsOf(snapshotOf({ timers, coveredNs }), { top: 1 }).at(-1);
    const sums = { name: '(2 more)', count: '2', totalNs: '30', minNs: '' };
    expect(last(80)).to.include({ ...sums, busyNs: '30' });
    expect(last(60)).to.include({ ...sums, busyNs: '', percent: '' });
  });

  it('keeps names readable and on one line', () => {
    const expected = [...AWKWARD.values()].map((text) => text.replace(/^=/, "'="));
    expect(columns(rowsOf(snapshotOfNames()), 'name')).to.eql(expected);
    expect(columns(rowsOf(snapshotOfNames()), 'path')).to.eql(expected);
    expect(render('csv', snapshotOfNames())).not.to.match(UNSAFE);
  });

  it('starts no formula, also where a spreadsheet splits at semicolons', () => {
    const names = ['+1', '-1', '@x', ' =x', '"=x', 'a;=x', 'a-b=c'];
    const expected = ["'+1", "'-1", "'@x", "' =x", '\'"=x', "a;'=x", 'a-b=c'];
    expect(columns(rowsOf(snapshotOfNames(names)), 'name')).to.eql(expected);
  });
});
