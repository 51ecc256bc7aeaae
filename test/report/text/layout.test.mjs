import { stripVTControlCharacters } from 'node:util';
import { expect } from 'chai';
import fc from 'fast-check';
import stringWidth from 'string-width';
import { seeded } from '../../support/seed.mjs';
import { ms, node, snapshotOf, timer } from '../../support/snapshots.mjs';
import { buildRun, expectText, flatRun, namesOf, nested, report, tsc } from './examples.mjs';

const FORMATS = ['table', 'tree', 'stages', 'ranks', 'intervals', 'overhead', 'functions'];
const FAMILY = '👨\u200d👩\u200d👧';
const interval = {
  expectedNs: ms,
  count: 1,
  minNs: ms,
  p50Ns: ms,
  maxNs: ms,
  within: 1,
  shorter: 0,
  longer: 0,
};

const named = (...names) => snapshotOf({ timers: names.map((name) => timer(name, [ms])) });

/** A run that every format has rows for, with users' text wherever it can stand. */
function runWith(text) {
  const tree = [node(text, [9 * ms], [node(`${text}2`, [50], [], { interval })], { interval })];
  return { ...nested(tree, { label: text, clock: tsc, callCostNs: 50 }), warnings: [text] };
}

describe('the layout of text reports', () => {
  it('aligns CJK, emoji and combining marks by the columns they take', () => {
    const columns = {
      日本語: 6,
      '📦': 2,
      [FAMILY]: 2,
      '🇸🇪': 2,
      'cafe\u0301': 4,
      '❤\ufe0f': 2,
      ｶﾅ: 2,
    };
    const lines = report(named(...Object.keys(columns)))
      .split('\n')
      .slice(3, -2);
    const figures = '      1  1.00 ms  14.3  1.00 ms  1.00 ms';
    const nameWidth = '(untimed)'.length;
    expect(lines).to.deep.equal(
      Object.entries(columns).map(
        ([name, taken]) => name + ' '.repeat(nameWidth - taken) + figures,
      ),
    );
  });

  it('escapes control characters, and leaves all other text as it is', () => {
    const plain = ['</script>', '"a";b\\c', '=1+1', '__proto__', '$&'];
    const text = report(
      named('a\nb\tc\r', '\x1b[31mred', '\x9b2J\0', 'a\u202eb', '\ud800', ...plain),
    );
    expect(namesOf(text).slice(0, -1)).to.deep.equal([
      'a\\nb\\tc\\r',
      '\\x1b[31mred',
      '\\x9b2J\\x00',
      'a\\u202eb',
      '\\ud800',
      ...plain,
    ]);
  });

  for (const format of FORMATS) {
    it(`lets no name, title, label or warning steer the terminal in ${format}`, () => {
      const text = report(runWith('\x1b]0;x\x07\r\n'), { format, title: '\x1b[2J' });
      expect(text).to.contain('\\x1b]0;x\\x07\\r\\n2').and.to.contain('\\x1b[2J: ');
      expect(text.replaceAll('\n', '')).not.to.match(/\p{Cc}/u);
    });

    it(`draws ${format} in ASCII when asked`, () => {
      const run = runWith('long name '.repeat(9));
      expect(report(run, { format, ascii: true, width: 70 })).to.match(/^[\n -~]+$/);
    });
  }

  it('fits any width, whatever the names', () => {
    const unit = fc.constantFrom('a', 'word ', '語', FAMILY, 'e\u0301', '\n', '\x1b', '📦');
    const cases = [
      fc.string({ unit, minLength: 1, maxLength: 90, size: 'max' }),
      fc.integer({ min: 20, max: 140 }),
      fc.constantFrom(...FORMATS),
      fc.boolean(),
    ];
    const property = fc.property(...cases, (name, width, format, ascii) => {
      const text = report(runWith(name), { format, width, ascii, title: name });
      for (const line of text.split('\n')) expect(stringWidth(line), line).to.be.at.most(width);
    });
    fc.assert(property, seeded(150));
  });

  it('drops the least needed columns first, and names them', () => {
    expectText(
      report(buildRun(), { width: 60, columns: 'calls,time,%,self,mean,sd,min,max' }),
      `
1.00 s wall, 90% timed (tsc clock, 10 ns step)

name           calls    time     %     self     mean
load               1  100 ms  10.0   100 ms   100 ms
build              1  800 ms  80.0  50.0 ms   800 ms
├─ fetch ×2.0      3  450 ms  45.0   450 ms   300 ms
└─ parse           2  300 ms  30.0   200 ms   150 ms
   └─ lex          2  100 ms  10.0   100 ms  50.0 ms
(untimed)             100 ms  10.0

×N: calls overlap or recurse, so their sum is N times the
time shown.
Left out to fit the width: ± sd, min, max. Set a larger
width.
`,
    );
  });

  it('drops the default columns that are spare without a note', () => {
    const [, table, notes] = report(buildRun(), { width: 40 }).split('\n\n');
    expect(table.split('\n')[0].split(/ +/)).to.deep.equal(['name', 'calls', 'time', '%']);
    expect(notes).to.equal(
      '×N: calls overlap or recurse, so their\nsum is N times the time shown.\n',
    );
  });

  for (const column of ['cpu', 'sys']) {
    it(`has no note on shared CPU time once ${column} is dropped`, () => {
      const shared = { cpuUserNs: ms, cpuSystemNs: ms, cpuShared: true };
      const run = snapshotOf({ timers: [timer('a name of 20 letters', [5 * ms], shared)] });
      const notes = (width) => report(run, { width, columns: ['time', column] }).split('\n\n')[2];
      expect(notes(100)).to.match(/^~: cpu is shared/);
      expect(notes(36)).to.equal(`Left out to fit the width: ${column}. Set\na larger width.\n`);
    });
  }

  it('keeps the column that the rows are sorted by', () => {
    const titles = report(buildRun(), { width: 32, sort: 'self' }).split('\n\n')[1].split('\n')[0];
    expect(titles.split(/ +/)).to.deep.equal(['name', 'time', 'self']);
  });

  it('cuts the middle out of a long name, between whole characters', () => {
    const run = named('src/compiler/transformers/module/system.ts', FAMILY.repeat(20));
    expect(namesOf(report(run, { width: 30 })).slice(0, 2)).to.deep.equal([
      'src/compil…/system.ts',
      `${FAMILY.repeat(5)}…${FAMILY.repeat(5)}`,
    ]);
  });

  it('cuts no name that the screen has room for', () => {
    expect(namesOf(report(named('n'.repeat(100)), { width: 200 }))[0]).to.equal('n'.repeat(100));
  });

  it('gives a very long name its own line where the width has no limit', () => {
    expectText(
      report(named('n'.repeat(81), 'short')),
      `
2.00 ms wall, 100% timed

name       calls     time     %     mean      max
nnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnn
               1  1.00 ms  50.0  1.00 ms  1.00 ms
short          1  1.00 ms  50.0  1.00 ms  1.00 ms
(untimed)            0 ns   0.0
`,
    );
  });

  it('colours the heading, the hot rows and the rest, and changes nothing else', () => {
    const text = report(flatRun(), { color: true });
    const opening = text
      .split('\n')
      .map((line) => (line.startsWith('\x1b') ? line.slice(2, line.indexOf('m')) : ''));
    expect(opening).to.deep.equal(['1', '', '1', '31', '', '', '2', '']);
    expect(stripVTControlCharacters(text)).to.equal(report(flatRun()));
  });
});
