import { expect } from 'chai';
import { hottest } from '../../../dist/report/html/items.js';
import { COLUMNS } from '../../../dist/report/text/columns.js';
import { mergeSnapshots } from '../../../dist/snapshot/merge/snapshots.js';
import { build, snapshotOfTree, workers } from '../../support/profiles.mjs';
import { ms, node, snapshotOf, timer } from '../../support/snapshots.mjs';
import { dataOf, named, namesOf, pageOf } from './support.mjs';

describe('the data of the HTML page', () => {
  it('holds the tree and the flat rows with their exact figures', () => {
    const snapshot = build(['mind the gap']);
    const { tree, flat, ...data } = dataOf(snapshot);
    expect(namesOf(tree.top)).to.eql(['build', 'save']);
    expect(namesOf(tree.top[0].children)).to.eql(['load', 'parse', 'emit']);
    expect(named(tree, 'lex').parent).to.equal(named(tree, 'parse'));
    for (const row of snapshot.timers) {
      expect(named(tree, row.name)).to.deep.include(row);
      expect(named(flat, row.name)).to.deep.include(row);
    }
    expect(data).to.deep.include({ opensOn: 'tree', wallNs: 1e9, warnings: ['mind the gap'] });
    expect(hottest(tree.all).name).to.equal('parse');
  });

  it('opens on the flat table under flat timing and under `paths`', () => {
    expect(dataOf(workers([1]))).to.include({ opensOn: 'flat', nested: false });
    const byPath = dataOf(build(), { paths: true });
    expect(byPath).to.include({ opensOn: 'flat', nested: true });
    expect(namesOf(byPath.flat.all)).to.include('build:parse:lex');
  });

  it('tells an empty run from options that leave nothing', () => {
    expect(dataOf(snapshotOf()).blank).to.equal(true);
    const { blank, tree, narrowedBy } = dataOf(build(), { match: 'x*', depth: 2 });
    expect([blank, tree.all, narrowedBy]).to.eql([false, [], ['match x*', 'depth 2']]);
  });

  it('sums hidden rows, and leaves their names out of the file', () => {
    const snapshot = snapshotOfTree([node('big', [9 * ms]), node('private-name', [ms])]);
    const [, rest] = dataOf(snapshot, { top: 1 }).tree.top;
    expect(rest).to.include({ name: '(1 more)', busyNs: ms });
    expect(pageOf(snapshot, { top: 1 })).not.to.include('private-name');
    expect(pageOf(snapshot)).to.include('private-name');
  });

  it('gives hidden flat rows their summed self time, and hidden subtrees none', () => {
    const tree = [9, 2, 1].map((time) => node(`t${time}`, [time * ms]));
    const data = dataOf(snapshotOfTree(tree), { top: 1 });
    const cells = [data.flat, data.tree].map((rows) =>
      COLUMNS.self.cell({ row: named(rows, '(2 more)'), style: data }),
    );
    expect(cells).to.eql(['3.00 ms', '']);
  });

  it('keeps the mark of a time that is only an upper bound', () => {
    const task = (name) => node(name, [8 * ms], [node('io', [6 * ms])]);
    const tree = [node('job', [10 * ms], [task('a'), task('b')]), node('io', [20 * ms])];
    const timers = [timer('io', [6 * ms, 6 * ms, 20 * ms])];
    const { flat } = dataOf(snapshotOf({ tree, timers }), { under: 'job' });
    expect(named(flat, 'io')).to.include({ busyNs: 12 * ms, atMost: true });
  });

  it('marks all of a remote subtree, and never takes it for the hot spot', () => {
    const remote = node('service', [90 * ms], [node('query', [80 * ms])], { remote: true });
    const { tree, flat } = dataOf(snapshotOfTree([node('call', [10 * ms], [remote])]));
    expect(tree.all.map((item) => item.remote)).to.eql([false, true, true]);
    expect(namesOf(flat.all)).to.eql(['call']);
    expect(hottest(tree.all).name).to.equal('call');
  });

  it('puts the rows that the tree lacks beside it', () => {
    const snapshot = build();
    snapshot.timers.push(timer('warm-up', [ms]));
    expect(dataOf(snapshot).tree.top.at(-1)).to.include({ name: 'warm-up', outside: true });
  });

  it('gives each name its time on every rank that has it', () => {
    const { flat, spreads, ranks } = dataOf(workers([100, 400, 100]));
    const { times, ...spread } = spreads[named(flat, 'solve').spread];
    expect(spread).to.include({ ranks: 3, meanNs: 200 * ms, maxRank: 'worker 2', imbalance: 2 });
    expect(times.map(([place, ns]) => `${ranks[place].label}: ${ns / ms}`)).to.eql([
      'worker 1: 100',
      'worker 2: 400',
      'worker 3: 100',
    ]);
  });

  it('spreads a path by itself, and a node of the tree by its name', () => {
    const run = (threadId, time) => {
      const tree = [node('step', [time * ms], [node('io', [time * ms])])];
      return snapshotOfTree(tree, { threadId, label: `worker ${threadId}` });
    };
    const { tree, flat, spreads } = dataOf(mergeSnapshots([run(1, 1), run(2, 3)]), { paths: true });
    expect(spreads[named(flat, 'step:io').spread]).to.include({ name: 'step:io', maxNs: 3 * ms });
    expect(spreads[named(tree, 'io').spread]).to.include({ name: 'io', maxNs: 3 * ms });
  });

  it('leaves the overflow rank out of the spreads', () => {
    const timers = [timer('solve', [900 * ms])];
    const overflow = snapshotOf({ label: 'other threads', threadId: -1, threads: 9, timers });
    const { flat, spreads, ranks, counted } = dataOf(mergeSnapshots([workers([1, 3]), overflow]));
    expect(spreads[named(flat, 'solve').spread]).to.include({ ranks: 2, maxNs: 3 * ms });
    expect(counted.map((place) => ranks[place].label)).to.eql(['main', 'worker 1', 'worker 2']);
  });

  it('holds no host name or process id', () => {
    const page = pageOf(snapshotOfTree([node('a', [ms])], { host: 'db7.corp', pid: 7654321 }));
    expect(page).not.to.match(/db7\.corp|7654321/);
  });

  it('lets no name or title end an element', () => {
    const name = '</script><!--<script>\n';
    const snapshot = snapshotOfTree([node(name, [ms])], {}, [name]);
    const tags = (page) => page.match(/<\/?(script|title)|<!--/gi);
    expect(tags(pageOf(snapshot, { title: `</title>${name}` }))).to.eql(tags(pageOf(build())));
    expect(namesOf(dataOf(snapshot).tree.all)).to.eql(['</script><!--<script>\\n']);
  });
});
