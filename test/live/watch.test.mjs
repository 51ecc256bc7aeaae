// The windows that `tickwatch top` shows, from real processes on the manual clock.
import { expect } from 'chai';
import { snapshotOfProcess } from '../../dist/live/read.js';
import { watch } from '../../dist/live/watch.js';
import { eachWithLiveProject, OBEYS, tell } from '../support/live.mjs';
import { countsOf, TMPDIR } from '../support/programs.mjs';

const ALL = { TICKWATCH_NESTED: '1', TICKWATCH_RUNNING: '1' };
const work = (ns) => `time('work', () => clock.advance(${ns}));`;

describe('watching live processes [needs the addon]', () => {
  const project = eachWithLiveProject();
  const before = process.env[TMPDIR];
  beforeEach(() => (process.env[TMPDIR] = project().tmp));
  afterEach(() => {
    if (before === undefined) delete process.env[TMPDIR];
    else process.env[TMPDIR] = before;
  });
  const blocksOf = ({ snapshot: { timers, tree } }) =>
    [timers[0], tree[0]].map((row) => [row.longestBlockNs, row.bounds?.includes('longestBlockNs')]);
  const exactly = (ns) => Array(2).fill([ns, undefined]);

  it("gives each window its own calls and longest block, and keeps the run's", async () => {
    const program = await project().live(OBEYS, ALL);
    await tell(program, work(900));
    const next = await watch(program.pid);
    for (const ns of [300, 300, 500, 100]) {
      await tell(program, work(ns));
      expect((await snapshotOfProcess(program.pid)).timers[0].longestBlockNs).to.equal(900);
      const window = await next();
      expect(window).to.include({ durationNs: ns, blocksMayBeLonger: false });
      expect(window.snapshot.timers[0]).to.include({ count: 1, totalNs: ns });
      expect(blocksOf(window)).to.eql(exactly(ns));
    }
  });

  it('leaves out the blocks of a worker that ended in an earlier window', async () => {
    const program = await project().live(OBEYS, ALL);
    const inWorker = `const clock = require('tickwatch/testing').useManualClock();
      require('tickwatch').${work(900)}`;
    await tell(
      program,
      `require('node:events').once(new Worker(${JSON.stringify(inWorker)}, { eval: true }), 'exit')`,
    );
    const next = await watch(program.pid);
    await tell(program, work(300));
    expect(blocksOf(await next())).to.eql(exactly(300));
  });

  it('says when another watcher has taken some of the blocks', async () => {
    const program = await project().live(OBEYS, ALL);
    const next = await watch(program.pid);
    await watch(program.pid);
    expect([await next(), await next()].map((it) => it.blocksMayBeLonger)).to.eql([true, false]);
  });

  it('with no pid follows processes as they come and go', async () => {
    const first = await project().live(OBEYS);
    const next = await watch(undefined);
    const seen = async () => {
      const { processes, snapshot } = await next();
      return [processes.map(({ pid }) => pid).sort(), countsOf(snapshot), snapshot.warnings];
    };
    const second = await project().live(`record('early'); ${OBEYS}`);
    const both = [first.pid, second.pid].sort();
    expect(await seen()).to.eql([both, { early: 1 }, []]);
    await Promise.all([first, second].map((program) => tell(program, `record('a')`)));
    expect(await seen()).to.eql([both, { a: 2 }, []]);
    first.child.stdin.end();
    await first.ended;
    const gone = `Process ${first.pid} has gone, and its last calls are missing.`;
    expect(await seen()).to.eql([[second.pid], {}, [gone]]);
    expect((await next()).processes[0].program).to.equal(project().path('app1.js'));
    second.child.stdin.end();
    await second.ended;
    expect(await next()).to.equal(undefined);
  });

  it('does not take all that an old process has done for one window', async () => {
    const program = await project().live(OBEYS);
    const next = await watch(program.pid);
    await tell(program, `${work(3600e9)} configure({ live: false }); configure({ live: true })`);
    const { timers, warnings } = (await next()).snapshot;
    expect(timers).to.eql([]);
    expect(warnings).to.eql([
      `Process ${program.pid} was not read before, and counts from the next interval.`,
    ]);
    await tell(program, work(5));
    expect((await next()).snapshot.timers[0]).to.include({ count: 1, totalNs: 5 });
  });

  it('goes on without a process that is stopped [needs signals]', async () => {
    const [stopped, other] = await Promise.all([project().live(OBEYS), project().live(OBEYS)]);
    const next = await watch(undefined);
    stopped.child.kill('SIGSTOP');
    await tell(other, `record('a')`);
    const { snapshot } = await next();
    expect(countsOf(snapshot)).to.eql({ a: 1 });
    expect(snapshot.warnings.join()).to.contain(
      `process ${stopped.pid}: it did not answer in time. If it is stopped, as by Ctrl-Z, resume it`,
    );
  });

  it('names the variable to set if nothing is live', async () => {
    const error = await watch(undefined).catch((thrown) => thrown);
    expect(error.code).to.equal('ERR_TICKWATCH_NOT_LIVE');
    expect(error.message).to.match(/^no process is live\. Start the program with TICKWATCH_LIVE=1/);
  });
});
