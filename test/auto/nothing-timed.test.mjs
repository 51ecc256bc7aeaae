// What `tickwatch run --auto` says when it has timed nothing, and whether its advice works.
import { realpathSync, symlinkSync } from 'node:fs';
import { join, sep } from 'node:path';
import { expect } from 'chai';
import { ON_WINDOWS } from '../support/applies.mjs';
import { programFolder, runAuto } from '../support/auto.mjs';

const calling = (name, ...others) =>
  `function ${name}() {} ${name}(); ${others.map((it) => `require('${it}');`).join(' ')}`;
const LAUNCHER = `function launch() {
  process.exitCode = require('child_process').spawnSync(process.execPath, process.argv.slice(2)).status;
} launch();`;
const FILES = {
  'project/flat.js': 'require("dep");',
  'project/throws.js': 'throw 1;',
  'project/node_modules/tool/index.js': calling('tool', 'dep'),
  'project/node_modules/linter/index.js': `${calling('linter')} process.exitCode = 1;`,
  'project/node_modules/dep/index.js': calling('dep'),
  'global/node_modules/tool/bin/cli.js': calling('tool', 'dep'),
  'global/node_modules/tool/node_modules/dep/index.js': calling('dep'),
  'cache/node_modules/@scope/tool/cli.js': calling('tool', 'dep'),
  'cache/node_modules/dep/index.js': calling('dep'),
  'checkout/package.json': '{}',
  'checkout/bin/cli.js': calling('tool', '../lib', 'dep'),
  'checkout/lib.js': calling('lib'),
  'checkout/node_modules/dep/index.js': calling('dep'),
  'scripts/plain.js': calling('plain', './beside'),
  'scripts/beside.js': calling('beside'),
  'scripts/flat.js': '',
  'a, b (x86)/plain.js': calling('plain'),
  'node/node_modules/npm/bin/npx-cli.js': LAUNCHER,
};
const NPX = '../node/node_modules/npm/bin/npx-cli.js';
const TO_TIME = 'To time the program and its packages';
const TOP_LEVEL = 'Top-level code is not timed, so move the work into a function.';
const NOTHING = 'tickwatch: nothing was timed:';

describe('a run with --auto that times nothing', () => {
  let top, project;
  before(() => {
    top = realpathSync(programFolder(FILES)).replaceAll(sep, '/');
    project = join(top, 'project');
  });

  const including = (globs) => globs.flatMap((glob) => ['--include', glob]);
  const timedBy = (options) =>
    runAuto(project, options)
      .names.map((name) => name.split(' ')[0])
      .join(' ');

  function expectAdvice(args, globs, timed, { flags = [], status, lead = TO_TIME } = {}) {
    const files = flags.length > 0 ? 'the chosen files' : 'your own files';
    const quote = ON_WINDOWS ? '"' : "'";
    const pasted = including(globs.map((it) => (it.includes(' ') ? quote + it + quote : it)));
    expect(runAuto(project, { args, flags, status }).stderr).to.equal(
      `${NOTHING} no function of ${files} ran. ${lead}, add ${pasted.join(' ')}\n`,
    );
    expect(timedBy({ args, status, flags: [...flags, ...including(globs)] })).to.equal(timed);
  }

  describe('gives flags that time', () => {
    it('a package of the working folder', () => {
      expectAdvice(['node_modules/tool'], ['node_modules'], 'dep tool');
    });

    it('the packages of a script with no functions', () => {
      expectAdvice(['flat.js'], ['node_modules'], 'dep', {
        lead: `${TOP_LEVEL} If it is in packages`,
      });
    });

    it('a global package behind a link [needs symlinks]', () => {
      symlinkSync(join(top, 'global/node_modules/tool/bin/cli.js'), join(top, 'tool'));
      expectAdvice(['../tool'], [`${top}/global/node_modules`], 'dep tool', {
        flags: ['--include', 'node_modules'],
      });
    });

    it('a package that npx launches, and not npx', () => {
      const args = [NPX, '../cache/node_modules/@scope/tool/cli.js'];
      expectAdvice(args, [`${top}/cache/node_modules`], 'dep tool');
    });

    it('a package manager that launches no script', () => {
      expectAdvice([NPX, '-v'], [`${top}/node/node_modules`], 'launch');
    });

    it('a package that is not installed', () => {
      const globs = [`${top}/checkout`, `${top}/checkout/node_modules`];
      expectAdvice(['../checkout/bin/cli.js'], globs, 'dep lib tool');
    });

    it('a plain script outside the folder', () => {
      expectAdvice(['../scripts/plain'], [`${top}/scripts`], 'beside plain');
    });

    it('a script whose path has spaces and the signs of a glob', () => {
      expectAdvice(['../a, b (x86)/plain.js'], [`${top}/a? b ?x86?`], 'plain');
    });

    it('a tool that exits with 1', () => {
      expectAdvice(['node_modules/linter'], ['node_modules'], 'linter', { status: 1 });
    });
  });
  const CHECK = 'Check that --include and --exclude leave in the files that do the work.';
  for (const [advice, script, ...flags] of [
    [TOP_LEVEL, '../scripts/flat.js', '--include', '../scripts/'],
    [CHECK, 'node_modules/tool', '--exclude', '**'],
    [TOP_LEVEL, 'flat.js', '--include', './node_modules', '--exclude', '**/dep'],
  ]) {
    it(`gives no flag that adds nothing to ${flags.join(' ')}`, () => {
      expect(runAuto(project, { args: [script], flags }).stderr).to.equal(
        `${NOTHING} no function of the chosen files ran. ${advice}\n`,
      );
    });
  }

  it('says that top-level code is not timed', () => {
    expect(runAuto({ 'app.js': '' }).stderr).to.equal(
      `${NOTHING} no function of your own files ran. ${TOP_LEVEL}\n`,
    );
  });

  for (const args of [['mistyped.js'], ['throws.js'], [NPX, 'mistyped.js']]) {
    it(`says that ${args.join(' ')} failed`, () => {
      expect(runAuto(project, { args, status: 1 }).stderr.split('\n').at(-2)).to.equal(
        `${NOTHING} the command failed with exit code 1. Fix that, and run it again.`,
      );
    });
  }
});
