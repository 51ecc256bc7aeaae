// What an editor shows for the public API: every item has a comment, and every example works.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect } from 'chai';
import { root, runNode, SLACK } from '../support/process.mjs';
import { projectFolder } from '../support/project-folder.mjs';
import { compile, examplesOf, gapsIn, itemsOf } from './doc-comments.mjs';

const MODULES = ['tickwatch', 'tickwatch/testing', 'tickwatch/mpi', 'tickwatch/otel'];

const needsMpi = ({ code }) => code.includes("'tickwatch/mpi'");
const errorsOf = (compiled) => compiled.flatMap((example) => example.errors);

/** Each example once, under the name of an item that shows it. */
function examplesIn(items) {
  const pairs = items.flatMap((item) => examplesOf(item).map((code) => [code, item.name]));
  return [...new Map(pairs)].filter(([code]) => code).map(([code, name]) => ({ name, code }));
}

function faultsOfRunning(compiled) {
  const cwd = projectFolder();
  writeFileSync(join(cwd, 'examples.json'), JSON.stringify(compiled));
  const { status, stderr } = runNode([join(root, 'test/docs/run-examples.mjs')], { cwd });
  expect(status, stderr).to.equal(0);
  return JSON.parse(readFileSync(join(cwd, 'faults.json'), 'utf8'));
}

describe('the doc comments', function () {
  this.timeout(120_000 * SLACK);
  let imported, required, examples, compiled;

  before(() => {
    const folder = projectFolder();
    const read = (ending) => MODULES.map((name, at) => itemsOf(folder, `${at}.${ending}`, name));
    [imported, required] = [read('mts'), read('cts')];
    examples = examplesIn(imported.flatMap(({ items }) => items));
    compiled = compile(folder, examples);
  });

  MODULES.forEach((name, at) => {
    it(`cover each export, overload, method and property of ${name}`, () => {
      expect(imported[at].items).to.not.eql([]);
      expect(gapsIn(imported[at].items)).to.eql([]);
    });
  });

  it('are the same through import and through require', () => {
    expect([imported[0].entry, required[0].entry]).to.eql(['index.d.mts', 'index.d.ts']);
    expect(required.map(({ items }) => items)).to.eql(imported.map(({ items }) => items));
  });

  it('are read for all that the package has at run time', () => {
    const tickwatch = createRequire(import.meta.url)('tickwatch');
    const { StopWatch, configure } = tickwatch;
    const owners = [StopWatch, Object.getPrototypeOf(StopWatch), StopWatch.prototype];
    const methods = owners
      .flatMap(Object.getOwnPropertyNames)
      .filter((name) => !['length', 'name', 'prototype', 'constructor'].includes(name));
    expect(imported[0].items.map(({ name }) => name.split(',')[0])).to.include.members([
      ...Object.keys(tickwatch),
      ...methods.map((name) => `StopWatch.${name}`),
      ...Object.keys(configure()).map((name) => `SettingChanges.${name}`),
    ]);
  });

  it('have examples that pass a strict type check', () => {
    expect(errorsOf(compiled)).to.eql([]);
  });

  it('have examples that run and print what they say (those of tickwatch/mpi are only type-checked)', () => {
    expect(faultsOfRunning(compiled.filter((example) => !needsMpi(example)))).to.eql([]);
  });

  it('have examples of decorators that also work under experimentalDecorators', () => {
    const decorating = examples.filter(({ code }) => code.includes('@timed'));
    const legacy = compile(projectFolder(), decorating, { experimentalDecorators: true });
    expect(legacy).to.not.eql([]);
    expect([...errorsOf(legacy), ...faultsOfRunning(legacy)]).to.eql([]);
  });
});

describe('the check of doc comments', function () {
  this.timeout(120_000 * SLACK);
  const fenced = (code) => `\n * @example\n * \`\`\`ts\n * ${code}\n * \`\`\`\n`;

  it('finds what a declaration lacks', () => {
    const folder = projectFolder();
    const declarations = `
      export {};
      interface Hidden { deep: number }
      /** Fine. ${fenced('1;')} */ export function twice(a: string): Hidden[];
      /** Only words. */ export function twice(a: number): void;
      export const bare: number;
      /** Cut short. ${fenced('class A { @timed b() {} }')} */ export class Thing {
        /** Fine. ${fenced('1;')} */ constructor();
        /** ${fenced('1;')} */ static make(): Thing;
        size: number;
      }`;
    writeFileSync(join(folder, 'bad.d.mts'), declarations);
    expect(gapsIn(itemsOf(folder, 'user.mts', './bad.mjs').items)).to.have.members([
      'Hidden.deep has no comment',
      'twice, overload 2 has no example',
      'bare has no comment',
      'bare has no example',
      'Thing has an example that is not one whole ```ts block',
      'Thing.make has no comment',
      'Thing.size has no comment',
    ]);
  });

  it('finds examples that do not compile, throw, warn or print something else', () => {
    const compiled = compile(projectFolder(), [
      { name: 'loose', code: 'const text: string = null;' },
      { name: 'throws', code: "throw new Error('no');" },
      { name: 'warns', code: "import { addOperations } from 'tickwatch'; addOperations(1);" },
      { name: 'wrong', code: 'console.log(1 + 1); // => 3' },
    ]);
    expect(errorsOf(compiled)).to.eql(["loose: Type 'null' is not assignable to type 'string'."]);
    expect(faultsOfRunning(compiled).join('\n')).to.match(
      /^throws: no\nwarns: it warns: addOperations.*\nwrong: it prints 2, not 3$/,
    );
  });
});
