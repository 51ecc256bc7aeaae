import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { mergeSnapshots } from '../../dist/snapshot/merge/snapshots.js';
import { buildRun, flatRun, ranksOf, report } from '../report/text/examples.mjs';
import { root, runCli, runNode, scratchFolder } from '../support/process.mjs';
import { serverRun } from '../support/running-snapshots.mjs';
import { snapshotOf, timer } from '../support/snapshots.mjs';

const MAIN = join(root, 'dist/cli/main.js');

describe('tickwatch report', () => {
  let cwd;
  const save = (name, content) => writeFileSync(join(cwd, name), content);
  const run = (args, options) => runCli(['report', ...args], { cwd, ...options });

  function expectOutput(args, stdout, options) {
    expect(run(args, options)).to.include({ stdout, stderr: '', status: 0 });
  }

  beforeEach(() => {
    cwd = scratchFolder();
    save('build.json', JSON.stringify(buildRun()));
  });

  it('prints the report of a saved snapshot, with no colour in a pipe', () => {
    expectOutput(['build.json'], report(buildRun()));
  });

  it('takes columns in one flag or several', () => {
    save('server.json', JSON.stringify(serverRun()));
    const expected = report(serverRun(), { columns: ['longest-block', 'default', 'min'] });
    expectOutput(['server.json', '--columns', 'longest block, default,min'], expected);
    expectOutput(
      ['server.json', '--columns', 'longestBlock', '--columns', 'default,min'],
      expected,
    );
  });

  it('takes a sort key of two words in any spelling', () => {
    save('server.json', JSON.stringify(serverRun()));
    const expected = report(serverRun(), { sort: 'longest-block' });
    expect(expected).not.to.equal(report(serverRun()));
    for (const key of ['longest-block', 'longest block', 'longestBlock']) {
      expectOutput(['server.json', '--sort', key], expected);
    }
  });

  for (const [flag, value, message] of [
    ['--columns', 'time,blocked', /columns must be .*longest-block.*blocked/],
    ['--columns', ',', /columns must be at least one column/],
    ['--sort', 'longest', /choices are .*longest-block/],
  ]) {
    it(`refuses ${flag} ${value}`, () => {
      const { status, stdout, stderr } = run(['build.json', flag, value]);
      expect({ status, stdout }).to.eql({ status: 2, stdout: '' });
      expect(stderr).to.match(message);
    });
  }

  it('merges several files', () => {
    save('flat.json.gz', gzipSync(JSON.stringify(flatRun())));
    expectOutput(['build.json', 'flat.json.gz'], report(mergeSnapshots([buildRun(), flatRun()])));
  });

  it("merges the files that fit a wildcard, typed in the system's shell", () => {
    save('rank-0.json', JSON.stringify(buildRun()));
    save('rank-1.json', JSON.stringify(flatRun()));
    const line = `"${process.execPath}" "${MAIN}" report rank-*.json`;
    const stdout = report(mergeSnapshots([buildRun(), flatRun()]));
    expect(spawnSync(line, { cwd, shell: true, encoding: 'utf8' })).to.include({
      stdout,
      status: 0,
    });
  });

  it('reads stdin for -', () => {
    expectOutput(['-'], report(flatRun()), { input: JSON.stringify(flatRun()) });
  });

  const flags = [
    [
      '-f table --sort self --top 2 --title Nightly',
      { format: 'table', sort: 'self', top: 2, title: 'Nightly' },
    ],
    [
      '--threshold 12.5% --unit ms --ascii --color',
      { threshold: 12.5, unit: 'ms', ascii: true, color: true },
    ],
    ['--match l*,fetch --match -load --width 50', { match: ['l*', 'fetch', '-load'], width: 50 }],
    ['--under build --depth 2 --paths --no-color', { under: 'build', depth: 2, paths: true }],
    ['--groups front --rank 1', { groups: 'front', rank: 1 }],
  ];
  for (const [line, options] of flags) {
    it(`takes ${line}`, () => {
      const snapshot = ranksOf(flatRun(), buildRun());
      save('job.json', JSON.stringify(snapshot));
      expectOutput(['job.json', ...line.split(' ')], report(snapshot, options));
    });
  }

  it('writes to --out in the format of its extension, unless another is asked for', () => {
    expectOutput(['build.json', '--out', 'copy.json.gz'], '');
    expect(JSON.parse(gunzipSync(readFileSync(join(cwd, 'copy.json.gz'))))).to.deep.equal(
      buildRun(),
    );
    expectOutput(['build.json', '-o', 'tree.csv', '-f', 'tree'], '');
    expect(readFileSync(join(cwd, 'tree.csv'), 'utf8')).to.equal(report(buildRun()));
  });

  it('does not write over the file that stdin reads', () => {
    const path = join(cwd, 'build.json');
    const stdin = openSync(path, 'r');
    const result = run(['-', '-f', 'table', '-o', path], { stdio: [stdin, 'pipe', 'pipe'] });
    closeSync(stdin);
    expect(JSON.parse(readFileSync(path))).to.deep.equal(buildRun());
    expect(result.status).to.equal(2);
    expect(result.stderr).to.include('--out must be a file that is not also an input');
  });

  const faults = [
    ['', /give files to read or --pid/],
    ['absent.json', /absent\.json.*no such file/],
    ['cut.json', /cut\.json.*cut off/],
    ['other.json', /other\.json.*not a tickwatch snapshot/],
    ['newer.json', /newer\.json.*format version 2/],
    ['build.json --fromat csv', /unknown option '--fromat' \(Did you mean --format\?\)/],
    ['build.json --format pdf', /'pdf' is invalid\. Allowed choices are table, tree/],
    ['build.json --top \x1b[2J', /'\\x1b\[2J' is invalid\. Not a number/],
    ['build.json --top 0', /top must be a whole number, at least 1; got 0/],
    ['build.json --rank 3', /rank must be the label of one rank \("main"\)/],
    ['build.json --out build.json/a.txt', /cannot write to "build\.json\/a\.txt"/],
    ['build.json --out ./build.json -f table', /--out must be a file that is not also an input/],
    ['build.json --out flame.svg', /--out must be a file for text or HTML, not a picture/],
  ];
  for (const [line, message] of faults) {
    it(`exits with 2 and one line for ${JSON.stringify(line)}`, () => {
      save('cut.json', JSON.stringify(buildRun()).slice(0, 200));
      save('other.json', '{"name":"app"}');
      save('newer.json', JSON.stringify({ ...buildRun(), version: 2 }));
      const { status, stdout, stderr } = run(line.split(' ').filter(Boolean));
      expect({ status, stdout }).to.deep.equal({ status: 2, stdout: '' });
      expect(stderr)
        .to.match(/^tickwatch: .*\n$/)
        .and.to.match(message);
      expect(JSON.parse(readFileSync(join(cwd, 'build.json')))).to.deep.equal(buildRun());
    });
  }

  for (const last of ['large.json', '--help']) {
    it(`ends quietly at a closed pipe for ${last}`, async () => {
      const timers = Array.from({ length: 5000 }, (_, index) => timer(`name ${index}`, [1]));
      save('large.json', JSON.stringify(snapshotOf({ timers })));
      const child = spawn(process.execPath, [MAIN, 'report', last], { cwd });
      child.stdout.destroy();
      const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
      expect({ status, stderr: stderr.join('') }).to.deep.equal({ status: 0, stderr: '' });
    });
  }

  it('runs where addons cannot load', () => {
    const { stdout, status } = runNode(['--no-addons', MAIN, 'report', 'build.json'], { cwd });
    expect({ stdout, status }).to.deep.equal({ stdout: report(buildRun()), status: 0 });
  });
});

