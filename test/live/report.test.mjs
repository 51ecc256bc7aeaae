// `tickwatch report --pid`, against real processes.
import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { eachWithLiveProject, OBEYS, tell } from '../support/live.mjs';
import { countsOf } from '../support/programs.mjs';

const NESTED = { TICKWATCH_NESTED: '1' };

describe('tickwatch report --pid [needs the addon]', () => {
  const project = eachWithLiveProject();

  async function reportOf(pid, ...flags) {
    const { stdout, stderr, status } = await project().cli(['report', '--pid', pid, ...flags]);
    expect([stderr, status]).to.eql(['', 0]);
    return stdout;
  }
  const snapshotOf = async (pid) => JSON.parse(await reportOf(pid, '--format', 'json'));

  it("gives the figures that the program's own snapshot has", async () => {
    const program = await project().live(OBEYS, { ...NESTED, TICKWATCH_PERCENTILES: '1' });
    await tell(
      program,
      `time('outer', () => { for (const ns of [100, 300]) time('解析\\n', () => clock.advance(ns)); });
      require('tickwatch').writeReport('own.json')`,
    );
    const [outside, own] = [await snapshotOf(program.pid), project().json('own.json')];
    expect(outside.tree[0].children[0]).to.include({ name: '解析\n', count: 2, totalNs: 400 });
    expect([outside.timers, outside.tree]).to.eql([own.timers, own.tree]);
    expect(outside.ranks[0]).to.include({ label: 'main', pid: program.pid, wallNs: 400 });
  });

  it('shows what is open, and for how long, in a program that is stuck in a loop', async () => {
    const source = `
      const clock = require('tickwatch/testing').useManualClock();
      time('request', () => clock.advance(60e9));
      configure({ nested: false });
      for (const name of ['upload', 'upload']) { new StopWatch(name).start(); clock.advance(1e9); }
      configure({ nested: true });
      time('request', () => {
        clock.advance(2e9);
        time('parse', () => { clock.advance(3e9); say('ready'); spin(); });
      });`;
    const { pid } = await project().live(source, NESTED);
    expect(await reportOf(pid, '--top', 1)).to.contain(
      [
        'open now  calls     open for',
        'request       1       5.00 s',
        '  parse       1       3.00 s',
        'upload        2  mean 6.50 s',
      ].join('\n'),
    );
  });

  it('says so when nothing is open', async () => {
    const { pid } = await project().live(`record('a'); say('ready'); idle();`);
    expect(await reportOf(pid)).to.contain('\nNo section is open.\n');
  });

  it('reads a program that is stuck making timed calls, and its stuck worker', async () => {
    const source = `
      if (threadId > 0) time('in worker', () => { say('ready'); spin(); });
      record('call');
      new Worker(__filename).on('online', () => spin(() => time('call', () => {})));`;
    const { pid } = await project().live(source);
    const { ranks } = await snapshotOf(pid);
    expect(ranks.map(({ label, timers }) => [label, timers[0].name])).to.eql([
      ['main', 'call'],
      ['worker 1', 'in worker'],
    ]);
    expect(ranks[1].timers[0]).to.include({ count: 0, open: 1 });
  });

  it('does not show as open what workers left open when they ended', async () => {
    const source = `
      if (threadId > 0) begin('job');
      else {
        StopWatch.setMaxNumThreadsToTrack(2);
        const ends = [1, 2].map(() => require('node:events').once(new Worker(__filename), 'exit'));
        Promise.all(ends).then(() => say('ready'));
        idle();
      }`;
    const { pid } = await project().live(source);
    const { timers, ranks } = await snapshotOf(pid);
    expect(ranks).to.have.length(3);
    expect(timers[0]).to.include({ name: 'job', open: 0, openNs: 0 });
  });

  it('names the live processes if it is given another', async () => {
    const { pid } = await project().live(`say('ready'); idle();`);
    const { status, stderr } = await project().cli(['report', '--pid', process.pid]);
    expect(status).to.equal(2);
    expect(stderr).to.contain(`These are live: ${pid}.`);
  });

  it('reads a process whose worker alone has imported tickwatch', async () => {
    const worker = project().program(`record('a'); say('ready'); idle();`, 'worker.js');
    const main = `new (require('node:worker_threads').Worker)('./${worker}')`;
    const { child, says } = project().node(['-e', main], { env: { TICKWATCH_LIVE: '1' } });
    await says('ready');
    expect(countsOf(await snapshotOf(child.pid))).to.eql({ a: 1 });
  });

  it('takes the usual flags', async () => {
    const { pid } = await project().live(`record('a'); record('b'); say('ready'); idle();`);
    expect(await reportOf(pid, '--match', 'b', '--out', 'live.csv')).to.equal('');
    const [, ...rows] = readFileSync(project().path('live.csv'), 'utf8').trim().split('\n');
    expect(rows.map((row) => row.split(',')[0])).to.eql(['b']);
  });

  it('merges the workers of a cluster with their primary, and no other process', async () => {
    const source = `
      const cluster = require('node:cluster');
      record(cluster.isPrimary ? 'start' : 'request');
      if (cluster.isPrimary) {
        const workers = [cluster.fork(), cluster.fork()];
        Promise.all(workers.map((it) => require('node:events').once(it, 'message'))).then(() => say('ready'));
      } else process.send('up');
      idle();`;
    const [{ pid }] = await Promise.all([
      project().live(source),
      project().live(`record('other'); say('ready'); idle();`),
    ]);
    const all = await snapshotOf(pid);
    expect(countsOf(all)).to.eql({ start: 1, request: 2 });
    const worker = all.ranks.find((rank) => rank.pid !== pid);
    expect(countsOf(await snapshotOf(worker.pid))).to.eql({ request: 1 });
  });

  it('is switched on by tickwatch run --live, which still reports at the end', async () => {
    const file = project().program(`
      time('work', () => {}); say(process.pid + ' ready'); process.stdin.resume();`);
    const run = project().run(['--live', '--', process.execPath, file]);
    await run.says('ready');
    const [path] = project().files();
    const { tree } = await snapshotOf(/(\d+)-\d+-\w+$/.exec(path)[1]);
    expect(tree[0]).to.include({ name: 'work', count: 1 }).and.to.include.keys('p99Ns', 'runNs');
    run.child.stdin.end();
    expect((await run.ended).stderr).to.match(/^work +1 /m);
    expect(project().files()).to.eql([]);
  });

  it('follows configure(), on and off and on again', async () => {
    const program = await project().live(OBEYS, { TICKWATCH_LIVE: '' });
    const statuses = [];
    for (const changes of ['{}', '{ live: true }', '{ nested: true }', '{ live: false }']) {
      await tell(program, `configure(${changes})`);
      const { status } = await project().cli(['report', '--pid', program.pid]);
      statuses.push([status, project().files().length]);
    }
    expect(statuses.join(' ')).to.equal('2,0 0,1 0,1 2,0');
    await tell(program, `configure({ live: true }); record('a')`);
    expect(countsOf(await snapshotOf(program.pid))).to.eql({ a: 1 });
  });

  it('exits with 2 for a process that is not live, and leaves it alone [needs signals]', async () => {
    const source = `
      for (const name of ['SIGUSR1', 'SIGUSR2', 'SIGCONT', 'SIGPROF']) process.on(name, () => say(name));
      process.stdin.resume();
      say('ready');`;
    const { pid, child, ended } = await project().live(source, { TICKWATCH_LIVE: '' });
    const { status, stdout, stderr } = await project().cli(['report', '--pid', pid]);
    expect([status, stdout]).to.eql([2, '']);
    expect(stderr).to.contain(`process ${pid} is not live`).and.contain('TICKWATCH_LIVE=1');
    child.stdin.end();
    expect(await ended).to.include({ status: 0, stdout: 'ready\n', stderr: '' });
  });

  it('refuses a bad pid, a pid beside files, and neither', async () => {
    const cases = [['--pid', '0'], ['--pid', '1x'], ['--pid', '1', 'a.json'], []];
    const results = await Promise.all(cases.map((args) => project().cli(['report', ...args])));
    expect(results.map(({ status }) => status)).to.eql([2, 2, 2, 2]);
    expect(
      results.map(({ stderr }) => stderr.trim().replace(/^tickwatch: (.* is invalid\. )?/, '')),
    ).to.eql([
      'Not a process id. See: tickwatch report --help',
      'Not a process id. See: tickwatch report --help',
      'give files to read or --pid, not both',
      'give files to read or --pid',
    ]);
  });
});
