import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect } from 'chai';
import { dataOf, fixture, linesOf, RESAVED, runsAround } from '../history/support.mjs';
import { runCli, scratchFolder } from '../support/process.mjs';
import { snapshotOf, timer } from '../support/snapshots.mjs';

let cwd;
const save = (name, content) => writeFileSync(join(cwd, name), content);
const load = (name, encoding = 'utf8') => readFileSync(join(cwd, name), encoding);
const snapshotText = (ns, space) =>
  JSON.stringify(snapshotOf({ timers: [timer('a', [ns])] }), null, space);

/** Runs a command line where addons cannot load, since none of these commands needs one. */
const run = (line, input) =>
  runCli(line.split(' '), { cwd, input, env: { NODE_OPTIONS: '--no-addons' } });

function outputOf(line, { status = 0, stderr = '', input } = {}) {
  const result = run(line, input);
  expect(result).to.include({ status, stderr });
  return result.stdout;
}

function inNewFolder() {
  cwd = scratchFolder();
  cpSync(fixture(''), cwd, { recursive: true });
  save('empty', '');
  save('snapshot.json', snapshotText(100));
}

function refuses(faults) {
  for (const [line, message] of Object.entries(faults)) {
    it(`exits with 2, one line and no file for ${line}`, () => {
      const files = () => readdirSync(cwd).map((name) => [name, load(name)]);
      const before = files();
      const { status, stdout, stderr } = run(line);
      expect({ status, stdout }).to.deep.equal({ status: 2, stdout: '' });
      expect(stderr)
        .to.match(/^tickwatch: .*\n$/)
        .and.to.include(message);
      expect(files()).to.deep.equal(before);
    });
  }
}

describe('tickwatch plot', () => {
  beforeEach(inNewFolder);

  it('writes a page and prints nothing', () => {
    expect(outputOf('plot cycles.out --out page.html')).to.equal('');
    expect(load('page.html')).to.include('<title>cycles.out</title>');
    expect(dataOf(load('page.html')).charts).to.have.length(8);
  });

  it('takes its options, and reads stdin', () => {
    const line = 'plot - -o - --smooth 3 --from 1 --to 2 --match Level*,-*0 --title Night';
    const page = outputOf(line, { input: load('cycles.out') });
    const { domain, timers, facts } = dataOf(page);
    expect([domain, timers.map((it) => it.name)]).to.deep.equal([[1, 2], ['Level_1']]);
    expect(facts).to.include('smoothed over 3 cycles (Hann window)');
    expect(page).to.include('<title>Night</title>');
  });

  it('warns of a torn line on stderr and on the page', () => {
    save('torn.out', load('cycles.out').slice(0, -8));
    const warning =
      'torn.out:26: the line is cut off, so cycle 3 is left out; delete cycle 3 from the file to silence this';
    const result = run('plot torn.out -o page.html');
    expect(result).to.include({ status: 0, stderr: `tickwatch: warning: ${warning}\n` });
    expect(dataOf(load('page.html'))).to.deep.include({ warnings: [warning], domain: [1, 2] });
  });

  refuses({
    'plot cycles.out': "required option '-o, --out <file>'",
    'plot absent -o p.html': 'absent: cannot read it: no such file',
    'plot empty -o p.html': 'empty: it holds no cycles; give a file that a CycleLog has written to',
    'plot runs.jsonl -o p.html': 'runs.jsonl:1: a cycle log has "Cycle_Number n"',
    'plot cycles.out -o cycles.out': '--out must be a file that is not also an input',
    'plot cycles.out -o p.svg': '--out must be an .html file',
    'plot cycles.out -o p.html --smooth 2.5': '--smooth must be a whole number, at least 1',
    'plot cycles.out -o p.html --from 9': 'no cycle fits --from and --to; widen or drop them',
    'plot cycles.out -o p.html --match typo': 'no timer fits --match; drop it',
  });
});

describe('tickwatch history', () => {
  beforeEach(inNewFolder);

  it('prints a table of the machines and experiments that are asked for', () => {
    const machines = (flags, input) =>
      outputOf(`history ${flags}`, { input }).match(/^machine.*/gm);
    expect(machines('-', load('runs.jsonl'))).to.deep.equal(['machine ci', 'machine cluster']);
    expect(machines('runs.jsonl --experiment b*')).to.deep.equal(['machine ci']);
    expect(machines('runs.jsonl --machine -ci')).to.deep.equal(['machine cluster']);
  });

  it('writes CSV or a page, by the extension', () => {
    outputOf('history runs.jsonl --out h.csv');
    outputOf('history runs.jsonl --out h.html');
    expect(load('h.csv')).to.match(/^machine,experiment,/);
    expect(load('h.csv')).to.equal(outputOf('history runs.jsonl --format csv'));
    expect(dataOf(load('h.html')).summaries.map((it) => it.runs.length)).to.deep.equal([3, 2]);
  });

  it('warns of a torn line and goes on', () => {
    save('torn', load('runs.jsonl').slice(0, -9));
    const { status, stdout, stderr } = run('history torn');
    expect(stderr).to.equal(
      'tickwatch: warning: torn:5: the line is cut off, so its run is left out; delete its run from the file to silence this\n',
    );
    expect([status, /^solve +(\d)/m.exec(stdout)[1]]).to.deep.equal([0, '1']);
  });

  refuses({
    'history empty': 'empty: it holds no runs; add one with tickwatch run --history',
    'history snapshot.json': 'snapshot.json:1: it is a snapshot, not a history',
    'history newer.jsonl': 'newer.jsonl:2: the run has format version 2',
    'history runs.jsonl --experiment typo':
      'no run fits the options; change or drop --experiment\n',
    'history runs.jsonl -o runs.jsonl': '--out must be a file that is not also an input',
    'history runs.jsonl -o h.json': '--out must be a .csv, .html or text file',
  });
});

