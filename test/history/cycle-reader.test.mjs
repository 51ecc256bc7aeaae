import { readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { streamCycles } from '../../dist/history/cycles/parser.js';
import { readCycleLog } from '../../dist/history/cycles/reader.js';
import { CycleLogWriter } from '../../dist/history/cycles/writer.js';
import { runScript } from '../support/process.mjs';
import { ms, snapshotOf, timer } from '../support/snapshots.mjs';
import { fixture, readAll, RESAVED, scratchFile } from './support.mjs';

const path = fixture('cycles.out');
const text = readFileSync(path, 'utf8');

describe('reading a cycle log', () => {
  it('gives the figures of the sample in nanoseconds', () => {
    const cycles = readCycleLog(path);
    expect(cycles.map(({ cycle, rows }) => [cycle, rows.length])).to.deep.equal([
      [1, 4],
      [2, 5],
      [3, 4],
    ]);
    expect(cycles[0].rows.slice(1, 3)).to.deep.equal([
      {
        name: 'Level_1',
        meanNs: 50 * ms,
        stdDevNs: 0,
        minNs: 50 * ms,
        maxNs: 50 * ms,
        operations: 400,
      },
      { name: 'solve', meanNs: 67 * ms, stdDevNs: 3 * ms, minNs: 64 * ms, maxNs: 70 * ms },
    ]);
  });

  it('learns the ranks of each run, also as Enzo words it', () => {
    const enzo = scratchFile('log', text.replace('Ranks: 4', 'MPI processes: 16'));
    const { records } = readAll(streamCycles, enzo);
    expect(records.map((it) => [it.ranks, it.starts])).to.deep.equal([
      [2, true],
      [2, false],
      [16, true],
    ]);
  });

  const forms = {
    ...RESAVED,
    tabs: (it) => it.replaceAll(' ', '\t'),
    indentation: (it) => it.replace(/^/gm, '  '),
    'no blank lines': (it) => it.replaceAll('\n\n', '\n'),
    gzip: gzipSync,
  };
  for (const [form, save] of Object.entries(forms)) {
    it(`reads the same with ${form}`, () => {
      const read = readAll(streamCycles, scratchFile('log', save(text)));
      expect(read).to.deep.equal(readAll(streamCycles, path));
    });
  }

  it('never gives a wrong figure, wherever a kill cuts it, and reads on after a restart', () => {
    const bytes = Buffer.from(text);
    const whole = readAll(streamCycles, path).records;
    const cut = scratchFile('log');
    for (let size = bytes.indexOf('Cycle_Number 2'); size < bytes.length; size++) {
      writeFileSync(cut, bytes.subarray(0, size));
      const before = readAll(streamCycles, cut).records;
      expect(before[0], `cut at ${size}`).to.deep.equal(whole[0]);
      for (const [at, { rows }] of before.entries()) {
        expect(rows, `cut at ${size}`).to.deep.equal(whole[at].rows.slice(0, rows.length));
      }
      new CycleLogWriter(cut).next(snapshotOf({ timers: [timer('new', [ms])] }));
      const after = readAll(streamCycles, cut).records;
      expect(after.slice(0, -1), `cut at ${size}`).to.deep.equal(before);
      expect(after.at(-1).rows.map((row) => row.name)).to.deep.equal(['new']);
      expect(after.at(-1).cycle).to.be.above(before.at(-1).cycle);
    }
  });

  it('leaves out a cycle that was cut in its stated time', () => {
    for (const cut of ['#', '# Tim', '# Timed: 1.2']) {
      const torn = scratchFile('log', `${text}Cycle_Number 4\n${cut}`);
      const { records, warnings } = readAll(streamCycles, torn);
      expect(records.map((it) => it.cycle)).to.deep.equal([1, 2, 3]);
      expect(warnings).to.deep.equal([
        `${torn}:29: the line is cut off, so cycle 4 is left out; delete cycle 4 from the file to silence this`,
      ]);
    }
  });

  it('leaves out a cycle that was cut before the operations of an escaped name', () => {
    const log = 'Cycle_Number 1\n\\#a 1 0 1 1 5 1 5\n\nCycle_Number 2\n\\#a 1 0 1 1';
    const torn = scratchFile('log', log);
    const { records, warnings } = readAll(streamCycles, torn);
    expect(records.map((it) => it.cycle)).to.deep.equal([1]);
    expect(warnings).to.deep.equal([
      `${torn}:5: the line is cut off, so cycle 2 is left out; delete cycle 2 from the file to silence this`,
    ]);
  });

  it('warns of the torn line by its number', () => {
    const torn = scratchFile('log', text.slice(0, text.indexOf('e-01\nécrire')));
    const script = `console.log(require('./dist/history/cycles/reader').readCycleLog(${JSON.stringify(torn)}).length)`;
    const { stdout, stderr } = runScript(script);
    expect(stdout).to.equal('1\n');
    expect(stderr).to.include('[TICKWATCH_TORN_LINE]');
    expect(stderr).to.include(
      `${torn}:14: the line is cut off, so cycle 2 is left out; delete cycle 2 from the file to silence this`,
    );
  });

  it('reads on where another writer restarted on the torn line', () => {
    const joined =
      'Cycle_Number 1\na 1 0 1 1\n\nCycle_Number 2\na 2 0# Starting performance log. MPI processes: 4\n\nCycle_Number 2\na 3 0 3 3\n';
    const { records, warnings } = readAll(streamCycles, scratchFile('log', joined));
    expect(records.map(({ rows }) => rows[0].meanNs)).to.deep.equal([1e9, 3e9]);
    expect(warnings).to.have.length(1);
  });

  const faults = {
    'a 1 0 1 1\n': ':1: a cycle log has "Cycle_Number n" before its rows',
    '{"version":1}': ':1: a cycle log has "Cycle_Number n"',
    'Cycle_Number one\n': ':1: Cycle_Number must be followed by a whole number; got "one"',
    'Cycle_Number 1\na 1 0\n': ':2: a row is a name and 4 or 7 numbers; got "a 1 0"',
    'Cycle_Number 1\na b 1 0 1 1\n':
      ':2: a row is a name and 4 or 7 numbers (a name cannot hold spaces)',
    'Cycle_Number 1\n\na 1,5 0 1 2': ':3: the mean of "a" must be a number such as 1.5e-03',
    'Cycle_Number 1\na 1 nan 1 1\n': ':2: the deviation of "a" must be',
    'Cycle_Number 1\na 1 0 -1 1\n': ':2: the min of "a" must be',
    'Cycle_Number 1\na 1 0 1 1e999\n': ':2: the max of "a" must be',
    'Cycle_Number 1\na 1 0 2 1\n':
      ':2: the min of "a" is above its max; correct or delete this line',
    'Cycle_Number 1\na 1 0 1 1\na 1 0 1 1\n':
      ':3: cycle 1 has two rows named "a"; rename or delete one',
  };
  for (const [content, cause] of Object.entries(faults)) {
    it(`names the file, line and cause for ${JSON.stringify(content)}`, () => {
      const bad = scratchFile('log', content);
      expect(() => readCycleLog(bad))
        .to.throw(bad + cause)
        .with.property('code', 'ERR_TICKWATCH_BAD_FILE');
    });
  }
});
