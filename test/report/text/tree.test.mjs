import { expect } from 'chai';
import { MAX_TREE_DEPTH } from '../../../dist/snapshot/model/validate.js';
import { ms, node, snapshotOf, timer } from '../../support/snapshots.mjs';
import {
  buildRun,
  cellsOf,
  expectText,
  flatRun,
  millis,
  namesOf,
  nested,
  report,
  rowsOf,
} from './examples.mjs';

function chain(depth) {
  let tree = [];
  for (let level = depth; level > 0; level--) tree = [node(`level ${level}`, [ms], tree)];
  return nested(tree);
}

describe('the tree report', () => {
  it('is the default under nested timing, in order of first use', () => {
    expectText(
      report(buildRun(), { title: 'after build' }),
      `
after build: 1.00 s wall, 90% timed (tsc clock, 10 ns step)

name           calls    time     %     self     mean      max
load               1  100 ms  10.0   100 ms   100 ms   100 ms
build              1  800 ms  80.0  50.0 ms   800 ms   800 ms
├─ fetch ×2.0      3  450 ms  45.0   450 ms   300 ms   400 ms
└─ parse           2  300 ms  30.0   200 ms   150 ms   200 ms
   └─ lex          2  100 ms  10.0   100 ms  50.0 ms  60.0 ms
(untimed)             100 ms  10.0

×N: calls overlap or recurse, so their sum is N times the time shown.
`,
    );
  });

  it('draws with ASCII only when asked', () => {
    const tree = [
      node('a', [9000, 9000], [node('b', [4000], [node('c', [2000])]), node('d', [1000])], {
        busyNs: 9000,
      }),
    ];
    expectText(
      report(nested(tree), { ascii: true }),
      `
9.00 us wall, 100% timed

name       calls     time      %     self     mean      max
a x2.0         2  9.00 us  100.0  6.50 us  9.00 us  9.00 us
|- b           1  4.00 us   44.4  2.00 us  4.00 us  4.00 us
|  \`- c        1  2.00 us   22.2  2.00 us  2.00 us  2.00 us
\`- d           1  1.00 us   11.1  1.00 us  1.00 us  1.00 us
(untimed)            0 ns    0.0

xN: calls overlap or recurse, so their sum is N times the time shown.
`,
    );
  });

  it('gives what ran elsewhere no share and no self time', () => {
    const remote = node('service', millis(70), [node('sql', millis(50))], { remote: true });
    expectText(
      report(nested([node('request', millis(100), [remote])])),
      `
100 ms wall, 100% timed

name                 calls     time      %    self     mean      max
request                  1   100 ms  100.0  100 ms   100 ms   100 ms
└─ service (remote)      1  70.0 ms      -       -  70.0 ms  70.0 ms
   └─ sql                1  50.0 ms      -       -  50.0 ms  50.0 ms
(untimed)                      0 ns    0.0

remote: ran elsewhere, so it has no share of this run.
`,
    );
  });

  it('numbers the calls that are each their own node', () => {
    const tree = [1, 2].map((call) => node('step', millis(call), [], { call }));
    const run = snapshotOf({ tree, timers: [timer('step', millis(1, 2))] });
    expect(namesOf(report(run))).to.deep.equal(['step #1', 'step #2', '(untimed)']);
    expect(namesOf(report(run, { under: 'step #2' }))).to.deep.equal(['step #2', '(untimed)']);
  });

  it('lists the calls that the tree lacks, but no stopwatch that was never used', () => {
    const tree = [node('main', millis(50), [node('log', millis(10))])];
    const timers = [
      rowsOf(tree)[0],
      timer('log', millis(10, 20)),
      timer('gc', millis(30)),
      timer('new', []),
    ];
    expectText(
      report(snapshotOf({ tree, timers, wallNs: 100 * ms, coveredNs: 100 * ms })),
      `
100 ms wall, 100% timed

name                calls     time     %     self     mean      max
main                    1  50.0 ms  50.0  40.0 ms  50.0 ms  50.0 ms
└─ log                  1  10.0 ms  10.0  10.0 ms  10.0 ms  10.0 ms
(outside the tree)
  log *                 2  30.0 ms  30.0           15.0 ms  20.0 ms
  gc                    1  30.0 ms  30.0           30.0 ms  30.0 ms
(untimed)                     0 ns   0.0

*: this row has all its calls, and some are in the tree as well.
`,
    );
  });

  it('falls back to flat rows, and says why, where there is no tree', () => {
    const text = report(flatRun(), { format: 'tree' });
    expect(namesOf(text)).to.deep.equal(['read', 'solve', 'write', '(untimed)']);
    expect(text).to.contain('they were not recorded under nested timing');
  });

  it('says that nothing was timed where every stopwatch was cleared', () => {
    const cleared = snapshotOf({ timers: [timer('a', [])], wallNs: ms });
    expect(report(cleared, { format: 'tree' })).to.equal(
      "1.00 ms wall, 0% timed\n\nNothing was timed. Wrap work in time('name', fn), or use tickwatch run --auto.\n",
    );
  });

  it('numbers the levels that it has no room to indent', () => {
    expectText(
      report(chain(7), { width: 40 }),
      `
1.00 ms wall, 100% timed

name                        time      %
level 1                  1.00 ms  100.0
└─ level 2               1.00 ms  100.0
   └─ level 3            1.00 ms  100.0
      └─ level 4         1.00 ms  100.0
         └─ level 5      1.00 ms  100.0
            [6] level 6  1.00 ms  100.0
            [7] level 7  1.00 ms  100.0
(untimed)                   0 ns    0.0

Left out to fit the width: calls. Set a
larger width.
`,
    );
  });

  it('shows the deepest tree that a snapshot can hold, in every text format', () => {
    const run = chain(MAX_TREE_DEPTH);
    for (const format of ['tree', 'table', 'stages', 'ranks']) {
      expect(report(run, { format }).match(/level \d+/g), format).to.have.length(MAX_TREE_DEPTH);
    }
    expect(cellsOf(report(run, { paths: true }))).to.satisfy((rows) =>
      rows.flat().every((cell) => cell.length <= 1024),
    );
  });
});

