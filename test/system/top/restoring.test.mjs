import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { LiveProject } from '../../support/live.mjs';
import { ALL_ON, SERVER } from './programs.mjs';
import { Shell, until } from './shell.mjs';

/** Loaded into `top`. It notes the pid, and throws on request. */
const PRELOAD = `
  require('node:fs').writeFileSync('pid', String(process.pid));
  process.on('SIGUSR2', () => { throw new Error('unforeseen'); });`;
const TABLE = /^request [^]*^q quit/m;

describe('top gives the terminal back', () => {
  let project, program, shell, before, pid;

  beforeEach(async () => {
    project = new LiveProject();
    project.file('preload.js', PRELOAD);
    [program, shell] = await Promise.all([
      project.live(SERVER, ALL_ON),
      new Shell(project).ready(),
    ]);
    before = shell.state;
    shell.type('ulimit -c 0; NODE_OPTIONS="-r ./preload.js" $TOP\n');
    await shell.shows(TABLE);
    pid = project.json('pid');
    expect(shell.state).to.include({ screen: 'alternate', hasCursor: false, wraps: false });
    expect(shell.state.termios).not.to.equal(before.termios);
  });
  afterEach(() => project.endAll());

  async function expectPrompt(status) {
    await shell.shows(/^\$\n*(?![^])/m);
    expect(shell.state).to.eql(before);
    shell.type('echo "status $?."\n');
    await shell.shows(new RegExp(`^status ${status}\\.\n\\$\n*(?![^])`, 'm'));
  }

  for (const [name, key] of Object.entries({ q: 'q', 'Ctrl-C': '\x03' })) {
    it(`at ${name}`, async () => {
      shell.type(key);
      await expectPrompt(0);
    });
  }

  for (const [signal, number] of Object.entries({
    SIGHUP: 1,
    SIGINT: 2,
    SIGQUIT: 3,
    SIGTERM: 15,
  })) {
    it(`at ${signal}, and ends by it`, async () => {
      process.kill(pid, signal);
      await expectPrompt(128 + number);
    });
  }

  it('before an uncaught error is printed', async () => {
    process.kill(pid, 'SIGUSR2');
    await expectPrompt(1);
    expect(shell.lines).to.include('Error: unforeseen');
  });

  it('when the program ends, and leaves the last table in sight', async () => {
    program.child.kill('SIGKILL');
    await expectPrompt(0);
    await shell.shows(
      /^request [^]*^tickwatch: the program has ended, or is no longer live; start it/m,
    );
  });

  it('at Ctrl-Z and SIGTSTP, and takes it again at fg in its new size', async () => {
    for (const [stop, rows] of [
      [() => shell.type('\x1a'), 12],
      [() => process.kill(pid, 'SIGTSTP'), 30],
    ]) {
      stop();
      await expectPrompt(148);
      shell.resize(80, rows);
      shell.type('fg\n');
      await shell.shows(new RegExp(`^app\\d\\.js.*(\n.*){${rows - 2}}\nq quit.*$`));
    }
    shell.type('q');
    await expectPrompt(0);
  });

  it('and ends when the terminal is closed', async () => {
    const isRunning = () => {
      try {
        return !/^State:\s+Z/m.test(readFileSync(`/proc/${pid}/status`, 'utf8'));
      } catch {
        return false;
      }
    };
    expect(isRunning()).to.equal(true);
    shell.close();
    await until(() => !isRunning());
  });
});