describe('tickwatch compare', () => {
  beforeEach(() => {
    inNewFolder();
    save('main.jsonl', linesOf(runsAround({ a: 100 })));
    save('branch.jsonl', linesOf(runsAround({ a: 120 })));
  });

  const gates = [
    ['main.jsonl branch.jsonl --fail-over 10', 1, '2 regressions over 10%'],
    ['main.jsonl branch.jsonl --fail-over 25%', 0, 'No regression over 25%.'],
    ['branch.jsonl main.jsonl --fail-over 10', 0, 'faster'],
    ['main.jsonl branch.jsonl', 0, 'slower'],
    ['snapshot.json branch.jsonl --fail-over 10', 1, 'one side has a single run'],
  ];
  for (const [line, status, text] of gates) {
    it(`exits with ${status} for ${line}`, () => {
      expect(outputOf(`compare ${line}`, { status })).to.include(text);
    });
  }

  it('writes Markdown for a .md file, also when it fails, and then says why on stderr', () => {
    const failure = (file) => ({
      status: 1,
      stderr: `tickwatch: 2 regressions over 10%: (whole run), "a". See ${file}\n`,
    });
    const line = 'compare main.jsonl branch.jsonl --fail-over 10';
    expect(outputOf(`${line} --out comment.md`, failure('comment.md'))).to.equal('');
    expect(load('comment.md')).to.include('| `a` | **slower** |');
    expect(load('comment.md')).to.equal(outputOf(`${line} -f markdown`, { status: 1 }));
    outputOf(`${line} --out comment.md.gz`, failure('comment.md.gz'));
    expect(String(gunzipSync(load('comment.md.gz', null)))).to.equal(load('comment.md'));
  });

  it('adds nothing on stderr if it passes, or if the table is on stdout', () => {
    outputOf('compare main.jsonl branch.jsonl --fail-over 25 --out comment.md');
    outputOf('compare main.jsonl branch.jsonl --fail-over 10 --out -', { status: 1 });
  });

  it('takes two snapshots, however saved, and says that it cannot judge noise', () => {
    const input = RESAVED['UTF-16LE'](RESAVED.CRLF(snapshotText(150, 2)));
    const text = outputOf('compare snapshot.json - --fail-over 10', { status: 1, input });
    expect(text).to.match(/^a +slower +100 ns +150 ns +\+50 ns +\+50\.0%$/m);
    expect(text).to.include('cannot judge noise');
  });

  it('takes a folder of snapshots as the runs of a side, and does not write over one', () => {
    mkdirSync(join(cwd, 'old'));
    for (const ns of [99, 100, 101]) save(`old/${ns}.json`, snapshotText(ns));
    save('old/notes.txt', 'no run');
    expect(outputOf('compare old branch.jsonl')).to.include('3 runs before, 3 runs after');
    expect(run('compare old branch.jsonl -f table -o old/99.json').status).to.equal(2);
  });

  it('sets two revisions of one history against each other, by name or by the start of a hash', () => {
    const at = (revision, a) => runsAround({ a }, { revision });
    save('all', linesOf([...at('v1.1', 100), ...at('v1.10', 500), ...at('ab'.repeat(20), 120)]));
    const text = outputOf('compare all all --before-revision v1.1 --after-revision ababab');
    expect(text).to.include('3 runs at "v1.1" before, 3 runs at "ababababab" after');
    expect(text).to.include('+20.0%');
  });

  it('reads a history once where it is both sides, so that it can be stdin', () => {
    const at = (revision, a) => linesOf(runsAround({ a }, { revision }));
    const input = `${at('v1', 100)}${at('v2', 120)}{"version":1,"da`;
    const result = run('compare - - --before-revision v1 --after-revision v2', input);
    expect(result).to.include({
      status: 0,
      stderr:
        'tickwatch: warning: /dev/stdin:7: the line is cut off, so its run is left out; delete its run from the file to silence this\n',
    });
    expect(result.stdout).to.match(/^a +slower +100 ns +1 ns +120 ns +1 ns +\+20 ns/m);
  });

  refuses({
    'compare main.jsonl': "missing required argument 'after'",
    'compare main.jsonl absent --fail-over 10': 'absent: cannot read it: no such file',
    'compare empty main.jsonl --fail-over 10': 'empty: it holds no runs',
    'compare cycles.out main.jsonl': 'cycles.out:1: a history has one whole JSON object a line',
    'compare main.jsonl branch.jsonl --fail-over ten': 'Not a number',
    'compare main.jsonl branch.jsonl --fail-over -1': '--fail-over must be',
    'compare main.jsonl branch.jsonl --match typo': 'no timer fits the options',
    'compare main.jsonl branch.jsonl --after-revision v9':
      'branch.jsonl: no run fits the options; change or drop the revision\n',
    'compare main.jsonl branch.jsonl -o c.html': '--out must be a .md or text file',
    'compare main.jsonl runs.jsonl': 'no experiment in common',
  });
});
