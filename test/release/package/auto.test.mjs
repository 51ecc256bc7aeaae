// Timing with no edits, on each Node and with each way to run TypeScript.
import { join } from 'node:path';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { pathsOf, programFolder, runAuto, runIn } from '../../support/auto.mjs';
import { DB_ROWS, DB_TS } from '../../support/auto-typescript.mjs';
import { nodeBinary, NODE_VERSIONS, toolPackage } from '../../support/tools.mjs';

const tsx = (file) => join(toolPackage('tsx', '4.23.16'), 'dist', file);
const project = (type) =>
  programFolder({ 'package.json': JSON.stringify({ type }), 'src/db.ts': DB_TS });

for (const version of NODE_VERSIONS) {
  describe(`timing with no edits on Node ${version}`, () => {
    const major = parseInt(version);

    /** The rows and the stack's line must be the author's. `printed` picks what must not change. */
    function check(folder, args, printed = (text) => text) {
      const node = nodeBinary(version);
      const { names, stdout, stderr, snapshot } = runAuto(folder, { node, args });
      const plain = runIn(folder, args, { node });
      expect([names, snapshot.warnings]).to.eql([DB_ROWS, []]);
      expect(stdout).to.match(/db\.ts:7:/);
      const withoutPid = (text) => text.replace(/node:\d+/g, '');
      expect([printed(stdout), withoutPid(stderr)]).to.eql([
        printed(plain.stdout),
        withoutPid(plain.stderr),
      ]);
    }

    for (const type of ['module', 'commonjs']) {
      it(`times TypeScript through the tsx command, as ${type}`, () => {
        check(project(type), [tsx('cli.mjs'), 'src/db.ts']);
      });

      it(`times TypeScript through --import tsx, as ${type}`, () => {
        check(project(type), ['--import', tsx('loader.mjs'), 'src/db.ts']);
      });
    }

    it('times a minified bundle by its source map', () => {
      const folder = project('commonjs');
      const options = { bundle: true, minify: true, sourcemap: true, platform: 'node' };
      buildSync({ ...options, absWorkingDir: folder, entryPoints: ['src/db.ts'], outdir: 'dist' });
      check(folder, ['--enable-source-maps', 'dist/db.js']);
    });

    it('times an ES module that require loads', () => {
      const files = {
        'app.js': 'require("./a.mjs");',
        'a.mjs': 'import "./b.mjs"; function a() {} a();',
        'b.mjs': 'function b() {} b();',
      };
      const { names, snapshot } = runAuto(files, { node: nodeBinary(version) });
      expect(names).to.eql(['a (a.mjs:1)', 'b (b.mjs:1)'].slice(0, major > 20 ? 2 : 1));
      expect(snapshot.warnings.join()).to.match(
        major > 20 ? /^$/ : /^Some files may not be timed: .* was a\.mjs,/,
      );
    });

    if (major >= 22) {
      const withoutColumn = (text) => text.replace(/:\d+\)/, '');
      for (const type of ['module', undefined]) {
        it(`times TypeScript whose types Node strips, in a package of type ${type}`, () => {
          check(project(type), ['src/db.ts'], withoutColumn);
        });
      }

      it('does so for CommonJS, required or imported', () => {
        const files = {
          'src/db.ts': DB_TS.replace('export ', ''),
          'package.json': '{ "type": "commonjs" }',
        };
        for (const load of ['require', 'import']) {
          check(
            programFolder({ ...files, 'app.js': `${load}('./src/db.ts');` }),
            ['app.js'],
            withoutColumn,
          );
        }
      });
    }

    if (major === 22 || major === 24) {
      it('times TypeScript that Node transforms', () => {
        check(project('module'), ['--experimental-transform-types', '--no-warnings', 'src/db.ts']);
      });
    }

    if (major >= 24) {
      it('follows await using', () => {
        const source = `function work() {}
          async function job() { { await using it = { async [Symbol.asyncDispose]() {} }; } work(); }
          function main() { job(); work(); } main();`;
        const { snapshot } = runAuto({ 'app.js': source }, { node: nodeBinary(version) });
        expect(pathsOf(snapshot.tree)).to.include.members(['main > job > work 1', 'main > work 1']);
      });
    }
  });
}
