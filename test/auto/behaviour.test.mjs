import assert from 'node:assert/strict';
import { folderWith, runBoth } from './same-run.mjs';

/** Runs a program that has a function `work`, and holds both runs to the expected output. */
function assertSame(source, expected, { file = 'app.cjs', hasReport = true } = {}) {
  const { plain, timed, snapshot } = runBoth(folderWith({ [file]: source }), [file]);
  assert.deepEqual([plain.status, plain.stdout], [0, expected], plain.stderr);
  assert.deepEqual([timed.status, timed.stdout], [0, expected], timed.stderr);
  if (!hasReport) return;
  assert.deepEqual(snapshot.warnings, []);
  const row = snapshot.timers.find(({ name }) => name.startsWith('work ('));
  assert.ok(row?.count > 0 && row.open === 0, 'work is timed');
}

/** Takes every way through the timing, and uses no built-in method but those of generators. */
const WORK = `
  const { writeSync } = require('node:fs');
  function* inner() { yield 1; }
  function* outer() { yield* inner(); }
  async function* innerAsync() { yield await 2; }
  async function* outerAsync() { yield* innerAsync(); }
  const pending = () => (async () => await 3)();
  async function work() {
    let sum = 0;
    for (const value of outer()) sum += value;
    for await (const value of outerAsync()) sum += value;
    return sum + (await pending());
  }
  const main = async () => writeSync(1, \`\${await work()}\`);
`;

describe('a program under automatic timing', () => {
  it('calls an awaited or yielded function with no this', () => {
    const source = `
      function self() { 'use strict'; return typeof this; }
      async function* work() {
        console.log((await self)(), ((await self))?.(), (await self)\`\`, (yield)());
      }
      const steps = work();
      steps.next();
      steps.next(self);`;
    assertSame(source, 'undefined undefined undefined undefined\n');
  });

  it('keeps the message for an awaited value that is no function', () => {
    const source =
      'async function work() { (await 1)(); } work().catch((e) => console.log(`${e}`))';
    assertSame(source, 'TypeError: (intermediate value) is not a function\n');
  });

  it('is timed where a generator method yields a regular expression', () => {
    assertSame('console.log(...({ *work() { yield /}/; } }).work());', '/}/\n');
  });

  it('has no call open in an async generator that is suspended in a yield* of an array', () => {
    const source = 'async function* work() { yield* [1, 2]; } (globalThis.kept = work()).next();';
    const { snapshot } = runBoth(folderWith({ 'app.cjs': source }), ['app.cjs']);
    assert.deepEqual(
      snapshot.timers.map(({ name, open }) => [name, open]),
      [['work (app.cjs:1)', 0]],
    );
  });

  it('hears of no worker but its own', () => {
    const source = `
      process.on('worker', () => console.log('worker'));
      setImmediate(function work() { console.log('end'); });`;
    assertSame(source, 'end\n');
  });

  it('runs the text of a function in a worker and in vm', () => {
    const source = `
      const { runInNewContext } = require('node:vm');
      const { Worker } = require('node:worker_threads');
      async function work(n) { for await (const it of [n]) try { return it + await 1; } finally {} }
      const rewritten = runInNewContext('Function.prototype.toString').call(work);
      const inWorker = (text) => new Promise((resolve) => {
        const send = 'require("node:worker_threads").parentPort.postMessage(it)';
        new Worker(\`(\${text})(2).then((it) => \${send})\`, { eval: true }).on('message', resolve);
      });
      (async () => {
        for (const text of [String(work), rewritten])
          console.log(await work(0), await runInNewContext(\`(\${text})(1)\`), await inWorker(text));
      })();`;
    assertSame(source, '1 2 3\n1 2 3\n');
  });

  describe('that changes the built-ins', () => {
    const FAIL = '() => { throw new Error("used"); }';
    const forGood = {
      'deletes the iterator of arrays': 'delete Array.prototype[Symbol.iterator]',
      'replaces the iterator of arrays': `Array.prototype[Symbol.iterator] = ${FAIL}`,
      'deletes find': 'delete Array.prototype.find',
      'replaces then': `Promise.prototype.then = ${FAIL}`,
      'replaces bind': `Function.prototype.bind = ${FAIL}`,
      'puts an item on Array.prototype': 'Array.prototype[0] = 1',
    };
    for (const [title, change] of Object.entries(forGood)) {
      // The report can need what the program has taken away.
      it(`ends as before if it ${title}`, () => {
        assertSame(`${WORK} ${change}; main();`, '6', { hasReport: false });
      });
    }

    it('does not have its setters on Object.prototype run', () => {
      const source = `${WORK}
        const keys = ['name', 'id', 'call', 'timer', 'parent', 'flags', 'depth', 'outer', 'index'];
        for (const key of keys)
          Object.defineProperty(Object.prototype, key, {
            set() { writeSync(1, key); },
            configurable: true,
          });
        main().then(() => keys.forEach((key) => delete Object.prototype[key]));`;
      assertSame(source, '6');
    });
  });

  for (const file of ['app.cjs', 'app.mjs']) {
    it(`gets Node's own syntax error in ${file}`, () => {
      const folder = folderWith({ [file]: 'function work() {}\nfunction broken() { let a, a; }' });
      const { plain, timed, snapshot } = runBoth(folder, [file]);
      const withoutStack = ({ status, stderr }) => [status, stderr.split(/^ +at /m)[0]];
      assert.match(plain.stderr, /SyntaxError: Identifier 'a' has already been declared/);
      assert.deepEqual(withoutStack(timed), withoutStack(plain));
      assert.match(snapshot.warnings.join(), new RegExp(`^${file} is not timed`));
    });
  }

  it('runs a file untimed if only Node can parse it', () => {
    const folder = folderWith({ 'app.cjs': 'console.log(((n) => %IsSmi(n))(1));' });
    const { timed, snapshot } = runBoth(folder, ['--allow-natives-syntax', 'app.cjs']);
    assert.deepEqual([timed.status, timed.stdout], [0, 'true\n']);
    assert.match(snapshot.warnings.join(), /^app.cjs is not timed, since it cannot be parsed/);
  });
});
