// Real writers that are stopped in mid-write.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect } from 'chai';
import { appendHistory, CycleLog } from 'tickwatch';
import { streamCycles } from '../../dist/history/cycles/parser.js';
import { streamRuns } from '../../dist/history/runs/read.js';
import { root } from '../support/process.mjs';
import { snapshotOf, timer } from '../support/snapshots.mjs';
import { historyOf, readAll, runWith, scratchFile } from './support.mjs';

const appendLong = (bytes) =>
  `require('tickwatch').appendHistory(process.argv[1], { experiment: 'long', totalNs: 1, comment: 'x'.repeat(${bytes}) })`;

/** The system writes up to the limit on a file's size, and refuses the rest. */
function runUntilFull(script, path) {
  const args = ['-c', 'ulimit -f 8; exec "$@"', 'sh', process.execPath, '-e', script, path];
  const { stderr } = spawnSync('sh', args, { cwd: root, encoding: 'utf8' });
  expect(stderr).to.include('ERR_TICKWATCH_WRITE_FAILED');
}

function expectToReadOn(path, torn) {
  const warnings = torn
    ? [
        `${path}:2: the line is cut off, so its run is left out; delete its run from the file to silence this`,
      ]
    : [];
  const kept = torn ? ['e'] : ['e', 'long'];
  const read = () => {
    const all = readAll(streamRuns, path);
    return [all.records.map((run) => run.experiment), all.warnings];
  };
  expect(read()).to.deep.equal([kept, warnings]);
  appendHistory(path, { experiment: 'next', totalNs: 1 });
  expect(read()).to.deep.equal([[...kept, 'next'], warnings]);
}

describe('a writer that stops in mid-write', () => {
  it('loses only its own run to SIGKILL [needs kill in mid-write]', async () => {
    const path = historyOf([runWith({})]);
    const { size } = statSync(path);
    const child = spawn(process.execPath, ['-e', appendLong(3e7), path], { cwd: root });
    const exited = once(child, 'exit');
    while (statSync(path).size === size && child.exitCode === null) await nextTurn();
    child.kill('SIGKILL');
    await exited;
    // On a busy machine the write can finish first.
    expectToReadOn(path, readFileSync(path).at(-1) !== 0x0a);
  });

  it('loses only its own run to a full file [needs ulimit]', () => {
    const path = historyOf([runWith({})]);
    runUntilFull(appendLong(1e5), path);
    expectToReadOn(path, true);
  });

  it('loses only its last cycle [needs ulimit]', () => {
    const path = scratchFile('log');
    const script = `const { CycleLog, StopWatch } = require('tickwatch');
      const log = new CycleLog(process.argv[1]);
      for (const name of ['short', 'short', ...'abcdefghij'].map((it) => it.padEnd(1000, '_'))) {
        StopWatch.get(name).addDelta(1e9);
        if (/^[sj]/.test(name)) log.next();
      }`;
    runUntilFull(script, path);
    new CycleLog(path).next(snapshotOf({ timers: [timer('again', [2e9])] }));
    const { records, warnings } = readAll(streamCycles, path);
    const means = records.map(({ cycle, rows }) => [cycle, ...rows.map((row) => row.meanNs)]);
    expect(means.join(' ')).to.equal('1,1000000000 2,1000000000 4,2000000000');
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.match(
      /log:\d+: the line is cut off, so cycle 3 is left out; delete cycle 3 from the file to silence this$/,
    );
  });
});
