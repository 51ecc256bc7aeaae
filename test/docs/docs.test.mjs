// The manual: its samples give what it shows, its links lead somewhere, and it leaves no export out.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';
import { root } from '../support/process.mjs';
import { checkSample } from './run-sample.mjs';
import { samplesIn } from './samples.mjs';

const inDocs = readdirSync(join(root, 'docs')).filter((file) => file.endsWith('.md'));
const pages = ['README.md', ...inDocs.map((file) => `docs/${file}`)];
const read = (page) => readFileSync(join(root, page), 'utf8');
const prose = (page) => read(page).replace(/^```[^]*?^```/gm, '');

function anchorsOf(page) {
  const headings = [...prose(page).matchAll(/^#+ (.*)$/gm)].map((it) => it[1].toLowerCase());
  return headings.map((heading) => heading.replace(/[^\w -]/g, '').replaceAll(' ', '-'));
}

describe('the manual', () => {
  for (const page of pages) {
    samplesIn(read(page)).forEach((sample, at) => {
      const needs = /\bfetch\(/.test(sample.source) ? ' [needs fetch]' : '';
      it(`shows the true result of sample ${at + 1} of ${page}${needs}`, () => checkSample(sample));
    });

    it(`has no dead link in ${page}`, () => {
      for (const [, path, anchor] of prose(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
        const target = path === '' ? page : join(dirname(page), path);
        expect(existsSync(join(root, target)), target).to.equal(true);
        if (anchor !== '') expect(anchorsOf(target), target).to.include(anchor);
      }
    });
  }

  it('lists every page in the README', () => {
    for (const page of pages.slice(1)) expect(read('README.md')).to.include(`](${page})`);
  });

  it('names every export, method and setting on the API page', () => {
    const tickwatch = createRequire(import.meta.url)('tickwatch');
    const { StopWatch, configure } = tickwatch;
    const owners = [StopWatch, Object.getPrototypeOf(StopWatch), StopWatch.prototype];
    const members = owners.flatMap(Object.getOwnPropertyNames);
    const names = [...Object.keys(tickwatch), ...members, ...Object.keys(configure())];
    const builtIn = ['length', 'name', 'prototype', 'constructor'];
    const words = new Set([...builtIn, ...read('docs/api.md').match(/\w+/g)]);
    expect(names.filter((name) => !words.has(name))).to.eql([]);
  });

  it('has a doc comment on every export', () => {
    const entries = ['index', 'testing', 'mpi', 'otel/index'].map((name) =>
      join(root, `dist/${name}.d.ts`),
    );
    const program = ts.createProgram(entries, { module: ts.ModuleKind.Node16, types: [] });
    const checker = program.getTypeChecker();
    const exported = entries
      .flatMap((it) => checker.getExportsOfModule(program.getSourceFile(it).symbol))
      .map((it) => (it.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(it) : it));
    const members = exported
      .filter((it) => it.flags & ts.SymbolFlags.Class)
      .flatMap((it) => [...it.members.values(), ...it.exports.values()])
      .filter((it) => it.flags & ts.SymbolFlags.Method);
    const bare = [...exported, ...members].filter(
      (it) => it.getDocumentationComment(checker).length === 0,
    );
    expect(exported.length).to.be.above(80);
    expect(bare.map((it) => it.name)).to.eql([]);
  });
});
