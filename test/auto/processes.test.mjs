// Threads, child processes, and the two ways to start.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { pathsOf, programFolder, runAuto, runIn } from '../support/auto.mjs';
import { writeFiles } from '../support/packed.mjs';
import { root, scratchFolder } from '../support/process.mjs';
import { projectFolder } from '../support/project-folder.mjs';

const FAMILY = {
  'app.js': `const { execFileSync, fork } = require('node:child_process');
    function main() {
      console.log(execFileSync(process.execPath, ['child.mjs'], { cwd: 'sub', encoding: 'utf8', stdio: 'pipe' }).trim());
      execFileSync(process.execPath, ['-e', '0']);
      fork('sub/child.mjs', { silent: true }).stderr.pipe(process.stdout);
    }
    main();`,
  'sub/child.mjs': 'function child() { console.log("child"); } child();',
};
const FAMILY_PATHS = ['main (app.js:2) 1', 'child (sub/child.mjs:1) 2'];
const countsOf = ({ timers }) => timers.map(({ name, count }) => `${name} ${count}`);

describe('tickwatch run --auto', () => {
  it('times child processes, wherever they work, and leaves out those with nothing timed', () => {
    const { snapshot, stdout } = runAuto(FAMILY);
    expect(stdout).to.equal('child\n');
    expect(countsOf(snapshot)).to.eql(FAMILY_PATHS);
    expect(snapshot.ranks).to.have.length(3);
  });

  it('times workers [needs the addon]', () => {
    const { snapshot } = runAuto({
      'app.js': `const { Worker } = require('node:worker_threads');
        new Worker('./a.mjs'); new Worker('./b.cjs', { execArgv: [] });`,
      'a.mjs': 'async function a() { await null; } a();',
      'b.cjs': 'function b() {} b();',
    });
    expect(countsOf(snapshot).sort()).to.eql(['a (a.mjs:1) 1', 'b (b.cjs:1) 1']);
    expect(snapshot.ranks).to.have.length(3);
  });

  it("keeps the exit code, and the user's NODE_OPTIONS", () => {
    const files = {
      'app.js': 'function f() { process.exit(globalThis.code); } f();',
      'first.js': 'code = 7;',
    };
    const { snapshot } = runAuto(files, {
      status: 7,
      env: { NODE_OPTIONS: '--require ./first.js' },
    });
    expect(snapshot.timers[0]).to.include({ name: 'f (app.js:1)', open: 1 });
  });

  it("joins the sections of the program's own copy of tickwatch", () => {
    const folder = programFolder({
      'app.mjs':
        'import { time } from "tickwatch"; function work() {} function main() { time("step", work); } main();',
    });
    for (const part of ['dist', 'package.json']) {
      cpSync(join(root, part), join(folder, 'node_modules/tickwatch', part), { recursive: true });
    }
    const { snapshot } = runAuto(folder, { args: ['app.mjs'] });
    expect(pathsOf(snapshot.tree)).to.eql(['main 1', 'main > step 1', 'main > step > work 1']);
  });
});

describe('node --import tickwatch/auto', () => {
  const runImport = (files, env) => {
    const folder = writeFiles(projectFolder(), files);
    return { folder, ...runIn(folder, ['--import', 'tickwatch/auto', 'app.js'], { env }) };
  };

  it('reports once, to stderr, with its children, and leaves no folder behind', () => {
    const temporary = scratchFolder();
    const { stdout, stderr, status } = runImport(FAMILY, { TMPDIR: temporary, TEMP: temporary });
    expect([stdout, status]).to.eql(['child\n', 0]);
    expect(stderr.match(/ wall, /g)).to.have.length(1);
    expect(stderr)
      .to.match(/^main \(app\.js:2\) +1 /m)
      .and.match(/^child \(sub\/child\.mjs:1\) +2 /m);
    expect(readdirSync(temporary)).to.eql([]);
  });

  it('leaves alone a forked child that has an environment of its own', () => {
    const { stdout } = runImport({
      'app.js': `const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(NODE_|TICKWATCH_)/.test(name)));
        console.log(process.execArgv);
        require('node:child_process').fork('child.js', { env, silent: true }).stderr.pipe(process.stdout);`,
      'child.js': 'function child() {} child();',
    });
    expect(stdout).to.equal('[]\n');
  });

  it('reports where TICKWATCH_REPORT says', () => {
    const { folder, stderr } = runImport(
      { 'app.js': 'function f() {} f();' },
      { TICKWATCH_REPORT: 'out.json' },
    );
    expect(stderr).to.equal('');
    expect(countsOf(JSON.parse(readFileSync(join(folder, 'out.json'))))).to.eql(['f (app.js:1) 1']);
  });

  it("obeys the user's settings", () => {
    const files = { 'app.js': 'function f() {} function g() {} f(); g();' };
    const { stderr } = runImport(files, { TICKWATCH_ONLY: 'g *', TICKWATCH_RUNNING: '0' });
    expect(stderr).to.include('g (app.js:1)').and.not.include('f (app.js').and.not.include(' ran ');
  });
});
