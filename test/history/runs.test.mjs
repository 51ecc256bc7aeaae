import { execFile, execFileSync } from 'node:child_process';
import { closeSync, existsSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { appendRun } from '../../dist/history/runs/append.js';
import { readHistory, streamRuns } from '../../dist/history/runs/read.js';
import { root, runScript, scratchFolder, SLACK } from '../support/process.mjs';
import { flatSection, runningSnapshot } from '../support/running-snapshots.mjs';
import { ms, percentilesOf, rank, s, snapshotOf, timer } from '../support/snapshots.mjs';
import { fixture, gathered, linesOf, readAll, RESAVED, runWith, scratchFile } from './support.mjs';

const sample = readFileSync(fixture('runs.jsonl'), 'utf8');
const noLive = () => expect.fail('took a live snapshot');
const add = (path, run) =>
  appendRun(path, { experiment: 'new', revision: '', totalNs: 5, ...run }, noLive);
const IMPORT = `const { appendRun } = require(${JSON.stringify(join(root, 'dist/history/runs/append'))});`;

describe('appending to a history', () => {
  it('stores the live figures on one small line', () => {
    const clock = { source: 'tsc', reason: '', fenced: false, stepNs: 1, frequencyHz: 1e9 };
    const timers = [timer('a\nb', [ms, 2 * ms], { operations: 7, ...percentilesOf([ms, 2 * ms]) })];
    const live = gathered(rank({ timers, clock, wallNs: s }), rank({ timers, clock, threadId: 1 }));
    const path = scratchFile('h');
    const notes = { experiment: 'e', revision: 'r', comment: 'c', jobId: 'j', flops: 2.5 };
    appendRun(path, notes, () => live);
    expect(readFileSync(path, 'utf8')).to.match(/^\{"version":1,.*\}\n$/);
    expect(readHistory(path)).to.deep.equal([
      {
        ...notes,
        version: 1,
        date: '2026-01-02T03:04:05.000Z',
        machine: hostname(),
        ranks: 2,
        totalNs: s,
        clock: 'tsc unfenced',
        timers: [{ name: 'a\nb', count: 4, busyNs: 6 * ms, totalNs: 6 * ms, operations: 14 }],
      },
    ]);
  });

  it('stores failures and running time after the other figures', () => {
    const timers = [flatSection('db', 9, { ran: 4, selfRan: 3, block: 2, failed: 1 })];
    const path = scratchFile('h');
    add(path, { snapshot: runningSnapshot({ timers }) });
    expect(JSON.stringify(readHistory(path)[0].timers)).to.equal(
      '[{"name":"db","count":1,"busyNs":9000000,"totalNs":9000000,' +
        '"failed":1,"runNs":4000000,"selfRunNs":3000000,"longestBlockNs":2000000}]',
    );
  });

  for (const field of ['failed', 'runNs', 'selfRunNs', 'longestBlockNs']) {
    it(`reads a run whose ${field} is a number of at least 0, or absent`, () => {
      const read = (value) => {
        const run = runWith({ a: 5 });
        run.timers[0][field] = value;
        return readHistory(scratchFile('h', linesOf([run])))[0].timers[0][field];
      };
      expect([undefined, 0, 7].map(read)).to.eql([undefined, 0, 7]);
      for (const bad of [-1, '1']) expect(() => read(bad)).to.throw(`timers[0].${field} must be`);
    });
  }

  it('stores a total alone, dated now', () => {
    const path = scratchFile('h');
    const start = Date.now();
    add(path, { machine: 'far', ranks: 64 });
    const [{ date, ...run }] = readHistory(path);
    expect(run).to.deep.equal({
      version: 1,
      experiment: 'new',
      machine: 'far',
      ranks: 64,
      totalNs: 5,
      timers: [],
    });
    expect(Date.parse(date)).to.be.within(start, Date.now());
  });

  it('keeps the timers of a snapshot given with a total', () => {
    const path = scratchFile('h');
    add(path, { snapshot: snapshotOf({ timers: [timer('a', [ms])] }) });
    const [run] = readHistory(path);
    expect([run.totalNs, run.timers[0].busyNs]).to.deep.equal([5, ms]);
  });

  it('writes nothing for a null snapshot or a bad option', () => {
    const path = scratchFile('h');
    add(path, { snapshot: null });
    const bad = [
      { experiment: undefined },
      { experiment: '' },
      { totalNs: NaN },
      { totalNs: 1e200 },
      { ranks: 0 },
      { jobId: {} },
      { snapshot: {} },
      { expriment: 'x' },
    ];
    for (const run of bad)
      expect(() => add(path, run))
        .to.throw(Object.keys(run)[0])
        .with.property('code');
    expect(existsSync(path)).to.equal(false);
  });

  it('takes the git commit as the revision, and is quiet without one [needs git]', () => {
    const cwd = scratchFolder();
    const append = (env) =>
      runScript(`${IMPORT} appendRun('h', { experiment: 'e', totalNs: 1 })`, { cwd, env });
    const git = (...args) =>
      execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], {
        cwd,
        encoding: 'utf8',
        stdio: 'pipe',
      });
    const outside = append();
    git('init');
    git('commit', '--allow-empty', '--no-gpg-sign', '-m', 'first');
    const results = [outside, append({ PATH: '' }), append()];
    expect(results.map((it) => it.stdout + it.stderr)).to.deep.equal(['', '', '']);
    const revisions = readHistory(join(cwd, 'h')).map((run) => run.revision);
    expect(revisions).to.deep.equal([undefined, undefined, git('rev-parse', 'HEAD').trim()]);
  });

  it('lands every line of twenty processes that append at once [needs atomic appends]', async () => {
    const path = scratchFile('h');
    const gate = scratchFolder();
    const script = `${IMPORT}
      const fs = require('node:fs');
      const [, path, gate, experiment] = process.argv;
      fs.writeFileSync(gate + '/' + experiment, '');
      const nap = new Int32Array(new SharedArrayBuffer(4));
      while (fs.readdirSync(gate).length < 20) Atomics.wait(nap, 0, 0, 5);
      for (let totalNs = 0; totalNs < 25; totalNs++) {
        appendRun(path, { experiment, totalNs, revision: '', comment: 'x'.repeat(20000) });
      }`;
    const names = Array.from({ length: 20 }, (_, at) => `p${at}`);
    const start = (name) =>
      promisify(execFile)(process.execPath, ['-e', script, path, gate, name], {
        timeout: 50_000 * SLACK,
      });
    await Promise.all(names.map(start));
    const runs = readFileSync(path, 'utf8')
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line));
    for (const name of names) {
      const totals = runs.filter((run) => run.experiment === name).map((run) => run.totalNs);
      expect(totals).to.deep.equal([...Array(25).keys()]);
    }
  });

  for (const [form, save] of Object.entries(RESAVED)) {
    it(`loses nothing in a file saved with ${form}`, () => {
      const path = scratchFile('h', save(sample));
      add(path, { experiment: 'é😀' });
      const { records, warnings } = readAll(streamRuns, path);
      expect(records.slice(0, -1)).to.deep.equal(readHistory(fixture('runs.jsonl')));
      expect([records.at(-1).experiment, warnings]).to.deep.equal(['é😀', []]);
    });
  }

  for (const encoding of ['utf8', 'utf16le']) {
    it(`starts clean wherever a kill cut a line of ${encoding}`, () => {
      const first = Buffer.from(linesOf([runWith({ a: 1 })]), encoding);
      const second = Buffer.from(JSON.stringify(runWith({ 'é"}]\\{"version":': 2 })), encoding);
      const path = scratchFile('h');
      for (let size = 2; size < second.length - 1; size++) {
        writeFileSync(path, Buffer.concat([first, second.subarray(0, size)]));
        add(path);
        const { records, warnings } = readAll(streamRuns, path);
        expect(
          records.map((run) => run.totalNs),
          `cut at ${size}`,
        ).to.deep.equal([1, 5]);
        expect(warnings).to.deep.equal([
          `${path}:2: the line is cut off, so its run is left out; delete its run from the file to silence this`,
        ]);
      }
    });
  }

  describe('at /dev/stdout', () => {
    const script = `${IMPORT}
      appendRun('/dev/stdout', { experiment: 'new', revision: '', totalNs: 5 });
      console.log('later');`;
    const totalsIn = (text) =>
      text.split('\n').map((line) => (line.endsWith('}') ? JSON.parse(line).totalNs : line));

    function redirected(flags, content) {
      const path = scratchFile('h', content);
      const stdout = openSync(path, flags);
      runScript(script, { stdio: ['ignore', stdout, 'inherit'] });
      closeSync(stdout);
      return totalsIn(readFileSync(path, 'utf8'));
    }

    it('reaches the parent process', () => {
      expect(totalsIn(runScript(script).stdout)).to.deep.equal([5, 'later', '']);
    });

    it('is not written over by later output to the same file', () => {
      expect(redirected('w')).to.deep.equal([5, 'later', '']);
    });

    it('starts on a fresh line of a file that is appended to', () => {
      expect(redirected('a', '{"vers')).to.deep.equal(['{"vers', 5, 'later', '']);
    });
  });

  it('refuses a gzipped file and leaves it whole', () => {
    const path = scratchFile('h', gzipSync(sample));
    expect(() => add(path))
      .to.throw('gzipped')
      .with.property('code', 'ERR_TICKWATCH_WRITE_FAILED');
    expect(readHistory(path)).to.have.length(5);
  });
});

