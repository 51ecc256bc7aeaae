// Without tickwatch a fatal signal ends a program at once. With it, the program must stand still
// while its report is written.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { expect } from 'chai';
import { countsOf, NO_CORE, Project } from '../support/programs.mjs';

/** The program waits for a shell script, which signals it. */
const waitsFor = (script) => `
  require('child_process').spawnSync('sh', ['-c', ${script}]);
  say('went on');`;

/** A timeline makes reading the figures take a while. */
const calls = (count) => `
  configure({ timeline: ${count} });
  for (let call = 0; call < ${count}; call++) time('call', () => {});`;

describe('a program that a signal is about to end [needs signals]', () => {
  let project;
  beforeEach(() => (project = new Project()));

  it('takes no further step while many figures are read', async () => {
    project.program(calls(200_000) + waitsFor(`'sleep 0.1; kill $PPID'`));
    const result = await project.run(['--out', 'out.json', process.execPath, 'app.js']).ended;
    expect(result).to.include({ signal: 'SIGTERM', stdout: '' });
    expect(countsOf(project.json('out.json'))).to.eql({ call: 200_000 });
  });

  // Another thread gets the signal whenever the main thread blocks it, as Node does to start a child.
  it('takes no further step if another thread gets the signal [needs /proc, FIFOs]', async () => {
    // The report waits for a reader, which comes only when the program has ended.
    execFileSync('mkfifo', [project.path('out.json')]);
    project.program(`
      configure({ report: 'out.json', reportOnSignal: true }); record('load');
      const signal = (thread) => { ${waitsFor('`kill ${thread}; sleep 1.2`')} };
      new Worker(\`
        const thread = require('path').basename(require('fs').readlinkSync('/proc/thread-self'));
        require('worker_threads').parentPort.postMessage(thread); setTimeout(() => {}, 50_000);
      \`, { eval: true }).on('message', signal);`);
    const { child, ended } = project.node(['app.js']);
    await once(child, 'exit');
    const report = JSON.parse(execFileSync('cat', [project.path('out.json')], { timeout: 20_000 }));
    expect(await ended).to.include({ signal: 'SIGTERM', stdout: '' });
    expect(countsOf(report)).to.eql({ load: 1 });
  });

  it('takes no further step if it signals itself after its report', async () => {
    project.program(`record('load');
      process.reallyExit = () => { process.kill(process.pid); say('went on'); };
      process.exit();`);
    const result = await project.run([process.execPath, 'app.js']).ended;
    expect(result).to.include({ signal: 'SIGTERM', stdout: '' });
  });

  it('has its figures saved if it aborts while it writes them', async () => {
    project.program(`${calls(20_000)} JSON.stringify = () => process.abort(); process.exit();`);
    const command = ['--out', 'out.json', ...NO_CORE, process.execPath, 'app.js'];
    expect(await project.run(command).ended).to.include({ status: 134 });
    expect(countsOf(project.json('out.json'))).to.eql({ call: 20_000 });
  });
});
