import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { expect } from 'chai';
import { root } from '../support/process.mjs';
import { CLI, Project, reportsIn } from '../support/programs.mjs';

const NODE = process.execPath;
const RUN = [NODE, CLI, 'run', '--'];
const CTRL_C = '\x03';
const COLUMNS = 50;
const STUCK = `record('load'); begin('stuck'); say('ready'); spin();`;
const ON = { TICKWATCH_REPORT: 'stderr', TICKWATCH_REPORT_ON_SIGNAL: '1' };

describe('a program on a real terminal', () => {
  let project;
  beforeEach(() => (project = new Project()));
  afterEach(() => expect(readdirSync(project.path('tmp')), 'temporary files').to.eql([]));

  /** Each step waits for a text on the screen, and then types some keys. */
  async function session(command, steps, env) {
    const terminal = ['python3', join(root, 'test/system/terminal.py'), String(COLUMNS)];
    const { child, says, ended } = project.start([...terminal, ...command], {
      // On later versions of Node, npm would leave a cache among the temporary files.
      env: { TERM: 'xterm', NO_COLOR: '', NODE_DISABLE_COMPILE_CACHE: '1', ...env },
    });
    for (const [cue, keys] of steps) {
      await says(cue);
      child.stdin.write(keys);
    }
    const { status, stdout } = await ended;
    const screen = stripVTControlCharacters(stdout).replace(/\r|\^C/g, '');
    expect(screen).to.match(/^load +1 +5\.00 ms/m);
    expect(reportsIn(screen)).to.equal(1);
    return { status, screen, raw: stdout };
  }

  for (const [how, prefix, env] of [
    ['reportOnSignal', [], ON],
    ['tickwatch run', RUN, {}],
  ]) {
    it(`stops at Ctrl-C under ${how}, with a report in colour that fits`, async () => {
      const command = [...prefix, NODE, project.program(STUCK)];
      const { status, screen, raw } = await session(command, [['ready', CTRL_C]], env);
      expect(status).to.equal(130);
      expect(raw).to.include('\x1b[1m');
      expect(screen.split('\n').filter((line) => line.length > COLUMNS)).to.eql([]);
    });

    it(`gives the terminal back in its former mode under ${how}`, async () => {
      project.program(`record('load'); process.stdin.setRawMode(true); process.kill(process.pid);`);
      const command = ['sh', '-c', '"$@"; stty -a', 'sh', ...prefix, NODE, 'app.js'];
      expect((await session(command, [], env)).screen).to.match(/\sicanon\s/);
    });

    it(`takes no further step when Ctrl-C ends the child that it waits for, under ${how}`, async () => {
      // Node blocks signals until the child has started, and even plain Node may then take a step.
      project.program(`record('load');
        const script = 'sleep 0.3; echo ready; sleep 50';
        require('child_process').spawnSync('sh', ['-c', script], { stdio: 'inherit' });
        say('went on');`);
      const result = await session([...prefix, NODE, 'app.js'], [['ready', CTRL_C]], env);
      expect(result.status).to.equal(130);
      expect(result.screen).not.to.include('went on');
    });
  }

  describe('with stty tostop', () => {
    const TOSTOP = ['sh', '-c', 'stty tostop; exec "$@"', 'sh'];

    for (const [how, prefix, env] of [
      ['reportOnSignal', [], ON],
      ['reportOnSignal to /dev/tty', [], { ...ON, TICKWATCH_REPORT: '/dev/tty' }],
      ['tickwatch run', RUN, {}],
    ]) {
      it(`reports at Ctrl-C under ${how}`, async () => {
        const command = [...TOSTOP, ...prefix, NODE, project.program(STUCK)];
        expect((await session(command, [['ready', CTRL_C]], env)).status).to.equal(130);
      });

      it(`reports and ends where only a worker imports tickwatch, under ${how}`, async () => {
        project.program(`record('load')`, 'w.js');
        project.file('app.js', `new (require('worker_threads').Worker)('./w.js')`);
        expect((await session([...TOSTOP, ...prefix, NODE, 'app.js'], [], env)).status).to.equal(0);
      });
    }
  });

  it('reads the keyboard under tickwatch run, and hears Ctrl-C once', async () => {
    project.program(`record('load'); let heard = 0;
      process.on('SIGINT', () => { heard++; setTimeout(() => say('heard'), 500); });
      process.stdin.on('data', (line) => { say('got ' + line); process.exit(heard); });
      say('ready on a terminal: ' + process.stdout.isTTY);`);
    const steps = [
      ['terminal: true', CTRL_C],
      ['heard', 'yes\n'],
    ];
    const { status, screen } = await session([...RUN, NODE, 'app.js'], steps);
    expect(status).to.equal(1);
    expect(screen).to.include('got yes');
  });

  for (const [what, wrapper] of [
    ['npm', ['npm', '--silent', '--no-update-notifier', 'start']],
    ['a command that leaves the process group', ['timeout', '50', NODE, 'app.js']],
  ]) {
    it(`stops at Ctrl-C under tickwatch run and ${what}`, async () => {
      project.file(
        'package.json',
        JSON.stringify({ scripts: { start: `node ${project.program(STUCK)}` } }),
      );
      const { status } = await session([...RUN, ...wrapper], [['ready', CTRL_C]]);
      expect(status).to.equal(130);
    });
  }
});
