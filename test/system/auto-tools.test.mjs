// Real tools, with their own code timed, do what they do without that.
import assert from 'node:assert/strict';
import { realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, runBoth, runTimed } from '../auto/same-run.mjs';
import { launchBrowser } from '../support/browser.mjs';
import { root } from '../support/process.mjs';

const PACKAGES = realpathSync(join(root, 'node_modules'));

const SERVER_CHECK = `
  for (const path of ['/users/7', '/broken', '/missing']) {
    const response = await fetch(\`http://127.0.0.1:\${server.address().port}\${path}\`);
    console.log(response.status, await response.text());
  }
  server.close();
  server.closeAllConnections();`;

/** `shows` is in what the tool prints, so that two runs which fail alike do not pass. */
const TOOLS = {
  eslint: {
    files: {
      'eslint.config.mjs': `import js from '@eslint/js'; export default [js.configs.recommended];`,
      'a.js': 'const unused = 1;\nif (missing) { debugger; }\n',
    },
    args: ['node_modules/eslint/bin/eslint.js', 'a.js'],
    status: 1,
    shows: /no-unused-vars[^]*no-undef[^]*no-debugger/,
  },
  prettier: {
    files: { 'a.js': 'async function*f(a,{b=1}){yield*g(a,b)}', 'a.css': 'a{color:RED}' },
    args: ['node_modules/prettier/bin/prettier.cjs', 'a.js', 'a.css'],
    status: 0,
    shows: /yield\* g\(a, b\);[^]*color: /,
  },
  typescript: {
    files: { 'a.ts': 'const lengths: string[] = ["a"].map((it) => it.length);' },
    args: ['node_modules/typescript/bin/tsc', '--noEmit', '--lib', 'es5', 'a.ts'],
    status: 2,
    shows: /error TS2322/,
  },
  mocha: {
    files: {
      'a.cjs': `describe('suite', () => {
        it('passes', async () => {});
        it('calls back', (done) => setImmediate(done));
        it('fails', () => Promise.reject(Object.assign(new Error('no'), { stack: '' })));
      });`,
    },
    args: ['node_modules/mocha/bin/mocha.js', '--reporter', 'tap', '--timeout', '0', 'a.cjs'],
    status: 1,
    shows: /# pass 2\n# fail 1/,
  },
  rollup: {
    files: {
      'a.js': `import { used } from './b.js'; console.log(used(1));`,
      'b.js': 'export const used = (n) => n + 1; export const unused = 2;',
    },
    args: ['node_modules/rollup/dist/bin/rollup', '--silent', '--format', 'iife', 'a.js'],
    status: 0,
    shows: /const used = /,
  },
  fastify: {
    files: {
      'a.mjs': `import fastify from 'fastify';
        const app = fastify();
        app.get('/users/:id', async ({ params }) => params);
        app.get('/broken', async () => { throw new Error('no'); });
        await app.listen({ host: '127.0.0.1', port: 0 });
        const { server } = app; ${SERVER_CHECK}`,
    },
    args: ['a.mjs'],
    status: 0,
    shows: /200 {"id":"7"}\n500 .*\n404 /,
  },
  express: {
    files: {
      'a.mjs': `import express from 'express';
        import { once } from 'node:events';
        const app = express();
        app.get('/users/:id', (request, response) => response.json(request.params));
        app.get('/broken', async () => { throw new Error('no'); });
        // Express tells a handler of errors by its length.
        app.use((error, request, response, next) => response.status(500).send(error.message));
        const server = app.listen(0, '127.0.0.1');
        await once(server, 'listening'); ${SERVER_CHECK}`,
    },
    args: ['a.mjs'],
    status: 0,
    shows: /200 {"id":"7"}\n500 no\n404 /,
  },
};

describe('automatic timing of real tools', () => {
  for (const [name, { files, args, status, shows }] of Object.entries(TOOLS)) {
    it(`leaves the output and exit code of ${name} as they are`, () => {
      const folder = folderWith(files);
      symlinkSync(PACKAGES, join(folder, 'node_modules'), 'junction');
      const { plain, timed, snapshot } = runBoth(folder, args, {
        TICKWATCH_INCLUDE: 'node_modules/**',
      });
      assert.match(plain.stdout, shows, plain.stderr);
      assert.equal(plain.status, status);
      assert.deepEqual(timed, plain);
      const rows = snapshot.timers.filter((it) => it.name.includes(`node_modules/${name}/`));
      assert.ok(rows.length > 20, `${rows.length} functions of ${name} are timed`);
      assert.deepEqual(
        snapshot.warnings.filter((it) => /cannot be parsed|were not timed/.test(it)),
        [],
      );
    });
  }
});

describe('the text of a timed function in Chromium', () => {
  const WORK = `async function work(last) {
    class Range { *[Symbol.iterator]() { yield* [1, 2]; yield last; } }
    const doubled = [];
    for await (const n of new Range()) {
      try { doubled.push((await ((it) => it * 2))(n)); } finally { doubled.push('.'); }
    }
    return doubled.join('');
  }`;
  let browser;
  let page;
  let texts;

  before(async () => {
    const source = `${WORK}
      const builtIn = require('node:vm').runInNewContext('Function.prototype.toString');
      work(3).then((result) =>
        console.log(JSON.stringify({ result, own: String(work), raw: builtIn.call(work) })));`;
    texts = JSON.parse(runTimed(folderWith({ 'a.cjs': source }), ['a.cjs']).timed.stdout);
    browser = await launchBrowser();
    ({ page } = await browser.open('<!doctype html><title>Empty</title>'));
  });

  after(() => browser?.close());

  it('runs as toString gives it', async () => {
    assert.equal(texts.own, WORK);
    assert.equal(await page.evaluate(`(${texts.own})(3)`), '2.4.6.');
  });

  it("runs as another realm's toString gives it, with the timing in it", async () => {
    assert.notEqual(texts.raw, WORK);
    assert.equal(await page.evaluate(`(${texts.raw})(3)`), texts.result);
  });
});
