import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { constants, hostname } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { root } from '../support/process.mjs';
import { countsOf, interrupt, NO_CORE, Project, reportsIn } from '../support/programs.mjs';

const NODE = process.execPath;
const STUCK = `record('load'); begin('stuck'); say('ready'); spin();`;

describe('tickwatch run and signals [needs signals]', () => {
  let project;
  beforeEach(() => (project = new Project()));
  afterEach(() => expect(readdirSync(project.path('tmp')), 'temporary files').to.eql([]));

  // In a process group of its own, like a shell's job.
  const start = (source, prefix = [], flags = []) =>
    project.run([...prefix, NODE, ...flags, project.program(source)], { detached: true });

  function expectReport(result, ending) {
    expect(result).to.include(ending);
    expect(result.stderr)
      .to.match(/^load +1 +5\.00 ms/m)
      .and.not.include('missing');
    expect(reportsIn(result.stderr)).to.equal(1);
  }

  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    it(`passes on ${signal}, reports on a stuck program, and ends likewise`, async () => {
      expectReport(await interrupt(start(STUCK), signal), { signal });
    });
  }

  for (const [target, sign] of [
    ['itself', 1],
    ['the process group', -1],
  ]) {
    it(`lets the program hear each signal to ${target} once`, async () => {
      // SIGUSR2 goes the same way after it, so that a repeat would have come by then.
      const { child, says, ended } = start(`record('load'); idle(); let heard = 0, marks = 0;
        process.on('SIGINT', () => say('heard ' + ++heard));
        process.on('SIGUSR2', () => ++marks < 2 ? say('mark') : process.exit(heard)); say('ready');`);
      await says('ready');
      for (const [heard, mark] of [
        ['heard 1', 'mark'],
        ['heard 2', ''],
      ]) {
        process.kill(sign * child.pid, 'SIGINT');
        await says(heard);
        // The relay cannot tell apart two signals that come in the same instant.
        await new Promise((resolve) => setTimeout(resolve, 100));
        child.kill('SIGUSR2');
        await says(mark);
      }
      expectReport(await ended, { status: 2 });
    });
  }

  it('lets the program hear a signal once that goes to each descendant in turn', async function () {
    // A busy machine can put more time between the signals than the relay waits for.
    this.retries(3);
    const { child, says, ended } = start(`record('load'); idle(); let heard = 0;
      process.on('SIGTERM', () => say('heard ' + ++heard));
      process.on('SIGUSR2', () => process.exit(heard)); say('ready');`);
    await says('ready');
    // No other variables: pgrep hangs under the sanitizer that the release tests preload.
    const options = { encoding: 'utf8', env: { PATH: process.env.PATH } };
    const children = execFileSync('pgrep', ['-P', String(child.pid)], options);
    child.kill('SIGTERM');
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    for (const pid of children.trim().split('\n')) process.kill(Number(pid), 'SIGTERM');
    await says('heard 1');
    await new Promise((resolve) => setTimeout(resolve, 100));
    child.kill('SIGUSR2');
    expectReport(await ended, { status: 1 });
  });

  it('waits for a program whose shell ended first', async () => {
    const { child, says, ended } = start(STUCK, ['sh', '-c', '"$@"; echo after', 'sh']);
    await says('ready');
    process.kill(-child.pid, 'SIGTERM');
    expectReport(await ended, { signal: 'SIGTERM', stdout: 'ready\n' });
  });

  it('covers a child that its parent kills on the way out', async () => {
    const source = `if (process.send) { record('load'); idle(); process.send(0); }
      else require('child_process').fork(__filename).on('message', function () { this.kill(); process.exit(); });`;
    expectReport(await start(source).ended, { status: 0 });
  });

  it('reports after an abort, as when the heap is full', async () => {
    const source = `record('load'); for (const kept = []; ; ) kept.push(new Array(1e5).fill(0));`;
    const result = await start(source, NO_CORE, ['--max-old-space-size=16']).ended;
    expectReport(result, { status: 134 });
    expect(result.stderr).to.include('out of memory');
  });

  it('stops at SIGQUIT a stuck program that listens for SIGINT', async () => {
    const started = start(`process.on('SIGINT', () => {}); ${STUCK}`, NO_CORE);
    expectReport(await interrupt(started, 'SIGQUIT'), { status: 131 });
  });

  it('names a process that was killed outright', async () => {
    const result = await start(`record('x'); say(process.pid); process.kill(process.pid, 9)`).ended;
    expect(result.signal).to.equal('SIGKILL');
    expect(result.stderr)
      .to.include(`figures of process ${result.stdout.trim()} are missing`)
      .and.match(/not\sSIGKILL/);
    expect(result.stderr).not.to.include('nothing was timed');
  });

  describe('of a program that outlives a signal and is then killed', () => {
    /** Kills the program the moment that the run's folder has the figures of `name`. */
    const killOnceSaved = (name) => `
      const fs = require('fs'), folder = process.env.TICKWATCH_RUN_FOLDER;
      const holdsIt = (file) => file.endsWith('.packed') &&
        fs.readFileSync(folder + '/' + file).includes('${name}', 0, 'utf16le');
      spin(() => fs.readdirSync(folder).some(holdsIt) && process.kill(process.pid, 9));`;
    const SIGNALLED = `idle(); process.kill(process.pid);`;

    for (const [what, source] of [
      [
        'from before the signal, though it is stuck',
        `record('load'); process.on('SIGTERM', () => {}); ${SIGNALLED} ${killOnceSaved('load')}`,
      ],
      [
        'from its shutdown',
        `process.on('SIGTERM', () => setTimeout(() => {
          record('load'); ${killOnceSaved('load')} }, 700)); ${SIGNALLED}`,
      ],
      [
        'from its last moment, if it is killed while it leaves them',
        `process.on('SIGTERM', () => {
          record('load'); JSON.stringify = () => process.kill(process.pid, 9); process.exit();
        }); ${SIGNALLED}`,
      ],
    ]) {
      it(`keeps the figures ${what}`, async () => {
        const result = await start(source).ended;
        expectReport(result, { signal: 'SIGKILL' });
        expect(result.stderr).to.include('end at an earlier signal');
      });
    }
  });

  for (const signal of ['SIGUSR2', 'SIGALRM', 'SIGXCPU']) {
    it(`reports on a program that dies of ${signal}`, async () => {
      const status = 128 + constants.signals[signal];
      expectReport(await interrupt(start(STUCK, NO_CORE), signal), { status });
    });
  }

  it("lets a listener of SIGUSR2 clean up and raise it again, as nodemon's manual has it", async () => {
    const source = `idle(); process.once('SIGUSR2', () => {
      record('load'); process.kill(process.pid, 'SIGUSR2'); say('survived'); }); say('ready');`;
    const result = await interrupt(start(source), 'SIGUSR2');
    expectReport(result, { status: 128 + constants.signals.SIGUSR2, stdout: 'ready\n' });
    expect(result.stderr).not.to.include('earlier signal');
  });

  for (const [flag, file] of [
    ['--report-on-signal', /^report\..*\.json$/],
    ['--heapsnapshot-signal=SIGUSR2', /\.heapsnapshot$/],
  ]) {
    it(`leaves SIGUSR2 to ${flag}`, async () => {
      const source = `idle(); process.on('SIGUSR2', () => { record('load'); process.exit(4); });
        say('ready');`;
      expectReport(await interrupt(start(source, [], [flag]), 'SIGUSR2'), { status: 4 });
      expect(readdirSync(project.cwd).filter((name) => file.test(name))).to.have.length(1);
    });
  }

  it('needs no second process for the figures, and counts them once', async () => {
    // With this path the addon could not start one.
    project.program(`record('load'); idle(); say(process.pid); say('ready');`, 'timed.js');
    project.file('app.js', `process.execPath = '/gone'; require('./timed.js')`);
    const env = { TICKWATCH_REPORT: 'own.json' };
    const result = await interrupt(
      project.run(['-o', 'out.json', NODE, 'app.js'], { env }),
      'SIGTERM',
    );
    expect(result).to.include({ signal: 'SIGTERM', stderr: '' });
    const snapshot = project.json('out.json');
    expect(countsOf(snapshot)).to.eql({ load: 1 });
    expect(snapshot.ranks).to.have.length(1);
    expect(snapshot.ranks[0]).to.include({ pid: parseInt(result.stdout), host: hostname() });
    expect(snapshot.ranks[0].callCostNs).to.be.above(0);
  });

  it('gets the figures of a program that may not start child processes', async () => {
    const permission = process.allowedNodeEnvironmentFlags.has('--permission')
      ? '--permission'
      : '--experimental-permission';
    const flags = [permission, '--allow-addons', '--allow-fs-read=*', '--allow-fs-write=*'];
    expectReport(await interrupt(start(STUCK, [], flags), 'SIGTERM'), { signal: 'SIGTERM' });
  });

  it("takes no report of its own from the command's variables", async () => {
    project.program(STUCK);
    const env = { TICKWATCH_REPORT: 'stdout' };
    const result = await interrupt(project.run([NODE, 'app.js'], { env }), 'SIGUSR2');
    expectReport(result, { stdout: 'ready\n' });
  });

  it("leaves the program's own report on a signal in force", async () => {
    const source = `configure({ report: 'own.json', reportOnSignal: true }); ${STUCK}`;
    expectReport(await interrupt(start(source), 'SIGTERM'), { signal: 'SIGTERM' });
    expect(countsOf(project.json('own.json'))).to.eql({ load: 1, stuck: 0 });
  });

  it('names a process whose packed figures are of another version', async () => {
    const manifest = JSON.stringify(join(root, 'package.json'));
    project.program(STUCK, 'timed.js');
    project.file('app.js', `require(${manifest}).version = '0.0.0-other'; require('./timed.js')`);
    const { stderr } = await interrupt(project.run([NODE, 'app.js']), 'SIGTERM');
    expect(stderr).to.match(/process \d+ are missing: it uses tickwatch 0\.0\.0-other/);
  });

  it('writes its report though the signal is repeated', async () => {
    project.program(STUCK);
    const { child, says, ended } = project.run(['-o', 'out.json', NODE, 'app.js']);
    await says('ready');
    const timer = setInterval(() => child.kill('SIGTERM'), 2);
    const result = await ended.finally(() => clearInterval(timer));
    expect(result.signal).to.equal('SIGTERM');
    expect(countsOf(project.json('out.json'))).to.eql({ load: 1, stuck: 0 });
  });

  it('can be stopped while nobody reads its report', async () => {
    project.program(`for (let i = 0; i < 9000; i++) record('x'.repeat(200) + i);`);
    const { child } = project.run(['-o', '-', '-f', 'csv', NODE, 'app.js']);
    await once(child.stdout, 'data');
    child.stdout.pause();
    child.kill('SIGTERM');
    expect(await once(child, 'exit')).to.eql([null, 'SIGTERM']);
    child.stdout.resume();
  });

  it('reports at SIGINT after a script with breakOnSigint', async () => {
    const source = `require('vm').runInNewContext('1', {}, { breakOnSigint: true }); ${STUCK}`;
    expectReport(await interrupt(start(source), 'SIGINT'), { signal: 'SIGINT' });
  });
});
