import { expect } from 'chai';
import { renderReport } from '../../../dist/report/render.js';
import { formatOfPath } from '../../../dist/report/write.js';
import { ms, node, snapshotOf, timer } from '../../support/snapshots.mjs';
import {
  buildRun,
  cellsOf,
  expectText,
  flatRun,
  millis,
  namesOf,
  nested,
  ranksOf,
  report,
} from './examples.mjs';

/** Without the branches, the marks and the untimed row. */
const shown = (snapshot, options) =>
  namesOf(report(snapshot, options).replace(/[│├└─]| ×[\d.]+/g, '')).slice(0, -1);
const verdict = (snapshot, options) => report(snapshot, options).split('\n')[2];

describe('report options', () => {
  describe('sort', () => {
    const timers = [
      timer('step 10', millis(30), { selfNs: 1 * ms, cpuUserNs: 2 * ms, cpuSystemNs: 0 }),
      timer('Zip', millis(5, 5), { selfNs: 10 * ms, operations: 7 }),
      timer('step 2', millis(20), { selfNs: 5 * ms, cpuUserNs: 1 * ms, cpuSystemNs: 2 * ms }),
    ];
    const orders = {
      time: ['step 10', 'step 2', 'Zip'],
      self: ['Zip', 'step 2', 'step 10'],
      calls: ['Zip', 'step 10', 'step 2'],
      cpu: ['step 2', 'step 10', 'Zip'],
      operations: ['Zip', 'step 10', 'step 2'],
      name: ['step 2', 'step 10', 'Zip'],
      order: ['step 10', 'Zip', 'step 2'],
    };
    for (const [sort, names] of Object.entries(orders)) {
      it(`orders by ${sort}`, () => {
        expect(shown(snapshotOf({ timers }), { sort })).to.deep.equal(names);
      });
    }

    it('orders the siblings of a tree', () => {
      expect(shown(buildRun(), { sort: 'time' })).to.deep.equal([
        'build',
        'fetch',
        'parse',
        'lex',
        'load',
      ]);
    });
  });

  describe('top and threshold', () => {
    it('sum the hidden rows in one', () => {
      expectText(
        report(flatRun(), { top: 1 }),
        `
1.00 s wall, 60% timed

name       calls    time     %    mean     max
solve          1  450 ms  45.0  450 ms  450 ms
(2 more)       6  150 ms  15.0
(untimed)         400 ms  40.0
`,
      );
    });

    it('apply under each parent of a tree', () => {
      expectText(
        report(buildRun(), { top: 1 }),
        `
1.00 s wall, 90% timed (tsc clock, 10 ns step)

name           calls    time     %     self    mean     max
build              1  800 ms  80.0  50.0 ms  800 ms  800 ms
├─ fetch ×2.0      3  450 ms  45.0   450 ms  300 ms  400 ms
└─ (1 more)        2  300 ms  30.0
(1 more)           1  100 ms  10.0
(untimed)             100 ms  10.0

×N: calls overlap or recurse, so their sum is N times the time shown.
`,
      );
    });

    it('keep a row that is exactly at the threshold', () => {
      expect(shown(flatRun(), { threshold: 10 })).to.deep.equal(['solve', 'read', '(1 more)']);
      expect(shown(flatRun(), { threshold: 10.1 })).to.deep.equal(['solve', '(2 more)']);
    });

    it('keep the largest rows also when those are listed by name', () => {
      expect(shown(flatRun(), { top: 2, sort: 'name' })).to.deep.equal([
        'read',
        'solve',
        '(1 more)',
      ]);
    });

    it('keep the branch that leads to the most self time', () => {
      const tree = [node('flat', millis(20)), node('thin', millis(91), [node('hot', millis(90))])];
      expect(shown(nested(tree), { top: 1, sort: 'self' })).to.deep.equal([
        'thin',
        'hot',
        '(1 more)',
      ]);
    });

    it('count a hidden row inside another once, and add up their self time', () => {
      const rest = cellsOf(report(buildRun(), { format: 'table', top: 2 }))[2];
      expect(rest).to.deep.equal(['(3 more)', '5', '400 ms', '40.0', '400 ms']);
    });

    it('give a bound where the hidden rows may have overlapped', () => {
      const timers = [50, 40, 30].map((time) => timer(`t${time}`, millis(time)));
      const text = report(snapshotOf({ timers, wallNs: 100 * ms, coveredNs: 60 * ms }), { top: 1 });
      expect(cellsOf(text)[1]).to.deep.equal(['(2 more)', '2', '≤60.0 ms', '≤60.0']);
      expect(text).to.contain('≤: what is summed here may overlap');
    });
  });

  describe('match and groups', () => {
    it('take patterns and exclusions', () => {
      expect(shown(flatRun(), { match: '*e' })).to.deep.equal(['solve', 'write']);
      expect(shown(flatRun(), { match: ['*e', '-s*'] })).to.deep.equal(['write']);
    });

    it('keep the ancestors of a match in a tree', () => {
      expect(shown(buildRun(), { match: 'lex' })).to.deep.equal(['build', 'parse', 'lex']);
    });

    it('pick by group', () => {
      expect(shown(buildRun(), { format: 'table', groups: ['front', 'back'] })).to.deep.equal([
        'parse',
        'lex',
      ]);
    });

    it('say when nothing is left', () => {
      expect(verdict(flatRun(), { match: 'nothing' })).to.equal(
        'No row fits the options. Make the report again with fewer of them.',
      );
    });
  });

  describe('under, paths and depth', () => {
    it('show one subtree, with shares of the whole run', () => {
      for (const under of ['build:parse', ['build', 'parse']]) {
        const rows = cellsOf(report(buildRun(), { under })).map((cells) => cells.slice(0, 4));
        expect(rows.slice(0, -1)).to.deep.equal([
          ['parse', '2', '300 ms', '30.0'],
          ['└─ lex', '2', '100 ms', '10.0'],
        ]);
      }
      expect(shown(buildRun(), { under: 'build:parse', format: 'table' })).to.deep.equal([
        'parse',
        'lex',
      ]);
    });

    it('find a path whose names hold colons', () => {
      const tree = [node('node:fs', [9], [node('read:file', [5], [node('open', [1])])])];
      expect(shown(nested(tree), { under: 'node:fs:read:file' })).to.deep.equal([
        'read:file',
        'open',
      ]);
    });

    it('say why a path finds nothing', () => {
      expect(verdict(buildRun(), { under: 'parse' })).to.equal(
        'The tree has no path "parse". Give one from the top, as parent:child, or a function\'s name.',
      );
      expect(verdict(flatRun(), { under: 'read' })).to.equal(
        'There is no call tree to look under: nested timing was off. Record with TICKWATCH_NESTED=1.',
      );
    });

    it('name flat rows by their path', () => {
      expect(shown(buildRun(), { paths: true, sort: 'order' })).to.deep.equal([
        'load',
        'build',
        'build:fetch',
        'build:parse',
        'build:parse:lex',
      ]);
    });

    it('tell a path from the row that has all the calls of its name', () => {
      const tree = [node('log', millis(10))];
      const run = snapshotOf({ tree, timers: [timer('log', millis(10, 20)), timer('gc', [ms])] });
      expect(shown(run, { paths: true })).to.deep.equal(['log (all calls)', 'log', 'gc']);
    });

    it('stop at a depth, counted from the subtree', () => {
      expect(shown(buildRun(), { depth: 1 })).to.deep.equal(['load', 'build']);
      expect(shown(buildRun(), { depth: 1, format: 'table' })).to.deep.equal(['build', 'load']);
      expect(shown(buildRun(), { depth: 2, under: 'build' })).to.deep.equal([
        'build',
        'fetch',
        'parse',
      ]);
    });
  });

  describe('rank', () => {
    const run = () => ranksOf(flatRun(), buildRun());

    it('takes a label or its number, and the default format follows that rank', () => {
      for (const rank of [0, '0', 'rank 0']) {
        expect(report(run(), { rank })).to.equal(`rank 0, ${report(flatRun())}`);
      }
    });

    it('lists the labels where it names no rank', () => {
      expect(() => report(run(), { rank: 7 })).to.throw(
        RangeError,
        'rank must be the label of one rank ("rank 0", "rank 1"); got "7"',
      );
    });
  });

  it('writes every time in the unit asked for', () => {
    expectText(
      report(flatRun(), { unit: 'us' }),
      `
1,000,000 µs wall, 60% timed

name       calls        time     %        mean         max
solve          1  450,000 µs  45.0  450,000 µs  450,000 µs
read           4  100,000 µs  10.0   25,000 µs   40,000 µs
write          2   50,000 µs   5.0   25,000 µs   30,000 µs
(untimed)         400,000 µs  40.0
`,
    );
  });

  it('takes a live snapshot only where none is given', () => {
    expect(renderReport(undefined, flatRun)).to.equal(report(flatRun()));
    expect(renderReport({ snapshot: buildRun() }, flatRun)).to.equal(report(buildRun()));
  });

  it('leaves the snapshot as it was', () => {
    const run = buildRun();
    for (const format of ['table', 'tree', 'stages', 'ranks'])
      report(run, { format, top: 1, sort: 'self' });
    expect(run).to.deep.equal(buildRun());
  });

  it('takes the format of a file from its extension', () => {
    const paths = [
      'a.json',
      'a.JSON.gz',
      'a.trace.json',
      'a.csv',
      'a.folded',
      'a.gv',
      'a.html',
      'a.prom',
      'a.txt',
    ];
    expect(paths.map(formatOfPath)).to.deep.equal([
      'json',
      'json',
      'trace',
      'csv',
      'folded',
      'dot',
      'html',
      'prometheus',
      undefined,
    ]);
  });

  describe('refuses', () => {
    const faults = [
      [{ format: 'pdf' }, RangeError, /^format must be "table", .* got "pdf"$/],
      [{ sort: 'avg' }, RangeError, /^sort must be "time", .* got "avg"$/],
      [{ top: 0 }, RangeError, 'top must be a whole number, at least 1; got 0'],
      [{ depth: 1.5 }, RangeError, 'depth must be a whole number, at least 1; got 1.5'],
      [{ threshold: NaN }, RangeError, 'threshold must be a number from 0 to 100; got NaN'],
      [{ width: 5 }, RangeError, 'width must be a whole number, at least 20; got 5'],
      [{ match: /a/ }, TypeError, 'match must be a string or a list of strings; got an object'],
      [{ title: 3 }, TypeError, 'title must be a string; got 3'],
      [{ color: 'yes' }, TypeError, 'color must be true, false, 1 or 0; got "yes"'],
      [{ colour: true }, TypeError, /^each key of options must be .* got "colour"$/],
      [{ snapshot: null }, TypeError, /^snapshot must be .* got null$/],
    ];
    for (const [options, kind, message] of faults) {
      it(`a bad ${Object.keys(options)[0]}`, () => {
        expect(() => report(flatRun(), options))
          .to.throw(kind, message)
          .with.property('code')
          .that.matches(/^ERR_TICKWATCH_/);
      });
    }
  });
});
