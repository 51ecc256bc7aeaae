import { expect } from 'chai';
import fc from 'fast-check';
import { decode } from '../../dist/snapshot/read/decode.js';
import { outlineOf } from '../../dist/snapshot/read/outline.js';
import { seeded } from '../support/seed.mjs';

/** What `run` throws, less any position. */
function faultOf(run) {
  try {
    run();
    return undefined;
  } catch (error) {
    return error.message.replace(/ JSON at position .*/s, '');
  }
}

function expectAsJsonParse(text) {
  const outline = outlineOf(text);
  const fault = faultOf(() => JSON.parse(text.slice(0, outline.end)));
  expect(outline.is).to.equal(fault === undefined ? 'valid' : 'invalid');
  if (fault === undefined) return;
  expect(faultOf(() => JSON.parse(outline.excerpt))).to.equal(fault);
}

describe('the outline of JSON', () => {
  const piece = fc.constantFrom(
    '',
    ...'{}[]",:\\ \t\n\r\0\x7f\xa0-+.01eEu/é',
    '\\u00aF',
    'true',
    'nul',
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(1), piece), { maxLength: 2 });
  const edited = (json, changes) =>
    changes.reduce((text, [where, cut, put]) => {
      const at = where % (text.length + 1);
      return text.slice(0, at) + put + text.slice(at + cut);
    }, json);
  const texts = fc.tuple(fc.json({ maxDepth: 3 }), edits).map((parts) => edited(...parts));

  it('accepts what JSON.parse accepts, and nothing else', () => {
    fc.assert(
      fc.property(texts, (text) => expectAsJsonParse(`[${text}]`)),
      seeded(5000),
    );
  });

  it('gives a short excerpt with the same fault, however much comes before', () => {
    const row = `{"a":["${'x'.repeat(1000)}",1],"b":2},`;
    const head = `{"rows":[${row.repeat(400)}`;
    fc.assert(
      fc.property(texts, (text) => expectAsJsonParse(`${head}${text}]}`)),
      seeded(200),
    );
    const { at, excerpt } = outlineOf(`${head}]${head}`);
    expect(at).to.equal(head.length);
    expect(excerpt.length).to.be.below(head.length / 2);
  });

  it('has the fields of the outermost object alone, and the last of a name', () => {
    const { fields, end } = outlineOf('{"a":1, "b" :{"c":2},"\\u0061":3} 4');
    expect(Object.fromEntries(fields)).to.deep.equal({ a: 30, b: 13 });
    expect(end).to.equal(32);
  });
});

describe('decoding', () => {
  const decoded = (bytes) => decode('file', Buffer.from(bytes), 1);

  it('makes line ends plain, and drops byte-order marks only where a line starts', () => {
    const text = '\ufeff\ufeffa\r\r\n\ufeffb\ufeff\r\ufeff\né\r';
    expect(decoded(text)).to.equal('a\n\nb\ufeff\n\né\n');
  });

  it('names the first line that TextDecoder refuses, but lets a line end within a character', () => {
    const edges = Buffer.from('417f808f909fa0bfc1c2dfe0e1edeff0f1f4f5', 'hex');
    const line = fc.array(fc.constantFrom(...edges), { maxLength: 4 }).map((it) => Buffer.from(it));
    const isBad = (bytes) =>
      faultOf(() => new TextDecoder('utf-8', { fatal: true }).decode(bytes, { stream: true }));
    const check = (first, second) => {
      const bad = [first, second].findIndex(isBad) + 1;
      const fault = faultOf(() => decoded([...first, 13, 10, ...second]));
      expect(fault?.split(': ')[0]).to.equal(bad > 0 ? `file:${bad}` : undefined);
    };
    fc.assert(fc.property(line, line, check), seeded(5000));
  });
});
