import { expect } from 'chai';
import { framesOf, SIZES } from '../../../dist/report/html/frames.js';
import { splitName } from '../../../dist/report/html/function-name.js';
import { hottest, largestPath } from '../../../dist/report/html/items.js';
import { markSum, whyPartial } from '../../../dist/report/html/partial.js';
import { renderReport } from '../../../dist/report/render.js';
import { snapshotOfTree } from '../../support/profiles.mjs';
import { ms, node } from '../../support/snapshots.mjs';
import { A, B, C, LOST, recursive, TINY } from './auto-snapshots.mjs';
import { dataOf, named, namesOf } from './support.mjs';

/** In milliseconds, by name. */
function widths(snapshot, size, options) {
  const frames = framesOf(dataOf(snapshot, options).tree.top, undefined, 0, SIZES[size]).slice(1);
  return Object.fromEntries(frames.map(({ item, value }) => [item.name, value / ms]));
}

describe('frames under automatic timing', () => {
  const WIDTHS = { [A]: 100, [B]: 20, [TINY]: 5, [C]: 45, '(other)': 10 };

  it('are not widened by time that recursion put in their siblings', () => {
    expect(widths(recursive(), 'time')).to.eql(WIDTHS);
    expect(widths(recursive(), 'ran')).to.eql(WIDTHS);
    expect(widths(recursive(), 'waited')).to.eql({});
    expect(widths(recursive({ running: false }), 'time')).to.eql(WIDTHS);
  });

  it('keep their widths whichever rows are left out', () => {
    expect(widths(recursive(), 'time', { depth: 2 })).to.include({ [B]: 20, [C]: 45 });
    for (const size of ['time', 'ran']) {
      const shown = widths(recursive(), size, { top: 1, sort: 'self' });
      expect(shown).to.eql({ [A]: 100, [C]: 45, '(2 more)': 30 });
    }
  });

  it('have room for what ran after its parent had ended', () => {
    const ran = (ns) => ({ auto: true, runNs: ns, selfRunNs: ns, longestBlockNs: ns });
    const tree = [node('start', [ms], [node('work', [80 * ms], [], ran(30 * ms))], ran(ms))];
    expect(widths(snapshotOfTree(tree), 'ran')).to.eql({ start: 31, work: 30 });
  });

  it('give the folded format the own time of each node', () => {
    expect(renderReport({ format: 'folded', snapshot: recursive() }).split('\n')).to.eql([
      `${A} 25000000`,
      `${A};${B} 15000000`,
      `${A};${B};${TINY} 5000000`,
      `${A};${C} 45000000`,
      `${A};(other) 10000000`,
      '',
    ]);
  });

  it('leave the snapshot as it was', () => {
    const snapshot = recursive();
    dataOf(snapshot);
    expect(snapshot).to.eql(recursive());
  });
});

describe('functions in the HTML report', () => {
  it('are not repeated beside the tree when it lacks some of their calls', () => {
    const { tree, flat } = dataOf(recursive());
    expect(namesOf(tree.top)).to.eql([A]);
    expect(namesOf(flat.top)).to.include(LOST);
  });

  it('say why they are partial', () => {
    const { tree, flat } = dataOf(recursive());
    expect(whyPartial(named(tree, TINY))).to.match(/^It was too short and too frequent/);
    expect(whyPartial(named(tree, C))).to.match(/^The tree was full/);
    expect(whyPartial(named(flat, C))).to.equal(undefined);
    const paths = dataOf(recursive(), { paths: true }).flat;
    expect(whyPartial(named(paths, `${A}:${B}:${TINY}`))).to.match(/^It was too short/);
  });

  it('have one sign before each sum if they are partial', () => {
    const marked = ['1,000', 'self 5 ms', '≥3', '≤4 ms', '-'].map((it) =>
      markSum({ partial: true }, it),
    );
    expect(marked).to.eql(['≥1,000', 'self ≥5 ms', '≥3', '≤4 ms', '-']);
    expect(markSum({}, '1,000')).to.equal('1,000');
  });

  it('have a largest path, and a hottest row that is never (other)', () => {
    expect(namesOf(largestPath(dataOf(recursive()).tree.top, SIZES.ran))).to.eql([A, C]);
    const { tree } = dataOf(snapshotOfTree([node('(other)', [9]), node('f', [1])]));
    expect(hottest(tree.all).name).to.equal('f');
  });

  it('have names in three parts', () => {
    const parts = (name, auto = true) => Object.values(splitName({ name, auto }) ?? {});
    expect(parts('Db.query (src/db.ts:12)')).to.eql(['Db.query', 'src/', 'db.ts:12']);
    expect(parts('f (x) (app/a (b)/c.js:1)')).to.eql(['f (x)', 'app/a (b)/', 'c.js:1']);
    expect(parts('f (a.js:1)')).to.eql(['f', '', 'a.js:1']);
    for (const name of ['f', '(a.js:1)', 'f a.js:1)']) expect(parts(name), name).to.eql([]);
    expect(parts('f (a.js:1)', false)).to.eql([]);
  });
});
