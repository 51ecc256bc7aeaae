import { expect } from 'chai';
import { shortenFunction } from '../../../dist/report/function-names.js';
import { AWKWARD, UNSAFE } from '../../formats/support.mjs';
import { autoSnapshot, fn, leaves, wrapped } from '../../support/auto-snapshots.mjs';
import { withoutNewFields } from '../../support/running-snapshots.mjs';
import { ms } from '../../support/snapshots.mjs';
import { buildRun, cellsOf, expectText, namesOf, report, titlesOf, tsc } from './examples.mjs';

const [WALK, TINY] = ['walk (src/walk.js:7)', 'isSpace (src/lex.js:3)'];
const VERIFY = 'Linter.verify (node_modules/eslint/lib/linter/linter.js:1234)';

function largeRun() {
  const walk = fn(WALK, 300, [], { calls: 50, recursiveCalls: [{ caller: WALK, count: 49 }] });
  const tiny = fn(TINY, 20, [], { calls: 1000, partial: true });
  const verify = fn(VERIFY, 100, [walk, tiny, ...leaves(40, 1)]);
  const query = fn('Db.query (src/db.ts:12)', 5, [], { wait: 520, calls: 5 });
  const main = fn('main (app.js:1)', 10, [wrapped(30, verify), query, ...leaves(5, 1, 'setUp')]);
  return autoSnapshot([main], { stopped: [TINY] });
}

const withoutPlace = (name) => name.replace(/ \(\S+:\d+\)( †)?/, '');
const paths = (run, options) => namesOf(report(run, options)).map(withoutPlace);
const second = (run, options) => report(run, options).replace(/\n\n[^]*?\n\n/, '\n\n');
const functions = (run, options) => namesOf(second(run, options)).map(withoutPlace);

