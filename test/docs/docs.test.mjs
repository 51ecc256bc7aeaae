// The manual: its samples give what it shows, its links lead somewhere, and it leaves no export out.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { root } from '../support/process.mjs';
import { checkSample } from './run-sample.mjs';
import { samplesIn } from './samples.mjs';

const inDocs = readdirSync(join(root, 'docs')).filter((file) => file.endsWith('.md'));
const pages = [
  'README.md',
  'CHANGELOG.md',
  'CONTRIBUTING.md',
  ...inDocs.map((file) => `docs/${file}`),
];
const read = (page) => readFileSync(join(root, page), 'utf8');
const prose = (page) => read(page).replace(/^```[^]*?^```/gm, '');

function anchorsOf(page) {
  const headings = [...prose(page).matchAll(/^#+ (.*)$/gm)].map((it) => it[1].toLowerCase());
  return headings.map((heading) => heading.replace(/[^\w -]/g, '').replaceAll(' ', '-'));
}

describe('the manual', () => {
  for (const page of pages) {
    // test/system/guide follows the guide, which needs an installed package and a shell.
    const samples = page === 'docs/guide.md' ? [] : samplesIn(read(page));
    samples.forEach((sample, at) => {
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
});
