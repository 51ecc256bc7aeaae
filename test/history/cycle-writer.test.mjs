import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { readCycleLog } from '../../dist/history/cycles/reader.js';
import { CycleLogWriter } from '../../dist/history/cycles/writer.js';
import { seeded } from '../support/seed.mjs';
import { ms, rank, s, timer } from '../support/snapshots.mjs';
import { gathered, RESAVED, scratchFile } from './support.mjs';

let clockNs = 0;
/** A living thread whose timers have these running totals, in milliseconds. */
function thread(threadId, totals, fields = {}) {
  const timers = Object.entries(totals).map(([name, total]) => timer(name, [total * ms]));
  return rank({ label: `t${threadId}`, threadId, timers, wallNs: (clockNs += s), ...fields });
}

/** Logs a cycle for each list of ranks. */
function logOf(...cycles) {
  const path = scratchFile('performance.out');
  const log = new CycleLogWriter(path);
  for (const ranks of cycles) log.next(gathered(...[ranks].flat()));
  return path;
}

const spreads = (path, name) =>
  readCycleLog(path).map(({ rows }) => {
    const row = rows.find((it) => it.name === name);
    return row && [row.minNs / ms, row.meanNs / ms, row.maxNs / ms];
  });
const means = (path, name) => spreads(path, name).map((spread) => spread?.[1]);
const namesIn = (path) => readCycleLog(path).map(({ rows }) => rows.map((row) => row.name));

