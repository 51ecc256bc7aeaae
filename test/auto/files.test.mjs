// Which files are timed, and what becomes of those that cannot be.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { programFolder, runAuto, runIn } from '../support/auto.mjs';
import { runCli } from '../support/process.mjs';

const calling = (name) => `function ${name}() {} ${name}();`;
const PROJECT = {
  'outside.js': calling('outside'),
  'project/app.js': `${calling('app')} for (const it of ['./src/a', './src/made/b', './src/[id]', 'one', 'two', '../outside']) require(it);`,
  'project/src/a.js': calling('a'),
  'project/src/[id].js': calling('id'),
  'project/src/made/b.js': calling('b'),
  'project/node_modules/one/index.js': calling('one'),
  'project/node_modules/two/index.js': calling('two'),
};
const timedIn = (folder, options) =>
  runAuto(folder, options)
    .names.map((name) => name.split(' ')[0])
    .join(' ');

describe('the choice of files', () => {
  let project;
  before(() => (project = join(programFolder(PROJECT), 'project')));

  const cases = {
    '': 'a app b id',
    '--exclude src/made': 'a app id',
    '--exclude **/b.js --exclude ./app.js': 'a id',
    '--exclude src/[id].js': 'a app b',
    '--include src/*.js': 'a id',
    '--include src/ --exclude src/{a,[id]}.js --exclude src/[id].js': 'b',
    '--include **/*.js': 'a app b id',
    '--include node_modules/one/**': 'a app b id one',
    '--include node_modules/{one,two} --include app.js': 'app one two',
    '--include **/node_modules/** --exclude node_modules/two': 'a app b id one',
    '--include node_modules': 'a app b id one two',
    '--include ../outside.js': 'a app b id outside',
  };
  for (const [flags, expected] of Object.entries(cases)) {
    it(`with "${flags}" is ${expected}`, () => {
      expect(timedIn(project, { flags: flags.split(' ').filter(Boolean) })).to.equal(expected);
    });
  }

  it('can come from variables, which flags replace', () => {
    const env = { TICKWATCH_INCLUDE: 'src, node_modules/{one,two}', TICKWATCH_EXCLUDE: '**/made' };
    expect(timedIn(project, { env })).to.equal('a id one two');
    expect(timedIn(project, { env, flags: ['--include', 'app.js'] })).to.equal('app');
  });

  it('follows a linked package [needs symlinks]', () => {
    const folder = programFolder({
      'app.js': 'require("one");',
      'node_modules/.store/one@1/index.js': calling('one'),
    });
    symlinkSync(
      join(folder, 'node_modules/.store/one@1'),
      join(folder, 'node_modules/one'),
      'junction',
    );
    expect(timedIn(folder, { flags: ['--include', 'node_modules/one'] })).to.equal('one');
  });

  it('is refused without --auto', () => {
    const { status, stderr } = runCli(['run', '--include', 'src', '--', 'node', '-v']);
    expect(stderr).to.include('--include and --exclude need --auto');
    expect(status).to.equal(2);
  });

  it('refuses a glob with a leading !', () => {
    const { status, stderr } = runCli(['run', '--auto', '--include', '!src', '--', 'node', '-v']);
    expect(stderr).to.match(/--include must be a glob that .* no leading !/);
    expect(status).to.equal(2);
  });

  it('does not come from a run around this one', () => {
    const env = { TICKWATCH_AUTO_FOLDER: join(project, '..'), TICKWATCH_INCLUDE: 'other' };
    expect(timedIn(project, { env })).to.equal('a app b id');
  });

  it("is none under V8's coverage", () => {
    const { names, snapshot } = runAuto(project, { env: { NODE_V8_COVERAGE: programFolder({}) } });
    expect(names).to.eql([]);
    expect(snapshot.warnings.join()).to.include("not timed under V8's coverage");
  });

  it('has a warning for each include that names no file', () => {
    const flags = ['--include', 'one,./src/*.js', '--include', 'scr/**', '--include', '**/a.js'];
    expect(runAuto(project, { flags }).snapshot.warnings).to.eql([
      '--include "one" names no file. For the package, use --include node_modules/one',
      '--include "scr/**" names no file. Give a path that starts from the working folder.',
    ]);
  });

  it('has none for files that the command makes', () => {
    const files = {
      'app.js': `fs = require('fs'); fs.writeFileSync('made.js', '${calling('made')}'); require('./made');`,
    };
    const { names, snapshot } = runAuto(files, { flags: ['--include', 'made.js'] });
    expect([names, snapshot.warnings]).to.eql([['made (made.js:1)'], []]);
  });
});