describe('tickwatch', () => {
  it('has help with an example for every command', () => {
    const help = runCli(['--help']);
    expect(help.status).to.equal(0);
    const listed = help.stdout
      .split('Commands:')[1]
      .split('\n\n')[0]
      .match(/(?<=^ {2})[\w-]+/gm);
    expect(listed).to.include('report');
    for (const command of listed.filter((name) => name !== 'help')) {
      const { status, stdout } = runCli([command, '--help']);
      expect(status).to.equal(0);
      expect(stdout).to.match(new RegExp(`Examples?:\\n {2}tickwatch ${command}`));
    }
  });

  it('prints its version', () => {
    const { version } = JSON.parse(readFileSync(join(root, 'package.json')));
    expect(runCli(['--version'])).to.include({ stdout: `${version}\n`, status: 0 });
  });

  it('exits with 2 for no command or an unknown one', () => {
    const bare = runCli([]);
    expect(bare.status).to.equal(2);
    expect(bare.stderr).to.match(/^Usage: tickwatch/);
    expect(runCli(['reprot'])).to.include({
      status: 2,
      stderr: "tickwatch: unknown command 'reprot' (Did you mean report?)\n",
    });
  });

  it('says that --auto needs run', () => {
    expect(runCli(['--auto', '--', 'node', 'build.mjs'])).to.include({
      status: 2,
      stderr:
        "tickwatch: unknown option '--auto'. Put run before it: tickwatch run --auto -- ...\n",
    });
  });

  it('says how to time a script that is given as the command', () => {
    expect(runCli(['build.mjs'])).to.include({
      status: 2,
      stderr:
        "tickwatch: unknown command 'build.mjs'. To time it: tickwatch run --auto -- node build.mjs\n",
    });
    expect(runCli(['npm', 'test']).stderr).to.equal(
      "tickwatch: unknown command 'npm'. To time it: tickwatch run --auto -- npm ...\n",
    );
  });
});
