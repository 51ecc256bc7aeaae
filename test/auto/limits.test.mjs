// What keeps timing cheap and small, and how it shows in the figures.
import { expect } from 'chai';
import { bareName, ON_MANUAL_CLOCK, pathsOf, rowOf, runAuto } from '../support/auto.mjs';

const snapshotOf = (source) => runAuto({ 'app.js': `${ON_MANUAL_CLOCK}\n${source}` }).snapshot;
const repeat = (times, code) => `for (let i = 0; i < ${times}; i++) ${code};`;
const allNodes = (tree) => tree.flatMap((node) => [node, ...allNodes(node.children)]);

describe('a function that is too short and too frequent', () => {
  it('stops being timed, is marked, and gives its further time to its caller', () => {
    const snapshot = snapshotOf(`function tiny() { spend(10); }
      function main() { ${repeat(500_000, 'tiny()')} } main();`);
    const [tiny, main] = [rowOf(snapshot, 'tiny'), rowOf(snapshot, 'main')];
    expect(tiny.count).to.be.within(100_000, 103_000);
    expect([tiny.partial, snapshot.tree[0].children[0].partial]).to.eql([true, true]);
    expect([main.partial, main.totalNs]).to.eql([undefined, 5_000_000]);
    expect(main.selfRunNs).to.equal(10 * (500_000 - tiny.count));
  });

  it('stops in spite of one long pause', () => {
    const snapshot = snapshotOf(`function tiny(i) { spend(i === 5 ? 50e6 : 10); }
      ${repeat(500_000, 'tiny(i)')}`);
    expect(rowOf(snapshot, 'tiny').count).to.be.below(110_000);
  });

  it('stops as a generator too, in the middle of a call', () => {
    const { snapshot, stdout } = runAuto({
      'app.js': `${ON_MANUAL_CLOCK} function* ids() { ${repeat(300_000, '{ spend(10); yield i; }')} }
        console.log([...ids()].length);`,
    });
    expect(stdout).to.equal('300000\n');
    expect(rowOf(snapshot, 'ids')).to.include({ partial: true, open: 0 });
    expect(rowOf(snapshot, 'ids').busyNs).to.be.below(1_100_000);
  });

  it('keeps a marked row after a clear', () => {
    const snapshot = snapshotOf(
      `function tiny() {} ${repeat(150_000, 'tiny()')} tw.SWClearAll(); tiny();`,
    );
    expect(rowOf(snapshot, 'tiny')).to.include({ count: 0, partial: true });
  });

  it('is marked in a profile', () => {
    const { stdout } = runAuto({
      'app.js': `${ON_MANUAL_CLOCK} function tiny() {}
        const profile = new tw.Profile();
        profile.run(() => { ${repeat(150_000, 'tiny()')} });
        console.log(profile.snapshot().timers.find((row) => row.name.startsWith('tiny')).partial);`,
    });
    expect(stdout).to.equal('true\n');
  });
});

describe('a function stays timed', () => {
  const cases = {
    'in a small program': [90_000, 'spend(1)', 'f(i)'],
    'if it is short but not frequent': [150_000, 'spend(1)', '{ f(i); spend(50_000); }'],
    'if it is frequent but not short': [150_000, 'spend(10_000)', 'f(i)'],
    'if its rare calls are heavy': [150_000, 'spend(i % 1000 ? 1 : 15e6)', 'f(i)'],
  };
  for (const [title, [calls, body, step]] of Object.entries(cases)) {
    it(title, () => {
      const snapshot = snapshotOf(`function f(i) { ${body}; } ${repeat(calls, step)}`);
      expect(rowOf(snapshot, 'f').count).to.equal(calls);
      expect(rowOf(snapshot, 'f')).to.not.have.property('partial');
    });
  }

  it('if it only hands on to long work, while short functions stop', () => {
    const snapshot =
      snapshotOf(`const tiny = () => {}, heavy = () => spend(1e6), thin = () => heavy();
      ${repeat(200_000, 'tiny()')} ${repeat(500, 'thin()')}`);
    const rows = snapshot.timers.map((row) => [bareName(row), row.partial]);
    expect(rows).to.eql([
      ['tiny', true],
      ['thin', undefined],
      ['heavy', undefined],
    ]);
  });
});

describe('a program with more than the caps hold', () => {
  const functions = (count, name, body) =>
    Array.from({ length: count }, (_, at) => `function ${name}${at}(next) { ${body} }`).join('\n');
  const list = (count, name) => `[${Array.from({ length: count }, (_, at) => name + at)}]`;

  it('keeps the heavy paths, early or late, and all the time', () => {
    const snapshot = snapshotOf(`${functions(250, 'f', 'spend(20_000); next?.();')}
      function early() { spend(1e9); }
      function late() { spend(2e9); }
      function steady() { spend(5e6); }
      const all = ${list(250, 'f')};
      function main() {
        f1(early);
        for (const outer of all) { for (const inner of all) if (inner !== outer) outer(inner); f3(steady); }
        f2(late);
      }
      main();`);
    const nodes = allNodes(snapshot.tree);
    expect(nodes.length).to.be.at.most(5000);
    expect(pathsOf(snapshot.tree, ['count', 'totalNs', 'partial'])).to.include.members([
      'main > f1 > early 1 1000000000 ',
      'main > f2 > late 1 2000000000 ',
      'main > f3 > steady 250 1250000000 ',
    ]);
    const sum = (field) => nodes.reduce((ns, node) => ns + node[field], 0);
    expect([sum('selfNs'), sum('selfRunNs')]).to.eql(Array(2).fill(snapshot.tree[0].totalNs));
    expect(rowOf(snapshot, 'f9')).to.include({ count: 2 * 249 });
    expect(snapshot.warnings).to.eql([
      'The call tree grew too large: its lightest paths are summed in (other). ' +
        'The flat rows lose nothing. To keep more paths, time fewer files with --exclude or TICKWATCH_EXCLUDE.',
    ]);
  });

  it('marks a path that was summed and came back', () => {
    const { tree } = snapshotOf(`${functions(12_000, 'f', 'spend(100);')}
      function twice(ns) { spend(ns); }
      twice(1); for (const f of ${list(12_000, 'f')}) f(); twice(1e6);`);
    expect(tree.find((node) => bareName(node) === 'twice')).to.include({ count: 1, partial: true });
  });

  it('has a row for every function, whatever maxNames is', () => {
    const snapshot = snapshotOf(`${functions(12_000, 'f', 'spend(1);')}
      function heavy() { spend(1e9); }
      for (const f of ${list(12_000, 'f')}) f(); heavy();`);
    expect(snapshot.timers).to.have.length(12_001);
    expect(pathsOf(snapshot.tree, ['totalNs', 'partial'])).to.include('heavy 1000000000 ');
  });

  it('stops timing a function whose promise never settles', () => {
    const snapshot = snapshotOf(`const never = new Promise(Object), ready = () => never;
      ${repeat(150_000, 'ready()')}`);
    expect(rowOf(snapshot, 'ready')).to.include({ open: 100_001, partial: true });
  });

  it('follows a path that is hundreds of functions deep', () => {
    const chain = Array.from({ length: 300 }, (_, at) => `function f${at}() { f${at + 1}(); }`);
    const { tree } = snapshotOf(`${chain.join('\n')} function f300() { spend(5); } f0();`);
    expect(allNodes(tree).map((node) => node.selfNs)).to.eql([...Array(300).fill(0), 5]);
  });
});
