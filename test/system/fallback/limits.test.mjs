// What the WebAssembly back end cannot do gives one warning, and only when it is asked for.
import { expect } from 'chai';
import { countsOf, interrupt, Project, reportsIn } from '../../support/programs.mjs';

const WASM = { TICKWATCH_BACKEND: 'wasm' };
const NOT_READ =
  /^The WebAssembly back end cannot read other threads, so their figures are missing/;

const codesIn = (stderr) => stderr.match(/(?<=\[)TICKWATCH_\w+/g) ?? [];

/** Runs a program that has `tw`, and gives its warnings' codes and what it printed as JSON. */
async function outcome(source, env = WASM) {
  const project = new Project();
  const file = project.program(`const tw = require('tickwatch');
    const print = (value) => say(JSON.stringify(value));
    ${source}`);
  const { stdout, stderr, status } = await project.node([file], { env }).ended;
  expect(status, stderr).to.equal(0);
  return { codes: codesIn(stderr), printed: JSON.parse(stdout || 'null') };
}

/** A program whose worker runs `inWorker`, and whose main thread then runs `after`. */
const withWorker = (inWorker, after, options = '{}') =>
  `if (threadId > 0) { ${inWorker} } else new Worker(__filename, ${options}).on('exit', () => { ${after} });`;

describe('the WebAssembly back end', () => {
  it('warns of nothing in a program that asks for none of it', async () => {
    const source = withWorker(
      '',
      'record("a"); print(tw.snapshot().warnings); StopWatch.clearAll()',
    );
    expect(await outcome(source)).to.eql({ codes: [], printed: [] });
  });

  it('cannot be live', async () => {
    const source = 'configure({ live: true }); record("a"); print(tw.snapshot().timers.length)';
    expect(await outcome(source)).to.eql({ codes: ['TICKWATCH_NOT_LIVE'], printed: 1 });
  });

  it("says in a snapshot that a worker's figures are missing", async () => {
    const after = `print([tw.snapshot().warnings, tw.snapshot({ threads: 'own' }).warnings])`;
    const { codes, printed } = await outcome(withWorker('record("a")', after));
    expect([codes, printed[0].length, printed[1]]).to.eql([
      ['TICKWATCH_NO_READ_OF_THREADS'],
      1,
      [],
    ]);
    expect(printed[0][0]).to.match(NOT_READ);
  });

  it('says so too when only the worker is on it', async () => {
    const options = `{ env: ${JSON.stringify(WASM)} }`;
    const source = withWorker('record("a")', 'print(tw.snapshot().warnings)', options);
    const { printed } = await outcome(source, { TICKWATCH_NESTED: '1' });
    expect(printed.join()).to.match(NOT_READ);
  });

  it('says so whenever all threads are asked for by name', async () => {
    const { printed } = await outcome(`print(tw.snapshot({ threads: 'all' }).warnings)`);
    expect(printed.join()).to.match(NOT_READ);
  });

  it('merges the snapshots that threads post, as the warning advises', async () => {
    const { printed } = await outcome(`record('a', 2);
      const own = tw.snapshot({ threads: 'own' });
      if (threadId > 0) require('node:worker_threads').parentPort.postMessage(own);
      else new Worker(__filename).on('message', (theirs) => {
        const { timers, warnings, ranks } = tw.mergeSnapshots([own, theirs]);
        print([timers[0].totalNs, warnings, ranks.map((rank) => rank.label)]);
      });`);
    expect(printed).to.eql([4, [], ['main', 'worker 1']]);
  });

  const REQUESTS = {
    NO_READ_OF_THREADS: `tw.snapshot({ threads: 'all' })`,
    NO_CLEAR_OF_THREADS: `StopWatch.clearAll({ threads: 'all' })`,
    NO_COUNTER: `configure({ clock: 'tsc' })`,
    NO_SIGNAL_REPORT: `configure({ reportOnSignal: true })`,
  };
  for (const [code, request] of Object.entries(REQUESTS)) {
    it(`warns once of ${request}`, async () => {
      const { codes } = await outcome(`${request}; configure({ nested: true }); ${request}`);
      expect(codes).to.eql([`TICKWATCH_${code}`]);
    });
  }

  for (const request of [
    `new StopWatch('a', { cpu: true }).start().stop()`,
    `tw.readClock('cpu')`,
  ]) {
    it(`warns once of ${request} where Node has no CPU time of one thread`, async () => {
      const { codes } = await outcome(`delete process.threadCpuUsage; ${request}; ${request}`);
      expect(codes).to.eql(['TICKWATCH_NO_THREAD_CPU_TIME']);
    });
  }

  it('says so in each snapshot that has such CPU time', async () => {
    const { printed } = await outcome(`delete process.threadCpuUsage;
      record('plain');
      const before = tw.snapshot().warnings;
      tw.time('a', () => {}, { cpu: true });
      print([before, tw.snapshot().warnings]);`);
    expect(printed[0]).to.eql([]);
    expect(printed[1].join()).to.include("the whole process's CPU time");
  });

  it('warns at exit too, where the format of the report has no place for it', async () => {
    const env = { ...WASM, TICKWATCH_REPORT: 'out.csv' };
    const { codes } = await outcome(withWorker('record("a")', ''), env);
    expect(codes).to.eql(['TICKWATCH_NO_READ_OF_THREADS']);
  });

  it('warns in a worker that would have to report at exit by itself', async () => {
    const project = new Project();
    const worker = project.program('record("a"); idle().unref()', 'worker.js');
    const main = project.file('main.js', `new (require('worker_threads').Worker)('./${worker}')`);
    const env = { ...WASM, TICKWATCH_REPORT: 'stderr' };
    const { stderr } = await project.node([main], { env }).ended;
    expect([codesIn(stderr), reportsIn(stderr)]).to.eql([['TICKWATCH_NO_WORKER_REPORT'], 0]);
  });

  it('leaves a signal its course, with no report', async () => {
    const project = new Project();
    const file = project.program('record("a"); setImmediate(say, "ready"); idle()');
    const env = { ...WASM, TICKWATCH_REPORT_ON_SIGNAL: '1' };
    const { signal, stderr } = await interrupt(project.node([file], { env }), 'SIGTERM');
    expect([signal, reportsIn(stderr)]).to.eql(['SIGTERM', 0]);
    expect(stderr).to.include('the WebAssembly back end cannot catch signals. Call writeReport()');
  });

  it('hands its figures to tickwatch run at exit, and is named when a signal loses them', async () => {
    const project = new Project();
    const file = project.program(`record('a'); if (process.argv[2]) process.kill(process.pid)`);
    const run = (...args) =>
      project.run(['--out', 'run.json', '--', process.execPath, file, ...args], { env: WASM })
        .ended;
    expect((await run()).stderr).to.equal('');
    expect(countsOf(project.json('run.json'))).to.eql({ a: 1 });
    expect((await run('kill')).stderr)
      .to.include('the WebAssembly back end saves them only in')
      .and.include('Set TICKWATCH_BACKEND=native');
  });
});
