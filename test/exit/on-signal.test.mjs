import { cpSync, existsSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { unpack } from '../../dist/exit/unpack.js';
import { root } from '../support/process.mjs';
import { countsOf, interrupt, Project, reportsIn } from '../support/programs.mjs';

const ON = `configure({ report: 'stderr', reportOnSignal: true }); record('load');`;
const TO_FILE = `configure({ report: 'out.json', reportOnSignal: true }); record('load');`;
const READY = `idle(); say('ready');`;

describe('the report on a signal [needs signals]', () => {
  let project;
  beforeEach(() => (project = new Project()));

  const start = (source, options) => project.node([project.program(source)], options);

  function expectOneReport(result, ending) {
    expect(result).to.include(ending);
    expect(result.stderr).to.match(/^load +1 +5\.00 ms/m);
    expect(reportsIn(result.stderr)).to.equal(1);
  }

  /** Installs a second copy, with an addon of its own, as `copy`. */
  function installCopy() {
    const folder = project.path('node_modules/copy');
    for (const part of ['package.json', 'dist', 'prebuilds', 'build/Release/tickwatch.node']) {
      if (existsSync(join(root, part)))
        cpSync(join(root, part), join(folder, part), { recursive: true });
    }
    symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
    return folder;
  }

  for (const signal of ['SIGINT', 'SIGTERM']) {
    it(`comes before ${signal} ends an idle program`, async () => {
      expectOneReport(await interrupt(start(ON + READY), signal), { signal });
    });

    it(`comes before ${signal} ends a program that is stuck`, async () => {
      const result = await interrupt(
        start(`${TO_FILE} begin('stuck'); say('ready'); spin()`),
        signal,
      );
      expect(result).to.include({ signal, stderr: '' });
      const { timers, ranks } = project.json('out.json');
      expect(timers.map(({ name, count, open }) => [name, count, open])).to.eql([
        ['load', 1, 0],
        ['stuck', 0, 1],
      ]);
      expect(ranks.map(({ label, pid }) => [label, pid])).to.eql([['main', result.pid]]);
      expect(ranks[0].callCostNs).to.be.above(0);
    });
  }

  it("goes to a descriptor of the program's own [needs /proc]", async () => {
    const source = `configure({ report: '/dev/fd/' + require('fs').openSync('out.txt', 'w'), reportOnSignal: true });
      record('load'); ${READY}`;
    expect(await interrupt(start(source), 'SIGTERM')).to.include({ signal: 'SIGTERM', stderr: '' });
    expect(readFileSync(project.path('out.txt'), 'utf8')).to.match(/^load +1 +5\.00 ms/m);
  });

  it('has whole figures from threads that record without a pause', async () => {
    const source = `
      if (threadId === 0) { ${TO_FILE} }
      const watch = new StopWatch('tick');
      const go = () => spin(() => watch.addDelta(7));
      watch.addDelta(7);
      if (threadId === 0) new Worker(__filename).on('message', () => go(say('ready')));
      else go(require('worker_threads').parentPort.postMessage(0));`;
    expect(await interrupt(start(source), 'SIGINT')).to.include({ signal: 'SIGINT' });
    const { ranks } = project.json('out.json');
    expect(ranks.map((rank) => rank.label)).to.eql(['main', 'worker 1']);
    for (const { timers } of ranks) expect(timers.at(-1).totalNs).to.equal(7 * timers.at(-1).count);
  });

  it('keeps any name, and more figures than a pipe holds', async () => {
    const names = ['a\0b', '\ud800', '時間 🕰', ...Array.from({ length: 2000 }, (_, i) => `n${i}`)];
    const source = `${TO_FILE} for (const name of ${JSON.stringify(names)}) record(name); ${READY}`;
    await interrupt(start(source), 'SIGTERM');
    expect(Object.keys(countsOf(project.json('out.json')))).to.eql(['load', ...names]);
  });

  it('lets a program that signals itself run no further', async () => {
    const { ended } = start(`${ON} process.kill(process.pid, 'SIGTERM'); say('survived')`);
    expectOneReport(await ended, { signal: 'SIGTERM', stdout: '' });
  });

  it('outlasts a repeated signal', async () => {
    const started = start(ON + READY);
    await started.says('ready');
    const timer = setInterval(() => started.child.kill('SIGINT'), 1);
    expectOneReport(await started.ended.finally(() => clearInterval(timer)), { signal: 'SIGINT' });
  });

  it('goes to stderr, and only on a signal, where report is not set', async () => {
    const env = { TICKWATCH_REPORT_ON_SIGNAL: 'On' };
    expect(await start(`record('load')`, { env }).ended).to.include({ status: 0, stderr: '' });
    const result = await interrupt(start(`record('load'); ${READY}`, { env }), 'SIGINT');
    expectOneReport(result, { signal: 'SIGINT' });
  });

  it('is not written once it is switched off', async () => {
    const started = start(`${ON} configure({ reportOnSignal: false }); ${READY}`);
    expect(await interrupt(started, 'SIGINT')).to.include({ signal: 'SIGINT', stderr: '' });
  });

  it('adds no listener, does not keep the process alive, and runs no preload again', async () => {
    const source = `${ON} say(process.listenerCount('SIGINT') + process.listenerCount('SIGTERM'));`;
    expectOneReport(await start(source).ended, { status: 0, stdout: '0\n' });
    const env = { NODE_OPTIONS: `--require ./${project.file('pre.js', `console.log('pre')`)}` };
    const result = await interrupt(start(ON + READY, { env }), 'SIGINT');
    expectOneReport(result, { stdout: 'pre\nready\n' });
  });

  it('warns of a failed write, and the signal still ends the program', async () => {
    const started = start(`${ON} configure({ report: 'gone/out.json' }); ${READY}`);
    const result = await interrupt(started, 'SIGINT');
    expect(result.signal).to.equal('SIGINT');
    expect(result.stderr).to.match(/TICKWATCH_REPORT_FAILED.*gone.out\.json/);
  });

  describe("with the program's own listeners", () => {
    const EXITS = `process.on('SIGINT', (name) => { say(name); process.exit(7); });`;

    for (const [when, source] of [
      ['before', EXITS + ON],
      ['after', ON + EXITS],
    ]) {
      it(`runs one added ${when}, and reports once`, async () => {
        const result = await interrupt(start(source + READY), 'SIGINT');
        expectOneReport(result, { status: 7, stdout: 'ready\nSIGINT\n' });
      });
    }

    for (const [how, source] of [
      ['one that was there before', `${EXITS} ${ON} process.removeAllListeners('SIGINT');`],
      [
        'one that came later',
        `${ON} const f = () => {}; process.on('SIGINT', f).off('SIGINT', f);`,
      ],
    ]) {
      it(`ends a stuck program that removed ${how}`, async () => {
        const result = await interrupt(start(`${source} say('ready'); spin()`), 'SIGINT');
        expectOneReport(result, { signal: 'SIGINT', stdout: 'ready\n' });
      });
    }

    it('lets the program go on, and reports again at its end', async () => {
      const source = `${ON} process.once('SIGINT', () => say('heard'));
        process.stdin.on('data', () => { record('later'); say('recorded'); }); say('ready');`;
      const { child, says, ended } = start(source);
      await says('ready');
      child.kill('SIGINT');
      await says('load', 'stderr');
      child.stdin.write('go');
      await says('recorded');
      child.kill('SIGINT');
      const result = await ended;
      expect(result).to.include({ signal: 'SIGINT', stdout: 'ready\nheard\nrecorded\n' });
      expect(reportsIn(result.stderr)).to.equal(2);
      expect(result.stderr.match(/^later /gm)).to.have.length(1);
    });

    it('reports on a stuck program, and leaves it to its listener', async () => {
      const source = `${ON} ${EXITS} idle(); say('ready'); require('fs').readFileSync(0); say('free');`;
      const { child, says, ended } = start(source);
      await says('ready');
      child.kill('SIGINT');
      await says('load', 'stderr');
      child.stdin.end();
      expect(await ended).to.include({ status: 7, stdout: 'ready\nfree\nSIGINT\n' });
    });

    const CLEANS = `require('signal-exit').onExit((code, signal) => { say(signal); });`;
    for (const [when, source] of [
      ['before', CLEANS + ON],
      ['after', ON + CLEANS],
    ]) {
      it(`lets signal-exit, loaded ${when}, clean up and end the program`, async () => {
        const result = await interrupt(start(source + READY), 'SIGTERM');
        expectOneReport(result, { signal: 'SIGTERM', stdout: 'ready\nSIGTERM\n' });
      });
    }
  });

  it('comes from each of two installed copies', async () => {
    installCopy();
    const source = `${TO_FILE} const copy = require('copy');
      copy.configure({ report: 'copy.json', reportOnSignal: true }); copy.time('other', () => {});
      const f = () => {}; process.on('SIGINT', f).on('SIGINT', f).removeAllListeners('SIGINT');`;
    expect(await interrupt(start(source + READY), 'SIGINT')).to.include({ signal: 'SIGINT' });
    expect(countsOf(project.json('out.json'))).to.eql({ load: 1 });
    expect(countsOf(project.json('copy.json'))).to.eql({ other: 1 });
  });

  it('warns, and leaves signals alone, where the helper is not installed', async () => {
    rmSync(join(installCopy(), 'dist/cli/exit-helper.js'));
    const source = `require('copy').configure({ reportOnSignal: true }); setImmediate(() => { ${READY} })`;
    const result = await interrupt(start(source), 'SIGINT');
    expect(result.signal).to.equal('SIGINT');
    expect(result.stderr).to.include(
      'reportOnSignal has no effect: tickwatch is part of a bundle. Call writeReport() in a listener',
    );
  });
});

describe('reportOnSignal, where no signal comes', () => {
  it('leaves scripts working in a program that has replaced Promise', async () => {
    const source = `${ON} setImmediate(() => { const real = Promise; globalThis.Promise = undefined;
      const sum = require('vm').runInNewContext('1 + 1'); globalThis.Promise = real; say('sum ' + sum); });`;
    const project = new Project();
    const { ended } = project.node([project.program(source)]);
    expect(await ended).to.include({ status: 0, stdout: 'sum 2\n' });
  });

  it('refuses figures that were cut short', () => {
    const whole = new Uint8Array(Float64Array.of(1, 42, 1, 4, 4, 0).buffer);
    expect(unpack(whole)).to.eql([Float64Array.of(42), ['\0\0\0\0']]);
    for (let size = 0; size < whole.length; size++) {
      expect(() => unpack(whole.subarray(0, size))).to.throw('ended before');
    }
  });
});
