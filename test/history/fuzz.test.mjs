// A longer run: RUNS=50000 SEED=7 npx mocha --timeout 0 --grep 'damaged (cycle log|history)'
import { readFileSync, writeFileSync } from 'node:fs';
import { expect } from 'chai';
import fc from 'fast-check';
import { compareRuns } from '../../dist/history/runs/compare/comparison.js';
import { comparisonMarkdown } from '../../dist/history/runs/compare/markdown.js';
import { readSide } from '../../dist/history/runs/compare/side.js';
import { plotData } from '../../dist/history/cycles/plot/page.js';
import { readHistory, streamRuns } from '../../dist/history/runs/read.js';
import { historyCsv } from '../../dist/history/runs/summary/csv.js';
import { summarize } from '../../dist/history/runs/summary/figures.js';
import { groupRuns } from '../../dist/history/runs/summary/groups.js';
import { historyTable } from '../../dist/history/runs/summary/table.js';
import { withBytesChanged } from '../support/damage.mjs';
import { seeded } from '../support/seed.mjs';
import { fixture, scratchFile, WIDE } from './support.mjs';

const reading = { warn: (message) => expect(message).to.match(/:\d+: the line is cut off/) };
const NUMBERS = ['0', '1', '-1', '0.5', '1e-320', '1e99', '1e200', '1.7e308', '9007199254740993'];

/** Replaces some of what `pattern` finds, with one of `others` or with another find. */
function withPiecesChanged(text, pattern, others) {
  const found = text.match(pattern);
  const put = fc.oneof(fc.constantFrom(...others), fc.constantFrom(...found));
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat(found.length - 1)), put), { minLength: 1 });
  return edits.map((list) => {
    const changes = new Map(list);
    let at = 0;
    return text.replace(pattern, (piece) => changes.get(at++) ?? piece);
  });
}

/** `use` must work, or throw a coded error of one line. Both must happen. */
function fuzzes(name, valuePattern, values, use) {
  const text = readFileSync(fixture(name), 'utf8');
  const damages = {
    'bytes cut out, put in or overwritten': withBytesChanged(text),
    'values replaced': withPiecesChanged(text, valuePattern, values),
    'lines lost, repeated or moved': withPiecesChanged(text, /.*\n/g, ['', '\n', 'x\n']),
  };
  for (const [damage, contents] of Object.entries(damages)) {
    it(`with ${damage}`, () => {
      const path = scratchFile(name);
      const outcomes = new Set();
      const check = (content) => {
        writeFileSync(path, content);
        try {
          use(path);
          outcomes.add('read');
        } catch (error) {
          if (!/^ERR_TICKWATCH_/.test(error.code) || /\p{Cc}/u.test(error.message)) throw error;
          outcomes.add('refused');
        }
      };
      fc.assert(fc.property(contents, check), seeded(200));
      expect([...outcomes]).to.have.members(['read', 'refused']);
    });
  }
}

describe('a damaged cycle log gives charts or a clear error', () => {
  fuzzes('cycles.out', /(?<= )\d\S*/g, [...NUMBERS, 'nan', ''], (path) => {
    for (const smooth of [1, 3]) {
      JSON.stringify(plotData(path, { smooth }, reading), (key, value) => {
        if (typeof value === 'number') expect(value, key).to.be.finite;
        if (key === 'facts') expect(value.join()).not.to.match(/NaN|Infinity/);
        return value;
      });
    }
  });
});

describe('a damaged history gives its summary and a comparison, or a clear error', () => {
  const before = readHistory(fixture('runs.jsonl'));
  const values = [...NUMBERS, 'null', '[]', '{}', '""', '"__proto__"', '"9999-12-31T23:59-23:00"'];
  fuzzes('runs.jsonl', /(?<=":)(?:\d+|"[^"]*")/g, values, (path) => {
    const summaries = groupRuns(streamRuns(path, reading)).map(summarize);
    const comparison = compareRuns({ before, after: readSide(path, reading) }, { failOver: 1 });
    const texts = [historyTable(summaries, WIDE), historyCsv(summaries)];
    texts.push(comparisonMarkdown(comparison, true));
    expect(texts.join()).not.to.match(/NaN|Infinity|undefined/);
  });
});
