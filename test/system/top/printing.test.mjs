import { expect } from 'chai';
import { LiveProject } from '../../support/live.mjs';
import { CLI } from '../../support/programs.mjs';
import { ALL_ON, SERVER } from './programs.mjs';

const TOP = [process.execPath, CLI, 'top', '--interval', '0.1'];

describe('top without a terminal', () => {
  let project;
  beforeEach(() => (project = new LiveProject()));
  afterEach(() => project.endAll());

  it('prints as many plain tables as asked, of the process that is named', async () => {
    await project.live(SERVER, ALL_ON);
    const { pid } = await project.live(SERVER, ALL_ON);
    const flags = ['--count', '2', '--match', 'db', '--ascii'];
    const { status, stdout, stderr } = await project.start([...TOP, String(pid), ...flags]).ended;
    expect({ status, stderr }).to.eql({ status: 0, stderr: '' });
    expect(stdout.match(/^app\d\.js \(.*\)/gm)).to.eql(Array(2).fill(`app1.js (pid ${pid})`));
    expect(stdout).to.match(/^[ -~\n]+$/);
    expect(stdout).not.to.include('fails');
  });

  it('prints 20 rows, or as many as --top says', async () => {
    await project.live(
      `for (let i = 0; i < 25; i++) new StopWatch('row ' + i).start(); ${SERVER}`,
      ALL_ON,
    );
    const print = async (...flags) =>
      (
        await project.start([...TOP, '--count', '1', '-f', 'table', '--match', 'row *', ...flags])
          .ended
      ).stdout;
    const [some, all] = [await print(), await print('--top', '25')];
    expect([some, all].map((text) => text.match(/^row /gm).length)).to.eql([20, 25]);
    expect(some).to.include('\n5 more rows; --top 25 shows all.\n');
    expect(all).not.to.include('--top');
  });

  it('ends with the program', async () => {
    const program = await project.live(SERVER, ALL_ON);
    const top = project.start(TOP);
    await top.says('request');
    program.child.kill('SIGKILL');
    expect(await top.ended).to.include({
      status: 0,
      stderr:
        'tickwatch: the program has ended, or is no longer live; start it with TICKWATCH_LIVE=1, and run top again\n',
    });
  });

  it('ends quietly at a closed pipe', async () => {
    await project.live(SERVER, ALL_ON);
    const piped = ['bash', '-o', 'pipefail', '-c', '"$@" | head -1', 'bash', ...TOP];
    const ended = await project.start(piped).ended;
    expect(ended).to.include({ status: 0, stderr: '' });
    expect(ended.stdout).to.match(/^app\d\.js.*\n$/);
  });

  it('exits with 2 if nothing is live, and names the variable', async () => {
    const ended = await project.start(TOP).ended;
    expect(ended).to.include({ status: 2, stdout: '' });
    expect(ended.stderr).to.include('TICKWATCH_LIVE=1');
  });

  for (const [args, message] of Object.entries({
    '--interval 0': '--interval must be a number from 0.1 to 86400; got 0',
    '--count 1.5': '--count must be a whole number, at least 1; got 1.5',
    '--top 0': '--top must be a whole number, at least 1; got 0',
    '--sort cpu':
      'Allowed choices are name, calls, ran, self-ran, p50, p99, longest-block, failed, open.',
  })) {
    it(`refuses ${args}`, async () => {
      const { status, stderr } = await project.start([...TOP, ...args.split(' ')]).ended;
      expect(status).to.equal(2);
      expect(stderr).to.include(message);
    });
  }
});
