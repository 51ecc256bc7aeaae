import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'chai';
import { AUTO, programFolder, runAuto } from '../support/auto.mjs';
import { scratchFolder } from '../support/process.mjs';

/** Says whether the parser was loaded, which it is only for a file that is not in the cache. */
const program = (name) => `function ${name}() {} ${name}();
  console.log(Object.keys(require.cache).join().includes('acorn.js') ? 'parsed' : 'cached');`;

describe('the cache of rewritten files', () => {
  let [folder, cache] = [];
  const run = (flags) => {
    const { stdout, names } = runAuto(folder, { flags, env: { TICKWATCH_CACHE: cache } });
    return `${stdout.trim()} ${names}`;
  };
  beforeEach(() => {
    folder = programFolder({ 'app.js': program('one') });
    cache = join(scratchFolder(), 'cache');
  });

  it('is used by the second run', () => {
    expect([run(), run()]).to.eql(['parsed one (app.js:1)', 'cached one (app.js:1)']);
  });

  for (const file of ['large.cjs', 'large.mjs']) {
    it(`is advised after a first run that rewrote ${file}`, () => {
      folder = programFolder({ [file]: `function large() {} large(); // ${'x'.repeat(500_000)}` });
      const warnings = () =>
        runAuto(folder, { args: [file], env: { TICKWATCH_CACHE: cache } }).snapshot.warnings;
      expect([warnings(), warnings()]).to.eql([
        [
          'These times include the rewriting of files for timing. Run it again, to use the cache. If this stays, set TICKWATCH_CACHE to a folder that you can write to.',
        ],
        [],
      ]);
    });
  }

  it('sees an edit that keeps the size and the date, and keeps one entry', () => {
    run();
    const file = join(folder, 'app.js');
    const { atime, mtime } = statSync(file);
    writeFileSync(file, program('two'));
    utimesSync(file, atime, mtime);
    expect(run()).to.equal('parsed two (app.js:1)');
    expect(readdirSync(cache)).to.have.length(1);
  });

  it('sees an edit to the source map', () => {
    const map = (source) =>
      JSON.stringify({ version: 3, sources: [source], names: [], mappings: 'AAAA' });
    writeFileSync(join(folder, 'app.js'), `${program('one')}\n//# sourceMappingURL=app.map`);
    const runs = ['a.ts', 'b.ts'].map(
      (source) => (writeFileSync(join(folder, 'app.map'), map(source)), run()),
    );
    expect(runs).to.eql(['parsed one (a.ts:1)', 'parsed one (b.ts:1)']);
  });

  const damages = {
    'cut short': (text) => text.slice(0, -20),
    changed: (text) => text.replace('cached', 'broken'),
    empty: () => '',
  };
  for (const [how, damage] of Object.entries(damages)) {
    it(`replaces an entry that is ${how}`, () => {
      run();
      const entry = join(cache, readdirSync(cache)[0]);
      writeFileSync(entry, damage(readFileSync(entry, 'utf8')));
      expect([run(), run()]).to.eql(['parsed one (app.js:1)', 'cached one (app.js:1)']);
    });
  }

  it('is done without where it cannot be written', () => {
    cache = join(folder, 'app.js', 'cache');
    expect([run(), run()]).to.eql(Array(2).fill('parsed one (app.js:1)'));
  });

  it('removes its old entries, and no other file', () => {
    const old = [`${'0'.repeat(40)}.rewritten`, 'notes.txt'];
    cache = programFolder(Object.fromEntries(old.map((name) => [name, ''])));
    for (const name of old) utimesSync(join(cache, name), 0, 0);
    run();
    expect(old.map((name) => readdirSync(cache).includes(name))).to.eql([false, true]);
  });

  it('gives each of several runs at once the text that it has read', async () => {
    // All of them compile other texts under one file name, and so write one entry.
    const script = `const Module = require('node:module');
      for (let i = 0; i < 60; i++) {
        const made = new Module('x');
        made._compile('module.exports = () => ' + (i % 3) + ';//' + ' '.repeat(1e5), require('node:path').resolve('x.js'));
        if (made.exports() !== i % 3) throw new Error('wrong code');
      }
      console.log('right');`;
    const env = { ...process.env, TICKWATCH_CACHE: cache, TICKWATCH_REPORT: '0' };
    const runs = Array.from({ length: 4 }, () =>
      promisify(execFile)(process.execPath, ['--require', AUTO, '-e', script], {
        cwd: folder,
        env,
      }),
    );
    expect((await Promise.all(runs)).map(({ stdout }) => stdout)).to.eql(Array(4).fill('right\n'));
    expect(readdirSync(cache)).to.have.length(1);
  });
});