describe('the functions report', () => {
  it('is the default only for a tree with automatic rows', () => {
    expect(titlesOf(report(largeRun()))[0]).to.equal('hottest paths');
    expect(report(largeRun(), { format: 'tree' })).to.include('leaf40');
    expect(report(largeRun(), { paths: true })).to.equal(
      report(largeRun(), { paths: true, format: 'table' }),
    );
    expect(report(buildRun())).to.equal(report(buildRun(), { format: 'tree' }));
  });

  it('shows the hottest paths and functions, and sums the rest', () => {
    expectText(
      report(largeRun()),
      `
1.00 s wall, 100% timed
ran 480 ms in functions and 0 ns outside them, idle 520 ms

hottest paths                                             calls      time  self ran  waited      p99
main (app.js:1)                                               1    1.00 s   10.0 ms  520 ms   1.00 s
├ [+30] Linter.verify (eslint/…/linter.js:1234) †             1    460 ms    100 ms    0 ns   460 ms
│ ├ walk (src/walk.js:7) ↻                                   50    300 ms    300 ms    0 ns  6.00 ms
│ ├ isSpace (src/lex.js:3)                               ≥1,000  ≥20.0 ms   20.0 ms    0 ns  20.0 µs
│ └ (40 more)                                                40   40.0 ms   40.0 ms    0 ns
└ Db.query (src/db.ts:12)                                     5    525 ms   5.00 ms  520 ms   105 ms

most own time                                             calls  self ran      time  waited      p99
walk (src/walk.js:7)                                         50    300 ms    300 ms    0 ns  6.00 ms
Linter.verify (eslint/lib/linter/linter.js:1234) †            1    100 ms    460 ms    0 ns   460 ms
isSpace (src/lex.js:3)                                   ≥1,000   20.0 ms  ≥20.0 ms    0 ns  20.0 µs
main (app.js:1)                                               1   10.0 ms    1.00 s  520 ms   1.00 s
(76 more)                                                    80   50.0 ms

Linter.verify (eslint/lib/linter/linter.js:1234) blocked the event loop for up to 460 ms
Db.query (src/db.ts:12) spent 99% of its time waiting

[+N]: called through N more functions, which are left out.
†: own time may include short functions that stopped being timed. node --cpu-prof shows them.
↻: recursive. All its levels share one row, so times below it can overlap.
≥: too short and frequent to go on timing. Its further time counts as its caller's.
`,
    );
  });

  it('shows a small program whole and once, and does not say that it blocked', () => {
    const run = autoSnapshot([fn('main (app.js:1)', 10, [wrapped(2, fn('work (app.js:9)', 90))])]);
    expectText(
      report(run),
      `
100 ms wall, 100% timed
ran 100 ms in functions and 0 ns outside them, idle 0 ns

name                      calls     time      %  self ran      p50      p99
main (app.js:1)               1   100 ms  100.0   10.0 ms   100 ms   100 ms
└─ wrap1 (w.js:1)             1  90.0 ms   90.0      0 ns  90.0 ms  90.0 ms
   └─ wrap2 (w.js:1)          1  90.0 ms   90.0      0 ns  90.0 ms  90.0 ms
      └─ work (app.js:9)      1  90.0 ms   90.0   90.0 ms  90.0 ms  90.0 ms
`,
    );
  });

  it('adds the functions to a small tree if a heavy one is on several paths', () => {
    const run = autoSnapshot([fn('a', 30, [fn('hash', 20)]), fn('b', 25, [fn('hash', 25)])]);
    expect(cellsOf(second(run, { columns: 'calls,self-ran,%' }))).to.eql([
      ['hash', '2', '45.0 ms', '45.0'],
      ['a', '1', '30.0 ms', '30.0'],
      ['b', '1', '25.0 ms', '25.0'],
    ]);
  });

  it('fits one screen however wide and deep the tree is', () => {
    const branch = (level, id) =>
      fn(
        `f${id} (${'folder/'.repeat(20)}f.js:1)`,
        1 + (id % 7),
        level === 0 ? [] : [1, 2, 3].map((it) => branch(level - 1, 3 * id + it)),
      );
    const lines = report(autoSnapshot([fn('main', 1, [wrapped(190, branch(8, 0))])])).split('\n');
    expect(lines.length).to.be.within(25, 40);
    expect(Math.max(...lines.map((line) => line.length))).to.equal(100);
  });

  it('shows some of many equal siblings', () => {
    const names = paths(autoSnapshot([fn('main', 0, leaves(30, 1))]));
    expect(names).to.have.length(16);
    expect(names.slice(-2)).to.eql(['├ leaf14', '└ (16 more)']);
  });

  it('shows the code that runs beside many waits at once', () => {
    const waits = leaves(20, 0).map(({ name }) => fn(name, 0, [], { wait: 1000 }));
    const run = autoSnapshot([...waits, fn('hash', 100)], {
      wallNs: 1100 * ms,
      coveredNs: 1100 * ms,
    });
    expect(paths(run).slice(0, 2)).to.eql(['hash', 'leaf1']);
  });

  it('never skips a section that was timed by hand, or a level with work of its own', () => {
    const heavy = fn('heavy', 30, [wrapped(9, fn('inner', 70), 'c')]);
    const section = fn('section', 0, [wrapped(9, heavy, 'b')], { auto: undefined });
    expect(paths(autoSnapshot([wrapped(9, section)]))).to.eql([
      'wrap1',
      '└ [+8] section',
      '└ [+9] heavy',
      '└ [+9] inner',
    ]);
  });

  it('weighs by own time, not by a time that holds folded recursion', () => {
    const passesOn = fn('b', 0, [], { busyNs: 90 * ms, runNs: 90 * ms });
    const a = fn('a', 5, [passesOn, fn('c', 90), ...leaves(20, 0)], {
      busyNs: 95 * ms,
      runNs: 95 * ms,
    });
    expect(paths(autoSnapshot([a]))).to.eql(['a', '└ c']);
  });

  it('gives the rest their own time where recursion makes their times overlap', () => {
    const recursing = leaves(20, 0.5).map((it) => ({ ...it, busyNs: 90 * ms, runNs: 90 * ms }));
    const a = fn('a', 0, [fn('c', 90), ...recursing], {
      busyNs: 100 * ms,
      runNs: 100 * ms,
      selfNs: 0,
    });
    expect(cellsOf(report(autoSnapshot([a]), { columns: 'time,self-ran' })).at(-1)).to.eql([
      '└ (20 more)',
      '10.0 ms',
      '10.0 ms',
    ]);
  });

  it('marks overlap, but neither the factor of recursion nor short calls', () => {
    const overlapping = { calls: 2, busyNs: 5 * ms, runNs: 5 * ms };
    const tree = [
      fn('a', 10, [], { ...overlapping, concurrent: true }),
      fn('b', 10, [], overlapping),
      fn('c', 1e-6),
    ];
    expect(paths(autoSnapshot(tree, { clock: tsc }))).to.eql(['a ×2.0', 'b', 'c']);
  });

  it('goes by self time without running time', () => {
    const run = withoutNewFields(largeRun());
    expect(titlesOf(report(run)))
      .to.include('self')
      .and.not.include('waited');
    expect(functions(run).slice(0, 2)).to.eql(['Db.query', 'walk']);
  });

  it('escapes names', () => {
    const tree = [
      ...[...AWKWARD.keys()].map((name) => fn(`${name} (a/${name}.js:1)`, 60, [], { wait: 900 })),
      ...leaves(20, 0),
    ];
    expect(report(autoSnapshot(tree)).replaceAll('\n', '')).not.to.match(UNSAFE);
  });

  describe('takes the option', () => {
    const VERIFY_ROW = '├ [+30] Linter.verify';

    it('top', () => {
      expect(paths(largeRun(), { top: 4 })).to.eql([
        'main',
        VERIFY_ROW,
        '│ ├ walk ↻',
        '│ └ (41 more)',
        '└ Db.query',
      ]);
      expect(functions(largeRun(), { top: 2 })).to.eql(['walk', 'Linter.verify', '(78 more)']);
      expect(paths(largeRun(), { top: Infinity })).to.have.length(80);
    });

    it('threshold', () => {
      expect(paths(largeRun(), { threshold: 40 })).to.eql(['main', VERIFY_ROW, '└ Db.query']);
      expect(functions(largeRun(), { threshold: 20 })).to.eql(['walk', '(79 more)']);
    });

    it('match', () => {
      expect(paths(largeRun(), { match: 'leaf7 *' })).to.eql(['main', '└ [+31] leaf7']);
      expect(functions(largeRun(), { match: 'leaf7 *' })).to.eql(['leaf7']);
      expect(report(largeRun(), { match: 'none' })).to.include('No row fits the options.');
    });

    it('under and depth', () => {
      const under = ['main (app.js:1)', 'wrap1 (w.js:1)'];
      expect(paths(largeRun(), { under, depth: 2 })).to.eql(['wrap1', '└─ wrap2']);
      expect(functions(largeRun(), { under })).to.eql([
        'walk',
        'Linter.verify',
        'isSpace',
        '(70 more)',
      ]);
    });

    it('sort', () => {
      expect(functions(largeRun(), { sort: 'calls', top: 2 })).to.eql([
        'isSpace',
        'walk',
        '(78 more)',
      ]);
      expect(paths(largeRun(), { sort: 'time' })[1]).to.equal('├ Db.query');
    });

    it('columns, unit, width and ascii', () => {
      const text = report(largeRun(), { columns: 'calls,max', unit: 'us', width: 60, ascii: true });
      expect(text).to.match(/^(?:[ -~]{0,60}\n)+$/);
      expect(cellsOf(text).slice(2, 4)).to.eql([
        ['| |-walk (src/walk.js:7) (r)', '50', '6,000 us'],
        ['| |-isSpace (src/lex.js:3)', '>=1,000', '20.0 us'],
      ]);
    });
  });

  it('keeps the name of the innermost package as long as it can', () => {
    const name = 'run (node_modules/a/node_modules/@scope/long-package/index.js:20)';
    expect([40, 30, 27].map((columns) => shortenFunction(name, columns, false))).to.eql([
      'run (@scope/long-package/index.js:20)',
      'run (@scope…ckage/index.js:20)',
      'run (index.js:20)',
    ]);
  });

  it('says how to time packages where most work was outside its functions', () => {
    const advises = (name, ranMs, untimedMs) => {
      const run = autoSnapshot([fn(name, ranMs)]);
      Object.assign(run.ranks[0], {
        wallNs: (ranMs + untimedMs) * ms,
        untimedRunNs: untimedMs * ms,
      });
      return report(run).includes('--include node_modules times packages');
    };
    expect(advises(WALK, 100, 500)).to.equal(true);
    expect(advises(WALK, 100, 499)).to.equal(false);
    expect(advises(WALK, 501, 500)).to.equal(false);
    expect(advises(VERIFY, 100, 500)).to.equal(false);
  });

  it('shortens a name by its folders first, and keeps its file and line', () => {
    expect(
      [61, 48, 45, 32, 30, 26].map((columns) => shortenFunction(VERIFY, columns, false)),
    ).to.eql([
      VERIFY,
      'Linter.verify (eslint/lib/linter/linter.js:1234)',
      'Linter.verify (eslint/…/linter.js:1234)',
      'Linter.verify (linter.js:1234)',
      'Linter.verify (linter.js:1234)',
      'verify (linter.js:1234)',
    ]);
    expect(shortenFunction('run (src/deep/down/a.js:1)', 22, false)).to.equal(
      'run (…/down/a.js:1)',
    );
    expect(shortenFunction('SourceTraverser.run (a.js:1)', 22, false)).to.equal(
      'Sour…rser.run (a.js:1)',
    );
    expect(shortenFunction('a section of mine', 9, false)).to.equal('a se…mine');
  });
});
