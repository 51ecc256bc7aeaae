import { expect } from 'chai';
import { attach, StopWatch, time } from 'tickwatch';
import { ON_MANUAL_CLOCK, runAuto } from '../../support/auto.mjs';
import { advance, lap, node, onManualClock, paths, row } from '../../support/recording.mjs';
import * as made from '../../support/snapshots.mjs';
import { laps, LOST, windowOf } from './support.mjs';

describe('a window with a clear in it', () => {
  onManualClock({ nested: true });
  const totals = (window) => [row('a', window).totalNs, node('a', window).totalNs];

  it('has what came after a clear of everything', () => {
    const watch = StopWatch.get('a');
    lap(watch, 10);
    const window = windowOf(() => (lap(watch, 5), StopWatch.clearAll(), laps(watch, [10, 10])));
    expect([window.wallNs, ...totals(window)]).to.eql([20, 20, 20]);
    expect(window.warnings).to.eql([LOST.all('"main"')]);
  });

  it('notices the clear of a group in the tree too, though the calls are alike', () => {
    const [watch, other] = [StopWatch.get('a', { groups: 'g' }), StopWatch.get('b')];
    [watch, other].forEach((it) => lap(it, 10));
    const window = windowOf(() => {
      StopWatch.clearAll({ groups: 'g' });
      [watch, watch, other].forEach((it) => lap(it, 10));
    });
    expect([...totals(window), row('b', window).totalNs]).to.eql([20, 20, 10]);
    expect(window.warnings).to.eql([LOST.names('"a"')]);
  });

  it('keeps the whole window in the tree when only a stopwatch is cleared', () => {
    const watch = StopWatch.get('a', { groups: 'g' });
    lap(watch, 10);
    const window = windowOf(() => (lap(watch, 5), watch.clear(), laps(watch, [10, 10])));
    expect(totals(window)).to.eql([20, 25]);
  });

  it('names a stopwatch that was destroyed', () => {
    const watch = new StopWatch('a');
    lap(watch, 10);
    const window = windowOf(() => (lap(watch, 5), watch.destroy()));
    expect([window.timers, paths((it) => it.totalNs, window.tree)]).to.eql([[], { a: 5 }]);
    expect(window.warnings).to.eql([LOST.names('"a"')]);
  });

  it('leaves out the earlier calls of a namesake that was not cleared', () => {
    const [kept, brief] = [new StopWatch('a'), new StopWatch('a')];
    lap(kept, 1000);
    const window = windowOf(() => (lap(brief, 5), brief.destroy(), lap(kept, 7)));
    kept.destroy();
    expect(row('a', window)).to.include({ count: 1, totalNs: 7 });
  });
});

describe('the tree of a window', () => {
  onManualClock({ nested: true });

  it('has only the new calls of a timer that has a node for each', () => {
    const step = () => time('s', () => advance(5), { tree: 'each' });
    step();
    const { tree } = windowOf(() => (step(), step()));
    expect(tree.map((it) => [it.call, it.count])).to.eql([
      [2, 1],
      [3, 1],
    ]);
  });

  it('has only what was attached in it', () => {
    const remote = made.snapshotOf({ tree: [made.node('r', [10, 20], [], { open: 1 })] });
    const call = (name) => time(name, () => attach(remote));
    ['a', 'b'].forEach(call);
    const { tree } = windowOf(() => call('a'));
    expect(paths((it) => [it.count, it.totalNs, it.open, it.remote], tree)).to.eql({
      a: [1, 0, 0, false],
      'a/r': [2, 30, 1, true],
    });
  });

  it('counts no earlier call in (other) when the core sums paths there', () => {
    const names = Array.from({ length: 120 }, (_, at) => `f${at}`);
    const source = `${ON_MANUAL_CLOCK}
      ${names.map((name) => `function ${name}(next) { spend(20_000); next?.(); }`).join('\n')}
      const all = [${names}];
      function main(some) { for (const outer of some) for (const inner of all) outer(inner); }
      main(all.slice(0, 20));
      const earlier = tw.snapshot();
      main(all.slice(10));
      main(all.slice(0, 5));
      const flatten = (nodes) => nodes.flatMap((it) => [it, ...flatten(it.children)]);
      const nodes = flatten(tw.subtractSnapshots(tw.snapshot(), earlier).tree);
      const sum = (key) => nodes.reduce((ns, it) => ns + it[key], 0);
      const hasOther = nodes.some((it) => it.name === '(other)');
      console.log(JSON.stringify([hasOther, nodes[0].totalNs, sum('selfNs'), sum('selfRunNs')]));`;
    const wholeNs = 115 * 120 * 2 * 20_000;
    expect(JSON.parse(runAuto({ 'app.js': source }).stdout)).to.eql([
      true,
      wholeNs,
      wholeNs,
      wholeNs,
    ]);
  });
});
