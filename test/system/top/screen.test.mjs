import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { LiveProject } from '../../support/live.mjs';
import { ALL_ON, CLUSTER, MANY_NAMES, SERVER, STUCK } from './programs.mjs';
import { Shell, until } from './shell.mjs';

describe('top on a real terminal', () => {
  let project, shell;
  beforeEach(async () => {
    project = new LiveProject();
    shell = await new Shell(project).ready();
  });
  afterEach(() => project.endAll());

  it('finds a program, and answers the keys for format, sort and filter', async () => {
    const { pid } = await project.live(SERVER, ALL_ON);
    shell.type('$TOP\n');
    await shell.shows(new RegExp(`^app\\d\\.js \\(pid ${pid}\\), .*\nevent loop <?\\d+% busy\n`));
    await shell.shows(/^name +calls\/s +▼running +p50 +p99 +block +failed +open\nrequest /m);
    await shell.shows(/^[├└]─ fails +[\d.]+k? +<?[\d.]+%( +[\d.]+ .?s){3} +[1-9]\d* +0$/m);
    shell.type('t\x1b[D');
    await shell.shows(/▼calls\/s.*\ndb [^]*t tree/);
    shell.type('/REQ');
    await shell.shows(/^name.*\nrequest .*\n\n[^]*^filter: REQ_/m);
    shell.type('\x1b');
    await shell.shows(/^name.*\ndb [^]*\/ filter/m);
    expect(shell.output, 'no erasing of the screen').not.to.include('\x1b[2J');
  });

  it('scrolls, follows resizes while paused, and escapes names', async () => {
    await project.live(MANY_NAMES, ALL_ON);
    shell.type('$TOP --sort name --format table\n');
    await shell.shows(/rows 1-\d+ of 43/);
    shell.type('p');
    const [title] = await shell.shows(/^PAUSED.*/);
    await shell.shows(/^a 日本語.*….*語 end .* 0\nb \\x1b\[2J.*title\\x07 .* 0\nc 🚀/m);
    shell.resize(40, 10);
    await shell.shows(/^PAUSED.*\n.*\n.*\n▼name.*%?\na 日.*end +[\d.]+k? .*(\n.*){4}\nq quit.*$/);
    shell.resize(7, 2);
    await shell.shows(/^a .*….*\nq quit$/);
    shell.resize(120, 30);
    await shell.shows(/rows 1-25 of 43$/);
    shell.type('\x1b[F');
    await shell.shows(/^row 40 .*\nq quit.*rows 19-43 of 43$/m);
    expect(shell.lines[0]).to.equal(title);
    shell.type('p');
    await shell.shows(/^app\d\.js/);
  });

  it('shows a program that is stuck in a loop', async () => {
    await project.live(STUCK, ALL_ON);
    shell.type('$TOP\n');
    await shell.shows(/event loop 100% busy/);
    await shell.shows(/^└─ loop +0 +100\.0% .* 1 +[\d.]+ m?s$/m);
    const [, first] = await shell.shows(/^A call of loop has been open for ([\d.]+ m?s)/m);
    const [, later] = await shell.shows(new RegExp(`open for (?!${first})([\\d.]+ m?s)`));
    expect(later).not.to.equal(first);
  });

  it('merges a cluster', async () => {
    await project.live(CLUSTER, ALL_ON);
    shell.type('$TOP --format table\n');
    await shell.shows(
      /^app\d\.js \(3 processes\).*\nbusiest event loop .* \(pid \d+\), average of \d/,
    );
    const [, open] = await shell.shows(/^serve .* (\d+) +≥[\d.]+ m?s$/m);
    expect(open).to.equal('2');
  });

  it('names the variables that a program lacks, and has no colour under NO_COLOR', async () => {
    await project.live(SERVER);
    shell.type('NO_COLOR=1 $TOP\nt');
    await shell.shows(/^db +[\d.]+k? +- +[\d.]+ .?s +- +- +- +0 +0$/m);
    await shell.shows(/RUNNING=1\.\n.*PERCENTILES=1\.\n.*NESTED=1\.\nq quit/);
    // eslint-disable-next-line no-control-regex
    expect(shell.output).not.to.match(/\x1b\[\d*m/);
  });

  it('answers keys while a process does not', async () => {
    const program = await project.live(SERVER, ALL_ON);
    shell.type('$TOP\n');
    await shell.shows(/^request/m);
    program.child.kill('SIGSTOP');
    // Linux lists a socket's path once more for each connection that waits.
    const [socket] = project.files();
    await until(() => readFileSync('/proc/net/unix', 'utf8').split(socket).length > 2);
    shell.type('/abc');
    await shell.shows(/filter: abc_/);
    shell.type('\x03');
    await shell.shows(/\$TOP\n\$\n/);
    expect(shell.output, 'the reading has not ended').not.to.include('warning');
  });

  for (const [where, command] of Object.entries({
    'stdin is not the terminal': '$TOP --no-color < /dev/null',
    'the terminal is dumb': 'TERM=dumb $TOP',
  })) {
    it(`prints plain tables where ${where}`, async () => {
      await project.live(SERVER, ALL_ON);
      shell.type(`${command}\n`);
      await shell.shows(/^request [^]*^request /m);
      expect(shell.output).not.to.include('\x1b');
    });
  }
});
