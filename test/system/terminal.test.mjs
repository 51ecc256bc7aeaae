import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { logOfTimers } from '../history/seeded.mjs';
import { fixture } from '../history/support.mjs';
import { buildRun, report } from '../report/text/examples.mjs';
import { root, scratchFolder } from '../support/process.mjs';
import { serverRun } from '../support/running-snapshots.mjs';
import { snapshotOf, timer } from '../support/snapshots.mjs';

const COMMAND = [process.execPath, join(root, 'dist/cli/main.js'), 'report', 'run.json'];

describe('reports on a real terminal', () => {
  let cwd;

  function onTerminal(columns, command, env) {
    const args = [join(root, 'test/system/terminal.py'), String(columns), ...command];
    const options = {
      cwd,
      encoding: 'utf8',
      env: { PATH: process.env.PATH, TERM: 'xterm', ...env },
    };
    return execFileSync('python3', args, options).replaceAll('\r\n', '\n');
  }

  beforeEach(() => {
    cwd = scratchFolder();
    writeFileSync(join(cwd, 'run.json'), JSON.stringify(buildRun()));
  });

  for (const width of [45, 60, 120]) {
    it(`fit ${width} columns, in colour`, () => {
      expect(onTerminal(width, COMMAND)).to.equal(report(buildRun(), { width, color: true }));
    });
  }

  it('keep running time, waits and findings on 80 columns', () => {
    writeFileSync(join(cwd, 'run.json'), JSON.stringify(serverRun()));
    const lines = onTerminal(80, [...COMMAND, '--no-color']).split('\n');
    expect(lines[3]).to.match(/^name +calls +failed +time +% +ran .*waited +longest block$/);
    expect(lines).to.include('render blocked the event loop for up to 82 ms (in request)');
    expect(lines.filter((line) => line.length > 80)).to.eql([]);
  });

  it('take 80 columns where the terminal does not know its size', () => {
    expect(onTerminal(0, COMMAND)).to.equal(report(buildRun(), { width: 80, color: true }));
  });

  it('have no colour under NO_COLOR, TERM=dumb or --no-color', () => {
    const plain = report(buildRun(), { width: 60 });
    expect(onTerminal(60, COMMAND, { NO_COLOR: '1' })).to.equal(plain);
    expect(onTerminal(60, COMMAND, { TERM: 'dumb' })).to.equal(plain);
    expect(onTerminal(60, [...COMMAND, '--no-color'])).to.equal(plain);
  });

  it('let flags win over the terminal and NO_COLOR', () => {
    const text = onTerminal(45, [...COMMAND, '--color', '--width', '70'], { NO_COLOR: '1' });
    expect(text).to.equal(report(buildRun(), { width: 70, color: true }));
  });

  it('write a file whole and plain', () => {
    expect(onTerminal(45, [...COMMAND, '--out', 'out.txt'])).to.equal('tickwatch: wrote out.txt\n');
    expect(readFileSync(join(cwd, 'out.txt'), 'utf8')).to.equal(report(buildRun()));
  });

  it('are confirmed when run or compare writes them to a file', () => {
    writeFileSync(join(cwd, 'app.js'), 'function work() {} work();');
    const say = (line) =>
      onTerminal(80, [...COMMAND.slice(0, 2), ...line.split(' ')], { TICKWATCH_CACHE: '0' });
    expect(say('run --auto --out timings.html node app.js')).to.equal(
      'tickwatch: wrote timings.html\n',
    );
    expect(say('run --auto --out %r.json node app.js')).to.match(
      /^tickwatch: wrote \/.*\/0\.json\n$/,
    );
    expect(say('compare run.json run.json --out a.md')).to.equal('tickwatch: wrote a.md\n');
    expect(say('run --auto --out /dev/stdout node app.js')).not.to.include('wrote');
  });

  it('fit the terminal on stderr while stdout is a file', () => {
    const text = onTerminal(60, ['sh', '-c', '"$@" --out stderr > out.txt', 'sh', ...COMMAND]);
    expect(text).to.equal(report(buildRun(), { width: 60, color: true }));
  });

  const slowInputs = {
    'plot - --out page.html': () => logOfTimers(1000, 20, () => 1),
    'history - --out runs.csv': () => readFileSync(fixture('runs.jsonl'), 'utf8').repeat(1500),
  };
  for (const [line, input] of Object.entries(slowInputs)) {
    it(`show and erase the progress of ${line}`, () => {
      writeFileSync(join(cwd, 'input'), input());
      // The pause cannot start before the command reads, since the first part overfills the pipe.
      const slowly = '{ head -c 500000 input; sleep 1.1; tail -c +500001 input; } | "$@"';
      const command = ['sh', '-c', slowly, 'sh', ...COMMAND.slice(0, 2), ...line.split(' ')];
      expect(onTerminal(80, command)).to.equal(
        `\r\x1b[Kreading /dev/stdin ...\r\x1b[Ktickwatch: wrote ${line.split(' ').at(-1)}\n`,
      );
    });
  }

  it('arrive whole when they are larger than its buffer', () => {
    const timers = Array.from({ length: 5000 }, (_, index) => timer(`name ${index}`, [1]));
    const large = snapshotOf({ timers });
    writeFileSync(join(cwd, 'run.json'), JSON.stringify(large));
    expect(onTerminal(80, COMMAND)).to.equal(report(large, { width: 80, color: true }));
  });
});