describe('reading a history', () => {
  it('gives the runs of the sample', () => {
    const runs = sample
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(readHistory(fixture('runs.jsonl'))).to.deep.equal(runs);
  });

  it('passes on fields added to version 1, and refuses version 2', () => {
    const runs = streamRuns(fixture('newer.jsonl'), { warn: expect.fail });
    expect(runs.next().value).to.include({ totalNs: 5, region: 'a field added later' });
    expect(() => runs.next()).to.throw(/newer\.jsonl:2: .*format version 2.*upgrade tickwatch/);
  });

  it('takes null for a field that a run may lack', () => {
    const run = runWith({ a: 1 });
    const nulls = { ...run, comment: null, timers: [{ ...run.timers[0], operations: null }] };
    expect(readHistory(scratchFile('h', linesOf([nulls])))).to.deep.equal([run]);
  });

  it('recovers a run that landed on a torn line', () => {
    const path = scratchFile('h', sample.slice(0, 70) + linesOf([runWith({ a: 3 })]));
    const { records, warnings } = readAll(streamRuns, path);
    expect([records, warnings.length]).to.deep.equal([[runWith({ a: 3 })], 1]);
  });

  const faults = [
    ['hello', 'a history has one whole JSON object a line; got "hello"'],
    ['{"version":1,}', 'it is not valid JSON'],
    [`{${'"name":1234,'.repeat(1e5)}"b":0}`, 'an object has more than the limit of 100000 fields'],
    ['null', 'run must be an object; got null'],
    [JSON.stringify(snapshotOf()), 'it is a snapshot, not a history; tickwatch report shows it'],
    ['{"version":2}', 'the run has format version 2'],
    [linesOf([runWith({}, { date: '01/02/2026' })]), 'run.date must be a date such as'],
    [linesOf([runWith({ a: -1 }, { totalNs: 1 })]), 'run.timers[0].busyNs must be a number from 0'],
    [linesOf([runWith({}, { totalNs: 1e200 })]), 'run.totalNs must be a number from 0 to 1e+100'],
  ];
  for (const [line, cause] of faults) {
    it(`says: ${cause}`, () => {
      const path = scratchFile('h', sample + line);
      expect(() => readHistory(path))
        .to.throw(`${path}:6: ${cause}`)
        .with.property('code', 'ERR_TICKWATCH_BAD_FILE');
    });
  }
});
