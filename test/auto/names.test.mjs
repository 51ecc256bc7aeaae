import { expect } from 'chai';
import { report } from 'tickwatch';
import { runAuto } from '../support/auto.mjs';

/** Each line of a program, and the rows that it gives, without their place. */
const LINES = [
  ['function plain() {} plain();', 'plain'],
  ['const arrow = () => {}; arrow();', 'arrow'],
  ['const outer = function inner() {}; outer();', 'inner'],
  ['class Db { constructor() {} query() {} }; new Db().query();', 'new Db', 'Db.query'],
  [
    'class A { static make() {} #hide() {} field = () => this.#hide(); }; A.make(); new A().field();',
    'A.make',
    'A.#hide',
    'A.field',
  ],
  ['const B = class { get n() { return 1; } set n(v) {} }; new B().n++;', 'get B.n', 'set B.n'],
  ['class C { *[Symbol.iterator]() {} }; [...new C()];', 'C[Symbol.iterator]'],
  ['const api = { load() {}, "a b": () => {} }; api.load(); api["a b"]();', 'load', 'a b'],
  ['function Old() {} Old.prototype.run = function () {}; new Old().run();', 'Old', 'Old.run'],
  ['exports.parse = () => {}; exports.parse();', 'exports.parse'],
  ['const { given = () => {} } = {}; given();', 'given'],
  ['const items = [1]; items.map(() => {});', 'items.map callback'],
  ['process.once("go", () => {}); process.emit("go");', "process.once('go') callback"],
  ['new Promise(() => {});', 'new Promise callback'],
  ['function adder() { return () => {}; } adder()();', 'adder', 'anonymous in adder'],
  ['(function () {})();', 'anonymous'],
];

describe('the row of a function', () => {
  it('has the name that a stack trace would give, or one from where it stands', () => {
    const { names } = runAuto(
      { 'src/db.js': LINES.map(([code]) => code).join('\n') },
      { args: ['src/db.js'] },
    );
    const expected = LINES.flatMap(([, ...rows], at) =>
      rows.map((row) => `${row} (src/db.js:${at + 1})`),
    );
    expect(names).to.eql(expected.sort());
  });

  it('has a column too where two would be alike', () => {
    const { names } = runAuto({ 'app.js': '[1].map(() => 1).map(() => 2);' });
    expect(names).to.eql(['map callback (app.js:1)', 'map callback (app.js:1:22)']);
  });

  it('can be picked for a report without its place', () => {
    const { snapshot } = runAuto({
      'app.js': 'function a() { b(); ab(); }\nfunction b() {}\nfunction ab() {}\na();',
    });
    const shown = (options) =>
      report({ snapshot, format: 'table', sort: 'name', ...options }).match(/^\w+(?= \(app)/gm);
    const choices = [{ match: 'b' }, { match: '-a' }, { under: 'a:ab' }];
    expect(choices.map(shown)).to.eql([['b'], ['ab', 'b'], ['ab']]);
  });

  it('counts lines as V8 does', () => {
    const source =
      '\ufeff#!/usr/bin/env node\r\n/* \r \u2028 */\r\nfunction f() { return new Error().stack; }\r\nconsole.log(f());';
    const { names, stdout } = runAuto({ 'app.mjs': source }, { args: ['app.mjs'] });
    expect(names).to.eql(['f (app.mjs:5)']);
    expect(stdout).to.include('app.mjs:5:');
  });

  it("keeps a name's text, whatever is in it", () => {
    const key = '"\\</script>\u2028*/ é😀';
    const { names } = runAuto({ 'app.js': `Object.values({ ${JSON.stringify(key)}() {} })[0]();` });
    expect(names).to.eql([`${key} (app.js:1)`]);
  });
});
