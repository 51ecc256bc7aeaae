// TypeScript that was compiled before it runs.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';
import { programFolder, runAuto, runIn } from '../support/auto.mjs';
import { DB_ROWS, DB_TS } from '../support/auto-typescript.mjs';

function compiled(options) {
  const compilerOptions = {
    module: 'commonjs',
    target: 'es2022',
    sourceRoot: '../src',
    ...options,
  };
  const { outputText, sourceMapText } = ts.transpileModule(DB_TS, {
    fileName: 'db.ts',
    compilerOptions,
  });
  return programFolder({
    'src/db.ts': DB_TS,
    'dist/db.js': outputText,
    'dist/db.js.map': sourceMapText ?? '',
  });
}

const args = ['--enable-source-maps', 'dist/db.js'];

describe('a file with a source map', () => {
  for (const kind of ['sourceMap', 'inlineSourceMap']) {
    it(`has the author's files and lines in its rows, and the same stack as before: ${kind}`, () => {
      const folder = compiled({ [kind]: true });
      const { names, stdout } = runAuto(folder, { args });
      expect(names).to.eql(DB_ROWS);
      expect(stdout).to.match(/src.db\.ts:7:\d+/);
      expect(stdout).to.equal(runIn(folder, args).stdout);
    });
  }

  it("has no rows for the compiler's own helpers", () => {
    const { names } = runAuto(compiled({ sourceMap: true, target: 'es2015' }), { args });
    expect(names.filter((name) => !name.startsWith('__awaiter callback'))).to.eql(DB_ROWS);
  });

  it("is chosen by the author's path or by its own", () => {
    const folder = compiled({ sourceMap: true });
    const count = (...flags) => runAuto(folder, { args, flags }).names.length;
    const counts = ['src', 'dist'].flatMap((it) => [
      count('--include', it),
      count('--exclude', it),
    ]);
    expect(counts).to.eql([3, 0, 3, 0]);
  });

  it('has its own lines, and a warning, if the map is damaged', () => {
    const folder = compiled({ sourceMap: true });
    const map = join(folder, 'dist/db.js.map');
    writeFileSync(map, readFileSync(map).subarray(0, 40));
    const { names, snapshot } = runAuto(folder, { args });
    expect(names.map((name) => /\((.*):/.exec(name)[1])).to.eql(Array(3).fill('dist/db.js'));
    expect(snapshot.warnings.join()).to.match(/^The source map of dist\/db\.js cannot be read/);
  });
});
