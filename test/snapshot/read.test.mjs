import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { jsonOf } from '../../dist/base/json.js';
import { readSnapshot } from '../../dist/snapshot/read/snapshot.js';
import { runScript, scratchFolder } from '../support/process.mjs';
import { chainOf, ms, snapshotOf, timer } from '../support/snapshots.mjs';
import { sample, samplePath, sampleText, saved } from './support.mjs';

const MIB = 1 << 20;
const pretty = JSON.stringify(sample(), null, '\t');
const utf16 = (text) => Buffer.from(text, 'utf16le');
const changed = (fields) => JSON.stringify({ ...sample(), ...fields });

/** The message with which a file is refused, less the path that it starts with. */
function refusalOf(path) {
  try {
    readSnapshot(path);
  } catch (error) {
    expect(error.code).to.equal('ERR_TICKWATCH_BAD_FILE');
    expect(error.message).to.satisfy((it) => it.startsWith(`${path}:`) && !/\p{Cc}/u.test(it));
    return error.message.slice(path.length + 1).trim();
  }
  return expect.fail('the file was read');
}

describe('readSnapshot', () => {
  it('reads format version 1', () => {
    const snapshot = readSnapshot(samplePath);
    expect(snapshot).to.deep.equal(sample());
    expect(snapshot.timers[1]).to.include({ name: 'parse', totalNs: 40 * ms, operations: 2048 });
    expect(snapshot.ranks[1].timers[1]).to.include({ name: 'größe 測定 🚀', totalNs: 0.5 });
  });

  it('takes a file URL, and standard input', () => {
    expect(readSnapshot(pathToFileURL(samplePath))).to.deep.equal(sample());
    const source = `console.log(require('./dist/snapshot/read/snapshot').readSnapshot('/dev/stdin').wallNs)`;
    expect(runScript(source, { input: gzipSync(sampleText) }).stdout).to.equal('125000000\n');
  });

  it('keeps fields that a later release may add, and treats __proto__ as one of them', () => {
    const snapshot = readSnapshot(saved(`{"later":1,"__proto__":{"x":1},${sampleText.slice(1)}`));
    expect(snapshot.later).to.equal(1);
    expect(Object.getPrototypeOf(snapshot)).to.equal(Object.prototype);
  });

  for (const [form, content] of Object.entries({
    gzipped: gzipSync(sampleText),
    'pretty-printed': pretty,
    'with CRLF': pretty.replaceAll('\n', '\r\n'),
    'with blank lines around it': `\n \n${sampleText}\n\n`,
    'with a byte-order mark': `\ufeff${sampleText}`,
    'redirected by PowerShell': utf16(`\ufeff${sampleText.trim()}\r\n`),
    'as UTF-16 without a mark': utf16(sampleText),
    'as big-endian UTF-16': utf16(`\ufeff${sampleText}`).swap16(),
    'as gzipped UTF-16': gzipSync(utf16(`\ufeff${pretty}`)),
  })) {
    it(`reads a file ${form}`, () => {
      expect(readSnapshot(saved(content))).to.deep.equal(sample());
    });
  }

  it('keeps characters that straddle its read buffers', () => {
    for (const lead of ['', 'x']) {
      const text = changed({ warnings: [lead + '🚀'.repeat(MIB / 2)] });
      for (const content of [text, utf16(text), gzipSync(text, { level: 0 })]) {
        expect(JSON.stringify(readSnapshot(saved(content))) === text).to.equal(true);
      }
    }
  });

  it('says that a file is cut off, wherever the cut is', () => {
    const small = snapshotOf({ tree: chainOf(1), timers: [timer('é"🚀\x01', [1.5e-7])] });
    const text = JSON.stringify({ ...small, ranks: [] });
    for (const [whole, from] of [
      [Buffer.from(text), 1],
      [utf16(`\ufeff${text}`), 4],
      [gzipSync(text), 2],
    ]) {
      for (let length = from; length < whole.length; length++) {
        expect(refusalOf(saved(whole.subarray(0, length))), length).to.include('cut off');
      }
    }
  });

  const damagedGzip = gzipSync(sampleText);
  damagedGzip[damagedGzip.length - 6] ^= 1;
  const run = '{"version":1,"experiment":"build","ranks":1,"totalNs":5,"timers":[]}\n';
  const withRow = (fields) => changed({ timers: [timer('a', [1], fields)] });
  for (const [what, content, cause] of [
    ['an empty file', ' \n', /^it is empty; copy or save it again$/],
    [
      'a text report',
      'name  calls\nparse  3\n',
      /not a tickwatch snapshot.*"name {2}calls"; save one with writeReport/,
    ],
    ['terminal escapes', '\x1b[2Jhello', /starts with "\\x1b\[2Jhello"; save one/],
    ['a JSON list', '[1]', /not a tickwatch snapshot/],
    [
      'other JSON',
      '{"version":3,"sources":[]}',
      /^it is JSON, but not a tickwatch snapshot; save one with .* tickwatch run --out x\.json$/,
    ],
    ['a newer version', changed({ version: 2, timers: 0 }), /version 2.*upgrade tickwatch$/],
    [
      'two snapshots',
      sampleText + sampleText,
      /^2: more text follows.*; give each snapshot a file of its own$/,
    ],
    ['a history of one run', run, /^it is a history, not a snapshot; tickwatch history/],
    ['a history of two runs', run + run, /^it is a history, not a snapshot/],
    [
      'a slip of the editor',
      '\n{\n"version": 1,\n}',
      /^4: it is not valid JSON.*; correct that line/,
    ],
    ['a stray comma', '{\n"ranks": [1,\n]}', /^3: it is not valid JSON \(Unexpected token '\]'/],
    ['a damaged gzip', damagedGzip, /^the gzip data is damaged.*; copy or save it again$/],
    ['a zip archive', 'PK\x03\x04', /zip archive/],
    ['a code page', Buffer.from('{\n"größe":1}', 'latin1'), /^2: .*save it as UTF-8$/],
    ['UTF-32', Buffer.from('fffe00007b000000', 'hex'), /UTF-32.*save it as UTF-8$/],
    ['a missing field', changed({ ranks: undefined }), /^snapshot.ranks must be a list/],
    ['a bad date', changed({ takenAt: 'today' }), /takenAt must be a date.*got "today"$/],
    ['a negative time', withRow({ busyNs: -1 }), /timers\[0\].busyNs must be .*got -1$/],
    ['a number in quotes', withRow({ count: '1' }), /timers\[0\].count must be .*got "1"$/],
    ['an infinite time', withRow({ maxNs: 777 }).replace('777', '1e999'), /got Infinity$/],
    ['unsorted buckets', withRow({ histogram: [5, 1, 4, 1] }), /histogram\[2\] must be a bucket/],
    ['a bucket without a count', withRow({ histogram: [5] }), /histogram\[1\] must be/],
  ]) {
    it(`refuses ${what} in one line`, () => {
      expect(refusalOf(saved(content))).to.match(cause);
    });
  }

  it('names a path that cannot be read', () => {
    const folder = scratchFolder();
    expect(refusalOf(join(folder, 'none'))).to.match(
      /^cannot read it: no such file.*ENOENT\); check the spelling/,
    );
    expect(refusalOf(folder)).to.match(/^cannot read it: .*EISDIR\); give the path of a file/);
    expect(() => readSnapshot(3)).to.throw(TypeError, 'path must be a path or a file URL; got 3');
  });

  describe('at its limits', () => {
    it('reads 1,024 levels and no more', () => {
      const deep = (depth) => saved(jsonOf(snapshotOf({ tree: chainOf(depth) })));
      expect(readSnapshot(deep(1024)).tree[0].name).to.equal('level 1');
      expect(refusalOf(deep(1025))).to.include('at most 1024 levels deep');
      expect(refusalOf(saved(`{"a":${'['.repeat(MIB)}`))).to.include('limit of 1024 tree levels');
    });

    it('refuses more than 500 MiB, also after unzipping', () => {
      const path = saved('{');
      truncateSync(path, 500 * MIB + 1);
      expect(refusalOf(path)).to.include('limit of 500 MiB; use smaller files');
      const members = Array(501).fill(gzipSync(Buffer.alloc(MIB, ' ')));
      expect(refusalOf(saved(Buffer.concat(members)))).to.include('limit of 500 MiB');
    });

    it('refuses a file with no room in the heap to parse it', () => {
      const rows = `"rows":[${'{"a":[1.5]},'.repeat(1e6)}`;
      const source = `try { require('./dist/snapshot/read/snapshot').readSnapshot('/dev/stdin') }
        catch (error) { console.log(error.message) }`;
      const env = { NODE_OPTIONS: '--max-old-space-size=32' };
      for (const [input, cause] of [
        [`{${rows}`, 'cut off'],
        [`{${rows}]}`, 'not valid JSON'],
        [`{${rows}0]}`, 'not a tickwatch snapshot'],
        [`{"ranks":[],${rows}0],"version":2}`, 'format version 2'],
        [`{"ranks":[],${rows}0]}{}`, 'more text follows'],
      ]) {
        expect(runScript(source, { input, env }).stdout).to.include(cause);
      }
    });

    it('refuses a small file that would fill the heap', () => {
      expect(refusalOf(saved(`{"a":[${'{},'.repeat(1e7)}{}]}`))).to.include(
        '10 million objects or 60 million values; use smaller files',
      );
      expect(refusalOf(saved(`{${'"a":0,'.repeat(1e5)}"b":0}`))).to.include('100000 fields');
    });
  });
});