describe('the stages report', () => {
  const inStage = (run, name) =>
    report(run, { format: 'stages' })
      .split('\n')
      .filter((line) => line.startsWith(`  ${name} `))
      .map((line) => line.trim().split(/ {2,}/).slice(1, 3));

  /** `db` runs for 40 ms in each of two parts of a stage. Its own row is `whole`. */
  function twoPaths(stageMs, whole, ...later) {
    const parts = ['a', 'b'].map((name) => node(name, millis(50), [node('db', millis(40))]));
    const tree = [node('first', millis(stageMs), parts), ...later];
    const timers = [...rowsOf(tree).filter((row) => row.name !== 'db'), whole];
    return snapshotOf({ tree, timers });
  }
  const second = () => node('second', millis(30), [node('db', millis(30))]);

  it('has one flat table per top-level section, with shares of the stage', () => {
    expectText(
      report(buildRun(), { format: 'stages' }),
      `
1.00 s wall, 90% timed (tsc clock, 10 ns step)

name          calls    time     %  % stage     self     mean      max
load              1  100 ms  10.0            100 ms   100 ms   100 ms

build             1  800 ms  80.0           50.0 ms   800 ms   800 ms
  fetch ×2.0      3  450 ms  45.0     56.3   450 ms   300 ms   400 ms
  parse           2  300 ms  30.0     37.5   200 ms   150 ms   200 ms
  lex             2  100 ms  10.0     12.5   100 ms  50.0 ms  60.0 ms

(untimed)            100 ms  10.0

×N: calls overlap or recurse, so their sum is N times the time shown.
`,
    );
  });

  it('adds up a name whose paths took turns', () => {
    const run = twoPaths(100, timer('db', millis(40, 40, 30)), second());
    expect(inStage(run, 'db')).to.deep.equal([
      ['2', '80.0 ms'],
      ['1', '30.0 ms'],
    ]);
  });

  it('counts overlapping paths once where the stage has all the calls', () => {
    const run = twoPaths(50, timer('db', millis(40, 40), { busyNs: 40 * ms }));
    expect(inStage(run, 'db')).to.deep.equal([['2', '40.0 ms']]);
  });

  it('marks the time as a bound where the overlap is unknown', () => {
    const run = twoPaths(50, timer('db', millis(40, 40, 30), { busyNs: 70 * ms }), second());
    expect(inStage(run, 'db')).to.deep.equal([
      ['2', '≤70.0 ms'],
      ['1', '30.0 ms'],
    ]);
  });

  it('counts mutual recursion once', () => {
    const inner = node('odd', millis(10), [node('even', millis(10))]);
    const tree = [node('main', millis(10), [node('even', millis(10), [inner])])];
    const timers = [
      timer('main', millis(10)),
      timer('even', millis(10, 10), { busyNs: 10 * ms }),
      timer('odd', millis(10)),
    ];
    expect(inStage(snapshotOf({ tree, timers }), 'even ×2.0')).to.deep.equal([['2', '10.0 ms']]);
  });
});