describe('writing a cycle log', () => {
  it('writes the format exactly', () => {
    const timers = (scale) => [
      timer('read input', [scale * ms]),
      timer('solve', [scale * s, scale * s], { operations: 123456789 * scale }),
      timer('Level_0', [scale * s]),
      timer('Total', [3 * scale * s], { operations: 6 }),
    ];
    const path = logOf([1, 3].map((scale) => rank({ threadId: scale, timers: timers(scale) })));
    const lines = readFileSync(path, 'utf8').split('\n');
    expect(lines[0]).to.equal('# Starting performance log. Ranks: 2');
    expect(lines.slice(3)).to.deep.equal([
      '',
      'Cycle_Number 1',
      'read_input 2.000000e-03 1.000000e-03 1.000000e-03 3.000000e-03',
      'solve 4.000000e+00 2.000000e+00 2.000000e+00 6.000000e+00 493827156 4 6.172839e+07',
      'Level_0 2.000000e+00 1.000000e+00 1.000000e+00 3.000000e+00 0.000000e+00 2 0.000000e+00',
      'Total 6.000000e+00 3.000000e+00 3.000000e+00 9.000000e+00 1.200000e+01 2 1.000000e+00',
      '',
      '',
    ]);
  });

  it('logs what was added since the previous cycle, and leaves the snapshot alone', () => {
    const ranks = [10, 25, 25, 92].map((a) => thread(0, { a }));
    const copy = structuredClone(ranks);
    expect(means(logOf(...ranks), 'a')).to.deep.equal([10, 15, 0, 67]);
    expect(ranks).to.deep.equal(copy);
  });

  it('logs the operations of each cycle', () => {
    const counted = (operations) => rank({ timers: [timer('a', [ms], { operations })] });
    const cycles = readCycleLog(logOf(counted(5), counted(12)));
    expect(cycles.map(({ rows }) => rows[0].operations)).to.deep.equal([5, 7]);
  });

  it('writes no rate that is too large to be read back', () => {
    const path = logOf(rank({ timers: [timer('a', [1], { operations: 1e100 })] }));
    expect(readFileSync(path, 'utf8')).to.include(' 1.000000e+100 1 1.000000e+100\n');
    expect(readCycleLog(path)[0].rows[0]).to.include({ meanNs: 1, operations: 1e100 });
  });

  it('counts from a clear, also when the total has grown past the old one', () => {
    const cleared = (a) => thread(0, { a }, { clears: 1 });
    const path = logOf(thread(0, { a: 10 }), cleared(30), cleared(35));
    expect(means(path, 'a')).to.deep.equal([10, 30, 5]);
  });

  it('counts from the clear of one name, for that name alone', () => {
    const at = (total, epoch) =>
      rank({ timers: [timer('a', [total * ms], { epoch }), timer('b', [total * ms])] });
    const path = logOf(at(10, 0), at(30, 1));
    expect([means(path, 'a'), means(path, 'b')]).to.deep.equal([
      [10, 30],
      [10, 20],
    ]);
  });

  it('counts afresh a name that was gone for a cycle', () => {
    const path = logOf(thread(0, { a: 10 }), thread(0, {}), thread(0, { a: 12 }));
    expect(means(path, 'a')).to.deep.equal([10, undefined, 12]);
  });

  it('follows ranks whose labels and order change', () => {
    const on = (host, label, a) => thread(0, { a }, { host, label });
    const path = logOf([on('x', 'p', 10), on('y', 'q', 50)], [on('y', 'p', 52), on('x', 'q', 14)]);
    expect(spreads(path, 'a')[1]).to.deep.equal([2, 3, 4]);
  });

  it('tells apart ranks that agree in host, pid and thread', () => {
    const pair = (a, b) => [thread(0, { a }), thread(0, { a: b })];
    expect(spreads(logOf(pair(10, 50), pair(14, 52)), 'a')[1]).to.deep.equal([2, 3, 4]);
  });

  it('counts an idle rank as 0, and leaves out one that never uses the timer', () => {
    const path = logOf(
      [thread(0, { wait: 9 }), thread(1, { a: 4 }), thread(2, { a: 8 })],
      [thread(0, { wait: 19 }), thread(1, { a: 4 }), thread(2, { a: 18 })],
    );
    expect(spreads(path, 'a')).to.deep.equal([
      [4, 6, 8],
      [0, 5, 10],
    ]);
  });

  it('leaves out a thread that has ended, and says how many ranks remain', () => {
    const ended = thread(1, { a: 4 });
    const path = logOf([thread(0, { a: 8 }), ended], [thread(0, { a: 18 }), ended]);
    expect(spreads(path, 'a')[1]).to.deep.equal([10, 10, 10]);
    expect(readFileSync(path, 'utf8')).to.include('# Ranks: 1\nCycle_Number 2\n');
  });

  it('does not count the past of a rank that missed a gather again', () => {
    const path = logOf(
      [thread(0, { a: 1 }), thread(1, { a: 100 })],
      [thread(0, { a: 2 })],
      [thread(0, { a: 3 }), thread(1, { a: 103 })],
    );
    expect(spreads(path, 'a')[2]).to.deep.equal([1, 2, 3]);
  });

  it('keeps the overflow rank out of a spread, unless it alone did the work', () => {
    const path = logOf([thread(0, { a: 2 }), thread(-1, { a: 90, b: 7 }, { threads: 5 })]);
    expect([spreads(path, 'a'), spreads(path, 'b')]).to.deep.equal([[[2, 2, 2]], [[7, 7, 7]]]);
    expect(readFileSync(path, 'utf8')).to.include('Ranks: 6\n');
  });

  it('states the time of a cycle only where its rows overlap', () => {
    const nested = thread(0, { step: 10, solve: 7 }, { coveredNs: 10 * ms });
    expect(readFileSync(logOf(nested), 'utf8')).to.include('\n# Timed: 1.000000e-02\n');
    expect(readFileSync(logOf(thread(0, { a: 1, b: 2 })), 'utf8')).not.to.include('Timed');
  });

  it('keeps names that collide apart, each under the same word throughout', () => {
    const path = logOf(thread(0, { 'a b': 1, a_b: 2 }), thread(0, { 'a\tb': 9, 'a b': 4, a_b: 7 }));
    expect(['a_b', 'a_b~2', 'a_b~3'].map((name) => means(path, name))).to.deep.equal([
      [2, 5],
      [1, 3],
      [undefined, 9],
    ]);
  });

  it('reads back names that look like the syntax', () => {
    const names = [
      '#1',
      '\\#1',
      'Cycle_Number',
      '\\Cycle_Number',
      '\\x',
      '__proto__',
      '12',
      '日本',
    ];
    const path = logOf(rank({ timers: names.map((name) => timer(name, [ms])) }));
    expect(namesIn(path)).to.deep.equal([names]);
  });

  it('gives any set of names a row each', () => {
    const unit = fc.constantFrom(...'a_ \n\r\t#\\~2\0\x85\ufeff\u2028', '\ud800', 'Cycle Number');
    const check = (names) => {
      const timers = names.map((name, at) => timer(name, [(at + 1) * ms]));
      const [{ rows }] = readCycleLog(logOf(rank({ timers })));
      expect(rows.map((row) => row.meanNs)).to.deep.equal(timers.map((it) => it.busyNs));
    };
    fc.assert(fc.property(fc.uniqueArray(fc.string({ unit, maxLength: 3 })), check), seeded(200));
  });

  for (const [form, save] of Object.entries({ 'no change': (text) => text, ...RESAVED })) {
    it(`appends after a restart and numbers on, with ${form}`, () => {
      const first = logOf(thread(0, { é: 1 }), thread(0, { é: 3 }));
      const path = scratchFile('log', save(readFileSync(first, 'utf8')));
      new CycleLogWriter(path).next(gathered(thread(0, { é: 4 }), thread(1, { é: 6 })));
      expect(readCycleLog(path).map((it) => it.cycle)).to.deep.equal([1, 2, 3]);
      expect(means(path, 'é')).to.deep.equal([1, 2, 5]);
    });
  }

  it('finds the last number behind a very long cycle', () => {
    const many = Object.fromEntries(Array.from({ length: 2000 }, (_, at) => [`t${at}`, 1]));
    const path = logOf(thread(0, many), thread(0, many));
    new CycleLogWriter(path).next(gathered(thread(0, {})));
    expect(readCycleLog(path).map((it) => it.cycle)).to.deep.equal([1, 2, 3]);
  });

  it('touches no file for null', () => {
    const path = scratchFile('log');
    new CycleLogWriter(path).next(null);
    expect(existsSync(path)).to.equal(false);
  });

  it('carries the time of a failed write into the next cycle', () => {
    const path = join(scratchFile('later'), 'log');
    const log = new CycleLogWriter(path);
    expect(() => log.next(gathered(thread(0, { a: 1 }))))
      .to.throw(path)
      .with.property('code', 'ERR_TICKWATCH_WRITE_FAILED');
    mkdirSync(dirname(path));
    log.next(gathered(thread(0, { a: 3 })));
    expect(means(path, 'a')).to.deep.equal([3]);
  });

  it('refuses a bad path or snapshot', () => {
    expect(() => new CycleLogWriter(3)).to.throw(TypeError, 'path must be');
    expect(() => new CycleLogWriter('log').next(7)).to.throw(TypeError, 'must be a snapshot');
  });
});
