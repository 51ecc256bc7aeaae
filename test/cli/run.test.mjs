import { chmodSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { expect } from 'chai';
import { readHistory } from '../../dist/index.js';
import { ON_WINDOWS } from '../support/applies.mjs';
import { countsOf, Project, reportsIn, TMPDIR } from '../support/programs.mjs';

const NODE = process.execPath;
const NESTED = `time('build', () => { time('parse', () => {}); time('parse', () => {}); });`;

/** A command that runs programs one after another. Each is a file and its own variables. */
const inTurn = (...programs) => [
  NODE,
  '-e',
  `for (const [file, env] of ${JSON.stringify(programs)}) {
    require('child_process').execFileSync(process.execPath, [file], { env: { ...process.env, ...env }, stdio: 'inherit' });
  }`,
];

describe('tickwatch run', () => {
  let project;
  beforeEach(() => (project = new Project()));
  afterEach(() => expect(readdirSync(project.path('tmp')), 'temporary files').to.eql([]));

  const run = (source, flags = [], options = {}) =>
    project.run([...flags, '--', NODE, project.program(source)], options).ended;

  it('prints the tree, with percentiles, to stderr', async () => {
    const result = await run(`${NESTED} say('done')`);
    expect(result).to.include({ stdout: 'done\n', status: 0 });
    expect(result.stderr).to.match(/p99[^]*^build +1 .*\n└─ parse +2 /m);
    expect(reportsIn(result.stderr)).to.equal(1);
  });

  it('passes on stdin, arguments and the exit code, also without --', async () => {
    project.program(
      `record('x'); say(process.argv.slice(2)); process.stdin.pipe(process.stdout); process.exitCode = 42`,
    );
    const { child, ended } = project.run([NODE, 'app.js', '--help', '--out', 'a b', '$x']);
    child.stdin.end('input');
    expect(await ended).to.include({ stdout: '--help,--out,a b,$x\ninput', status: 42 });
  });

  for (const [what, args] of [
    ['awkward arguments', ['a b', '', 'say "hi"', '^', 'a&b', '<|>', '!x!', 'end\\', 'é']],
    ['percent signs [needs escaped %]', ['100%', '%PATH%', '%1']],
  ]) {
    it(`runs a script of the shell with ${what}, and keeps its exit code`, async () => {
      project.program(
        `record('x'); say(JSON.stringify(process.argv.slice(2))); process.exitCode = 9`,
      );
      if (ON_WINDOWS) project.file('tool.cmd', `@"${NODE}" app.js %*\r\n`);
      else chmodSync(project.path(project.file('tool', `#!/bin/sh\n"${NODE}" app.js "$@"`)), 0o755);
      const result = await project.run(['./tool', ...args]).ended;
      expect(result).to.include({ stdout: `${JSON.stringify(args)}\n`, status: 9 });
      expect(reportsIn(result.stderr)).to.equal(1);
    });
  }

  it('writes to /dev/stdout, and to the null device', async () => {
    expect(reportsIn((await run(NESTED, ['--out', '/dev/stdout'])).stdout)).to.equal(1);
    const result = await run(NESTED, ['--out', devNull]);
    expect(result).to.include({ status: 0, stdout: '', stderr: '' });
  });

  it('reports after an uncaught exception', async () => {
    const result = await run(`time('build', () => { throw new Error('boom'); })`);
    expect(result.status).to.equal(1);
    expect(result.stderr).to.match(/Error: boom[^]*^build +1 /m);
  });

  it('merges every thread and process', async () => {
    const source = `record('task');
      if (threadId === 0) {
        new Worker(__filename);
        const depth = Number(process.argv[2] ?? 0);
        if (depth < 2) require('child_process').fork(__filename, [depth + 1]);
      }`;
    expect(await run(source, ['--out', 'out.json'])).to.include({ status: 0, stderr: '' });
    const snapshot = project.json('out.json');
    expect(snapshot.timers[0]).to.include({ name: 'task', count: 6, totalNs: 30e6 });
    expect(new Set(snapshot.ranks.map((rank) => rank.pid)).size).to.equal(3);
  });

  it('covers workers whose main thread imports tickwatch later or never [needs exit handlers]', async () => {
    project.program(`record('task')`, 'w.js');
    const main = `new (require('worker_threads').Worker)('./w.js')`;
    project.file('never.js', main);
    project.file('later.js', `${main}.on('exit', () => require('./w.js'))`);
    const command = inTurn(['never.js'], ['later.js']);
    expect(await project.run(['-o', 'out.json', ...command]).ended).to.include({ stderr: '' });
    expect(countsOf(project.json('out.json'))).to.eql({ task: 3 });
  });

  it('names ranks as their launcher numbered them', async () => {
    project.program(`record('task')`);
    const command = inTurn(['app.js', { PMI_RANK: '0' }], ['app.js', { PMI_RANK: '1' }]);
    await project.run(['-o', 'out.json', ...command]).ended;
    expect(project.json('out.json').ranks.map((rank) => rank.label)).to.eql(['rank 0', 'rank 1']);
  });

  it("leaves the program's own report, and settings from the environment, in force", async () => {
    const env = { TICKWATCH_NESTED: '0' };
    const result = await run(`configure({ report: 'own.json' }); ${NESTED}`, [], { env });
    expect(countsOf(project.json('own.json'))).to.eql({ build: 1, parse: 2 });
    expect(result.stderr).to.match(/^parse +2 /m);
  });

  it('takes the report options', async () => {
    const flags = ['-o', '-', '-f', 'table', '--match', 'pa*', '--title', 'Nightly'];
    const { stdout, stderr } = await run(NESTED, flags);
    expect(stdout)
      .to.match(/^Nightly: [^]*^parse +2 /m)
      .and.not.include('build');
    expect(stderr).to.equal('');
  });

  it('records what a trace or a sort by CPU time needs', async () => {
    await run(NESTED, ['--out', 'out.trace']);
    const events = project.json('out.trace').traceEvents.filter(({ name }) => name === 'parse');
    expect(events).to.have.length.of.at.least(2);
    await run(NESTED, ['--sort', 'cpu', '--out', 'out.json']);
    expect(project.json('out.json').timers[0]).to.have.property('cpuUserNs');
  });

  for (const column of ['cpu', 'sys']) {
    it(`records CPU time for the ${column} column`, async () => {
      const { stderr } = await run(NESTED, ['--columns', `calls,${column}`]);
      expect(stderr).to.match(new RegExp(`^name +calls +${column}\\nbuild +1 +\\d`, 'm'));
    });
  }

  for (const [value, isOn] of [
    [undefined, true],
    [' ', true],
    ['1', true],
    ['0', false],
  ]) {
    it(`has running time ${isOn ? 'on' : 'off'} where TICKWATCH_RUNNING is ${JSON.stringify(value)}`, async () => {
      const source = `${NESTED} say(configure().running)`;
      const { stdout, stderr } = await run(source, [], { env: { TICKWATCH_RUNNING: value } });
      const shown = [/^ran .* in sections/m, /^name .* waited +longest block/m].map((it) =>
        it.test(stderr),
      );
      expect([stdout, ...shown]).to.eql([`${isOn}\n`, isOn, isOn]);
    });
  }

  it('falls back to stderr, and keeps the exit code, where --out fails in the end', async () => {
    const source = `${NESTED} require('fs').mkdirSync('out.json'); process.exitCode = 3`;
    const result = await run(source, ['--out', 'out.json']);
    expect(result.status).to.equal(3);
    expect(result.stderr).to.match(/^tickwatch: cannot write to .*out\.json[^]*^build +1 /m);
  });

  describe('where nothing was timed', () => {
    it('says that the command did not import tickwatch', async () => {
      const result = await project.run([NODE, '-e', 'process.exit(5)']).ended;
      expect(result.status).to.equal(5);
      expect(result.stderr).to.match(/^tickwatch: nothing was timed: .*did not import[^\n]*\n$/);
    });

    it('says that --auto goes before the command', async () => {
      project.file('plain.js', '');
      expect(await project.run([NODE, 'plain.js', '--auto']).ended).to.include({
        status: 0,
        stderr:
          'tickwatch: nothing was timed: --auto was passed to the command. Put it before the command: tickwatch run --auto -- ...\n',
      });
    });

    it('says that nothing recorded, and replaces an earlier file', async () => {
      project.file('out.json', 'stale');
      const { stderr } = await run(`new StopWatch('unused')`, ['--out', 'out.json']);
      expect(stderr).to.match(/^tickwatch: nothing was timed: no stopwatch[^\n]*\n$/);
      expect(project.json('out.json').ranks).to.have.length(1);
    });
  });

  describe('--history', () => {
    const runs = () => readHistory(project.path('runs.jsonl'));

    it('adds a run with what the flags say', async () => {
      const notes = { experiment: 'build', comment: 'cold', revision: 'v1', machine: 'ci' };
      const flags = Object.entries(notes).flatMap(([name, value]) => [`--${name}`, value]);
      const more = ['--job-id', 'j7', '--flops', '1e9', '--ranks', '4', '--history', 'runs.jsonl'];
      expect(reportsIn((await run(NESTED, [...flags, ...more])).stderr)).to.equal(1);
      expect(runs()[0]).to.include({ ...notes, jobId: 'j7', flops: 1e9, ranks: 4 });
      expect(countsOf(runs()[0])).to.eql({ build: 1, parse: 2 });
    });

    it("names the run after any command, and stores the command's whole time", async () => {
      project.file('sleep.js', 'setTimeout(() => {}, 100)');
      await project.run(['--history', 'runs.jsonl', NODE, 'sleep.js']).ended;
      expect(runs()[0]).to.deep.include({ experiment: `${NODE} sleep.js`, timers: [] });
      expect(runs()[0].totalNs).to.be.at.least(1e8);
    });

    it('leaves out a run that failed', async () => {
      const result = await run(`${NESTED} process.exit(3)`, ['--history', 'runs.jsonl']);
      expect(result.status).to.equal(3);
      expect(result.stderr).to.include('left out of the history');
      expect(existsSync(project.path('runs.jsonl'))).to.equal(false);
    });
  });

  for (const [args, message] of [
    [['--top', '0'], 'top must be'],
    [['--out', 'gone/out.json'], 'cannot write to'],
    [['--out', '.'], 'it is a folder; give the path of a file'],
    [['--out', 'flame.png'], 'not a picture'],
    [['--history', 'gone/runs.jsonl'], 'cannot write to'],
    [['--history', 'runs.gz'], 'not gzipped'],
    [['--history', 'kept', '--out', './kept'], 'another file than --history'],
    [['--history', 'kept', '--experiment', ''], 'experiment must be'],
    [['--experiment', 'build'], 'need --history'],
    [['no-such-command'], 'cannot run "no-such-command": command not found'],
    [['./kept'], 'it is not executable. Put the program that runs it before it.'],
    [['app.js'], 'Put node before it: -- node app.js'],
    [
      ['node app.js'],
      'tickwatch: cannot run "node app.js": command not found. If this is a whole command, leave out its quotes: -- node app.js\n',
    ],
    [['--frequency'], "unknown option '--frequency'. See: tickwatch run --help"],
  ]) {
    it(`refuses ${args.join(' ')} in one line, and runs nothing`, async () => {
      project.file('kept', 'content');
      const result = await project.run([...args, NODE, '-p', '"ran"']).ended;
      expect(result).to.include({ status: 2, stdout: '' });
      expect(result.stderr)
        .to.match(/^tickwatch: [^\n]*\n$/)
        .and.include(message);
      expect(readFileSync(project.path('kept'), 'utf8')).to.equal('content');
    });
  }

  it('needs a command, and a folder for temporary files', async () => {
    expect(await project.run([]).ended).to.include({ status: 2 });
    const result = await run('', [], { env: { [TMPDIR]: project.path('gone') } });
    expect(result.status).to.equal(2);
    expect(result.stderr).to.include(`set ${TMPDIR}`);
  });
});