describe('a file that cannot be parsed', () => {
  // V8 knows this syntax under a flag, and no parser does.
  const ODD = 'function odd() { return %IsSmi(1); } console.log(odd());';

  for (const [file, load] of [
    ['odd.cjs', 'require'],
    ['odd.mjs', 'import'],
  ]) {
    it(`runs untimed, with a warning that names ${file}`, () => {
      const files = { 'app.js': `${calling('app')} ${load}('./${file}');`, [file]: ODD };
      const { stdout, names, snapshot } = runAuto(files, {
        args: ['--allow-natives-syntax', 'app.js'],
      });
      expect([stdout, names]).to.eql(['true\n', ['app (app.js:1)']]);
      expect(snapshot.warnings).to.eql([
        `${file} is not timed, since it cannot be parsed: Unexpected token (1:24). If Node runs it, use --exclude to silence this.`,
      ]);
    });

    it(`has Node's own error if ${file} is wrong`, () => {
      const folder = programFolder({ [file]: 'function f() {\n  return 1 +;\n}' });
      const beforeStack = ({ stderr }) => stderr.split('\n    at ')[0];
      const plain = runIn(folder, [file]);
      expect(plain.stderr).to.include('SyntaxError');
      expect(beforeStack(runAuto(folder, { args: [file], status: 1 }))).to.equal(
        beforeStack(plain),
      );
    });
  }
});

describe('a function that cannot be rewritten safely', () => {
  it('is left as it is, with a warning', () => {
    const source =
      'function twice() { var f = 1; function f() {} return f; } console.log(twice());';
    const { stdout, snapshot } = runAuto({ 'app.js': source });
    expect(stdout).to.equal('1\n');
    expect(snapshot.warnings).to.eql([
      'twice (app.js:1) cannot be timed, and counts as its caller: it declares f twice. To see it apart, wrap its calls in time().',
    ]);
  });
});

describe('ES modules', () => {
  if (process.versions.node.startsWith('20.') && process.features.require_module) {
    it('that require loads get one warning on Node 20, which names the first', () => {
      const { snapshot } = runAuto({
        'app.js': 'require("./a.mjs"); require("./b.mjs");',
        'a.mjs': 'import "./c.mjs";',
        'b.mjs': 'import "./c.mjs";',
        'c.mjs': '',
      });
      expect(snapshot.warnings).to.eql([
        `Some files may not be timed: when require() loads an ES module, Node ${process.versions.node} hides its imports from tickwatch. The first such module was a.mjs, and there may be others. Use Node 22.22.3, or 24.11.1 or later.`,
      ]);
    });
  }

  it('are timed in a cycle, before they have run', () => {
    const files = {
      'app.mjs': 'import "./b.mjs"; export function early() {} early();',
      'b.mjs': 'import { early } from "./app.mjs"; early();',
    };
    expect(runAuto(files, { args: ['app.mjs'] }).snapshot.timers[0].count).to.equal(2);
  });

  it('leave an imported CommonJS file its own require', () => {
    const files = {
      'app.mjs': 'import { kind } from "./b.cjs"; console.log(kind());',
      'b.cjs': 'exports.kind = () => [typeof require.cache, typeof require.extensions].join();',
    };
    const { stdout, names } = runAuto(files, { args: ['app.mjs'] });
    expect([stdout, names]).to.eql(['object,object\n', ['exports.kind (b.cjs:1)']]);
  });

  it("are timed after the program's own loader has compiled them", () => {
    const files = {
      'hooks.mjs': `export async function load(url, context, next) {
        const loaded = await next(url, context);
        return url.endsWith('b.mjs') ? { ...loaded, source: String(loaded.source).replace('fn', 'function') } : loaded;
      }`,
      'app.mjs': `import { register } from 'node:module';
        register('./hooks.mjs', import.meta.url); await import('./b.mjs');`,
      'b.mjs': 'fn compiled() {} compiled();',
    };
    const { names, snapshot } = runAuto(files, { args: ['--no-deprecation', 'app.mjs'] });
    expect([names, snapshot.warnings]).to.eql([['compiled (b.mjs:1)'], []]);
  });
});
