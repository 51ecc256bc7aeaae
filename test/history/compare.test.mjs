import { expect } from 'chai';
import { compareRuns } from '../../dist/history/runs/compare/comparison.js';
import { comparisonMarkdown } from '../../dist/history/runs/compare/markdown.js';
import { comparisonTable } from '../../dist/history/runs/compare/table.js';
import { ms } from '../support/snapshots.mjs';
import { runsAround, runWith, WIDE } from './support.mjs';

const compare = (before, after, options) => compareRuns({ before, after }, options);
const table = (...args) => comparisonTable(compare(...args), false, WIDE);
const namesOf = (changes) => [...changes].map((change) => change.name);
const verdicts = (part) => Object.fromEntries(part.changes.map((it) => [it.name, it.verdict]));

const before = [-1, 0, 1].map((d) => {
  const times = { parse: (100 + d) * ms, emit: (50 + d) * ms, idle: (10 + d) * ms, old: 5 * ms };
  return runWith(times, { revision: 'v1' });
});
const after = [-1, 0, 1].map((d) => {
  const times = {
    parse: (130 + d) * ms,
    emit: (40 + d) * ms,
    idle: (12 + 3 * d) * ms,
    new: 2 * ms,
  };
  return runWith(times, { revision: 'v2' });
});

describe('comparing runs', () => {
  it('lists each kind of change, the largest first', () => {
    expect(table(before, after, { failOver: 10 }).split('\n')).to.deep.equal([
      '"e" on "m" with 1 rank: 3 runs at "v1" before, 3 runs at "v2" after',
      '',
      'name         verdict    before     ± sd    after     ± sd    change       %        p  calls',
      'parse        slower     100 ms  1.00 ms   130 ms  1.00 ms  +30.0 ms  +30.0%  <0.0001',
      '(whole run)  slower     165 ms  3.00 ms   184 ms  5.00 ms  +19.0 ms  +11.5%   0.0087',
      'emit         faster    50.0 ms  1.00 ms  40.0 ms  1.00 ms  -10.0 ms  -20.0%  0.00026',
      'old          vanished  5.00 ms     0 ns        -           -5.00 ms       -           1 to 0',
      'new          appeared        -           2.00 ms     0 ns  +2.00 ms       -           0 to 1',
      'idle         unsure    10.0 ms  1.00 ms  12.0 ms  3.00 ms  +2.00 ms  +20.0%     0.37',
      '',
      '2 regressions over 10%: "parse", (whole run)',
      'Over the limit but within noise, so more runs are needed: "idle"',
      '',
    ]);
  });

  it('writes Markdown with the outcome first and regressions in bold', () => {
    const comparison = compare([runWith({ a: 10, b: 10 })], [runWith({ a: 12, b: 9 })], {
      failOver: 10,
    });
    expect(comparisonMarkdown(comparison, false).split('\n')).to.deep.equal([
      '1 regression over 10%: `a`',
      '',
      '### `e` on `m` with 1 rank: 1 run before, 1 run after',
      '',
      '| name | verdict | before | after | change | % |',
      '| :-- | :-- | --: | --: | --: | --: |',
      '| `a` | **slower** | **10 ns** | **12 ns** | **+2 ns** | **+20.0%** |',
      '| (whole run) | slower | 20 ns | 21 ns | +1 ns | +5.0% |',
      '| `b` | faster | 10 ns | 9 ns | -1 ns | -10.0% |',
      '',
      '> **Warning:** with one run a side, tickwatch cannot judge noise: any change may be chance; ' +
        'save several with tickwatch run --history.',
      '',
    ]);
  });

  it('keeps names inert in Markdown and in the table', () => {
    const run = (ns) => [runWith({ '`a|<b>': ns, '@team [x](y)\n\x1b[2J': ns })];
    const comparison = compare(run(1), run(2));
    const markdown = comparisonMarkdown(comparison, false);
    expect(markdown).to.include('| <code>&#96;a&#124;&#60;b&#62;</code> |');
    expect(markdown).to.include('| `@team [x](y)\\n\\x1b[2J` |');
    expect(comparisonTable(comparison, false, WIDE)).to.include('@team [x](y)\\n\\x1b[2J ');
  });

  it('fails only above the limit, not at it', () => {
    const failing = (ns) => compare([runWith({ a: 100 })], [runWith({ a: ns })], { failOver: 10 });
    expect(namesOf(failing(110).regressions)).to.deep.equal([]);
    expect(namesOf(failing(110.01).regressions)).to.deep.equal([undefined, 'a']);
  });

  it('never fails without a limit', () => {
    expect(compare(before, after).regressions.size).to.equal(0);
  });

  it('catches the time of a new timer through the whole run', () => {
    const found = compare(runsAround({ a: 100 }), runsAround({ a: 100, b: 50 }), { failOver: 10 });
    expect(namesOf(found.regressions)).to.deep.equal([undefined]);
  });

  it('counts a timer as 0 in a run that lacks it, but not in a run with only a total', () => {
    const some = [runWith({ a: 6, b: 1 }), runWith({ b: 1 }), runWith({}, { totalNs: 9 })];
    const { changes } = compare(some, some).parts[0];
    expect(changes.find((it) => it.name === 'a').before).to.include({ runs: 2, mean: 3 });
  });

  it('leaves out what is unmatched, or small on both sides', () => {
    const names = (options) => namesOf(compare(before, after, options).parts[0].changes);
    expect(names({ match: ['p*', 'old'] })).to.deep.equal(['parse', 'old']);
    expect(names({ threshold: 25 })).to.deep.equal(['parse', undefined, 'emit']);
    expect(() => names({ match: ['typo'] })).to.throw('no timer fits the options; widen --match');
  });

  it('lists ten unchanged rows, or all of them', () => {
    const runs = runsAround(Object.fromEntries([...'abcdefghijkl'].map((name) => [name, 100])));
    const same = (all) => comparisonTable(compare(runs, runs), all, WIDE);
    expect(same(false).match(/ same /g)).to.have.length(10);
    expect(same(false)).to.include('3 more showed no clear change; --all lists them.');
    expect(same(true).match(/ same /g)).to.have.length(13);
  });

  for (const [key, x, y] of [
    ['experiment', 'x', 'y'],
    ['machine', 'x', 'y'],
    ['ranks', 2, 8],
  ]) {
    it(`sets like against like by ${key}`, () => {
      const at = (value, a) => runsAround({ a }, { [key]: value });
      const { parts } = compare([...at(x, 100), ...at(y, 900)], [...at(y, 900), ...at(x, 200)]);
      expect(parts.map((part) => [part.after[0][key], verdicts(part).a])).to.deep.equal([
        [x, 'slower'],
        [y, 'same'],
      ]);
    });
  }

  it('names an experiment that only one side has, and refuses sides that share none', () => {
    const runs = (...names) => names.map((experiment) => runWith({ a: 1 }, { experiment }));
    expect(table(runs('x', 'y'), runs('x'))).to.include(
      'not compared, as only run before: "y"; run each on both sides',
    );
    expect(() => compare(runs('x', 'y'), runs('z'))).to.throw('no experiment in common');
  });

  it('gives the heading a subject where the sides have no one experiment', () => {
    const heading = (from, to) =>
      table([runWith({ a: 1 }, from)], [runWith({ a: 1 }, to)]).split('\n')[0];
    const [snapshot, sides] = [{ experiment: '' }, '1 run before, 1 run after'];
    expect(heading(snapshot, snapshot)).to.equal(`Runs on "m" with 1 rank: ${sides}`);
    expect(heading({}, { experiment: 'f', machine: 'n' })).to.equal(`Runs with 1 rank: ${sides}`);
    expect(heading({}, { experiment: 'f', machine: 'n', ranks: 2 })).to.equal(sides);
  });

  const warnings = [
    [
      { machine: 'other' },
      'the machines differ: "m" before, "other" after; use the same on both sides',
    ],
    [
      { clock: 'monotonic' },
      'the clocks differ: "tsc" before, "monotonic" after; use the same on both sides',
    ],
    [
      { ranks: 4 },
      'the numbers of ranks differ: "1" before, "4" after; use the same on both sides',
    ],
    [
      { experiment: 'f' },
      'the experiments differ: "e" before, "f" after; use the same on both sides',
    ],
    [
      { timers: [] },
      'one side has no timers, so only the whole run is compared; time both sides alike',
    ],
  ];
  for (const [fields, warning] of warnings) {
    it(`warns that ${warning}`, () => {
      const side = (more) => runsAround({ a: 100 }, { clock: 'tsc', ...more });
      expect(table(side(), side(fields)).match(/^warning: .*/gm)).to.deep.equal([
        `warning: ${warning}`,
      ]);
    });
  }

  it('warns of a single run on one side, and of mixed revisions', () => {
    expect(table([...before, ...after], after.slice(2)).match(/^warning: .*/gm)).to.deep.equal([
      'warning: one side has a single run, which is taken to be as noisy as the other side; add runs to it',
      'warning: the runs before mix 2 revisions; pick one with --before-revision',
    ]);
  });
});
