// The installed package with Node for Windows, under Wine, and what only Windows does.
import { copyFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { expect } from 'chai';
import { packedProject, writeFiles } from '../support/packed.mjs';
import { countsOf } from '../support/programs.mjs';
import { windowsNodeBinary } from '../support/tools.mjs';
import { ALL_PASSED, TOUR } from '../support/tour.mjs';
import { Wine } from '../support/wine.mjs';

const CLI = 'node_modules/tickwatch/dist/cli/main.js';
const AWKWARD = ['a b', '', 'say "hi"', '^', 'a&b', '<|>', 'end\\', 'é'];
/** Wine's cmd.exe mangles these. test/cli/run.test.mjs sends them through that of Windows. */
const PERCENT = ['100%', '%PATH%'];
const FILES = {
  'package.json': JSON.stringify({ name: 'app', private: true, scripts: { test: 'node app.js' } }),
  'app.js': `require('tickwatch').time('work', () => {});
    require('fs').writeFileSync('args.json', JSON.stringify(process.argv.slice(2)));
    process.exitCode = Number(process.env.CODE ?? 0);`,
};

describe('the installed package under Wine', () => {
  let wine, cwd;
  before(() => (wine = new Wine()));
  after(() => wine?.stop());
  beforeEach(() => (cwd = packedProject({ ...TOUR, ...FILES })));

  const json = (name) => JSON.parse(readFileSync(join(cwd, name), 'utf8'));
  const program = (source) => (writeFiles(cwd, { 'own.js': source }), 'own.js');

  function expectTour({ status, stdout, stderr }) {
    expect(status, stderr).to.equal(0);
    expect(stdout)
      .to.match(/^win32-x64/)
      .and.match(ALL_PASSED);
  }

  it('passes the tour', () => expectTour(wine.node(['tour.cjs'], { cwd })));

  it('passes the tour in a program that is not named node.exe, as Electron is not', () => {
    copyFileSync(windowsNodeBinary(), join(cwd, 'other.exe'));
    expectTour(wine.run(join(cwd, 'other.exe'), ['tour.cjs'], { cwd }));
  });

  describe('tickwatch run', () => {
    const run = (args, env) => wine.node([CLI, 'run', ...args], { cwd, env });
    // Keeps npm off the network.
    const NPM = { npm_config_update_notifier: 'false' };

    it('runs npm test, and keeps its exit code', () => {
      const { status, stderr } = run(['--', 'npm', 'test'], { ...NPM, CODE: '7' });
      expect(status, stderr).to.equal(7);
      expect(stderr).to.match(/^work +1 /m);
    });

    it('passes awkward arguments through npm unchanged', () => {
      const { status, stderr } = run(['--', 'npm', 'test', '--', ...AWKWARD], NPM);
      expect(status, stderr).to.equal(0);
      expect(json('args.json')).to.eql(AWKWARD);
    });

    it('passes them to a program unchanged, with percent signs and line breaks too', () => {
      run(['--', 'node', 'app.js', ...AWKWARD, ...PERCENT, 'a\nb']);
      expect(json('args.json')).to.eql([...AWKWARD, ...PERCENT, 'a\nb']);
    });

    for (const [command, reason] of [
      [['no-such-command'], 'command not found'],
      [['app.js'], 'it is not executable'],
      [['npm', 'a\nb'], 'line breaks'],
    ]) {
      it(`refuses ${JSON.stringify(command)} in one line`, () => {
        const { status, stdout, stderr } = run(['--', ...command]);
        expect({ status, stdout }).to.eql({ status: 2, stdout: '' });
        expect(stderr).to.match(
          new RegExp(`^tickwatch: cannot run "${command[0]}": .*${reason}.*\n$`),
        );
      });
    }

    it('keeps an exit code of 32 bits, as a crash gives', () => {
      const source = `const args = ['${CLI}', 'run', 'node', 'app.js'];
        console.log(require('child_process').spawnSync('node', args).status.toString(16))`;
      const env = { CODE: String(0xc0000005) };
      expect(wine.node([program(source)], { cwd, env }).stdout).to.equal('c0000005\n');
    });
  });

  describe('a destination', () => {
    const failureOf = (work) =>
      wine.node(
        [
          program(`const fs = require('fs'), { writeReport } = require('tickwatch');
        try { ${work} } catch (error) { console.log(error.message); }`),
        ],
        { cwd },
      ).stdout;

    it('that stays open is left whole, with no draft', () => {
      const before = readdirSync(writeFiles(cwd, { 'out.txt': 'old', 'own.js': '' }));
      expect(failureOf(`fs.openSync('out.txt'); writeReport('out.txt')`)).to.equal(
        'cannot write to "out.txt": a program may have it open (EPERM); close that program\n',
      );
      expect(readFileSync(join(cwd, 'out.txt'), 'utf8')).to.equal('old');
      expect(readdirSync(cwd)).to.eql(before);
    });

    it('with the name of a device is refused', () => {
      expect(failureOf(`writeReport('CON')`)).to.include('does not keep for a device');
      expect(existsSync(join(cwd, 'CON'))).to.equal(false);
    });

    it('may be a named pipe, which gets one connection', () => {
      const source = String.raw`const pipe = '\\\\.\\pipe\\report';
        const server = require('net').createServer((socket) => {
          server.close();
          socket.pipe(process.stdout);
        });
        server.listen(pipe, () =>
          require('child_process').fork('${CLI}', ['run', '--out', pipe, 'node', 'app.js']));`;
      expect(wine.node([program(source)], { cwd }).stdout).to.match(/^work +1 /m);
    });
  });

  describe('on a console', () => {
    const shown = ({ stdout }) => stripVTControlCharacters(stdout);

    it('shows what is not ASCII, from a worker too, and just before process.exit()', () => {
      const source = `const { configure, time, writeReport } = require('tickwatch');
        const { isMainThread, Worker } = require('worker_threads');
        configure({ nested: true });
        time('outer', () => time(isMainThread ? 'größe' : 'naïve', () => {}));
        writeReport('stdout', { rank: isMainThread ? 'main' : 'worker 1' });
        if (isMainThread) new Worker(__filename).on('exit', () => {
          time('café', () => {});
          writeReport('stderr');
          process.exit();
        });`;
      const text = shown(wine.nodeOnConsole([program(source)], { cwd }));
      expect(text).to.match(/└─ ?größe[^]*└─ ?naïve[^]*café/);
    });

    const STUCK = `require('tickwatch').time('work', () => {});
      require('fs').writeFileSync('ready', '');
      for (const until = Date.now() + 100_000; Date.now() < until; );
      process.reallyExit(99);`;

    for (const [how, args, env] of [
      [
        'with reportOnSignal',
        [],
        { TICKWATCH_REPORT: 'out.json', TICKWATCH_REPORT_ON_SIGNAL: '1' },
      ],
      ['under tickwatch run', [CLI, 'run', '--out', 'out.json', 'node'], {}],
    ]) {
      it(`reports on a stuck program at Ctrl-C, ${how}`, () => {
        const options = { cwd, env, ctrlCAt: 'ready', closeAt: 'out.json' };
        const { status } = wine.nodeOnConsole([...args, program(STUCK)], options);
        expect(status, 'the exit code').to.not.equal(99);
        expect(countsOf(json('out.json'))).to.eql({ work: 1 });
      });
    }
  });
});
