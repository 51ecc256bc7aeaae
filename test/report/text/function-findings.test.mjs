// Whom the functions report names, in programs that hand work on through many layers.
import { expect } from 'chai';
import { autoSnapshot, fn, leaves, wrapped } from '../../support/auto-snapshots.mjs';
import { ms } from '../../support/snapshots.mjs';
import { namesOf, report, tsc } from './examples.mjs';

const findings = (run, options) => report(run, options).match(/^.* (blocked|spent) .*/gm) ?? [];
const idleFor = (idleMs, tree) => autoSnapshot(tree, { idleNs: idleMs * ms, clock: tsc });

describe('a block under automatic timing', () => {
  /** `handle` calls `next`, which calls `handle` again, which calls the route. */
  function router(handleMs, routeMs) {
    const runNs = (1 + handleMs + routeMs) * ms;
    const whole = { runNs, busyNs: runNs, totalNs: runNs, longestBlockNs: runNs };
    const next = fn('next (route.js:5)', 1, [], whole);
    const children = [fn('dispatch (route.js:1)', 0, [next], whole), fn('list (a.js:1)', routeMs)];
    const recursiveCalls = [{ caller: next.name, count: 1 }];
    return idleFor(1000, [
      fn('handle (layer.js:1)', handleMs, children, { ...whole, recursiveCalls }),
    ]);
  }

  it('is blamed on the route, and not on the router that recurses to reach it', () => {
    expect(findings(router(1, 700))).to.eql([
      'list (a.js:1) blocked the event loop for up to 700 ms',
    ]);
    expect(findings(router(1, 700), { format: 'tree' })).to.eql([
      'list (a.js:1) blocked the event loop for up to 700 ms (in handle (layer.js:1))',
    ]);
  });

  it('is blamed on the recursive function where its own code ran', () => {
    expect(findings(router(700, 1))).to.eql([
      'handle (layer.js:1) blocked the event loop for up to 702 ms',
    ]);
  });
  it('is blamed on what the router calls itself, where that blocked', () => {
    const whole = { runNs: 1000 * ms, busyNs: 1000 * ms, longestBlockNs: 120 * ms };
    const next = fn('next (route.js:5)', 1, [fn('heavy (a.js:9)', 120)], whole);
    const list = fn('list (a.js:1)', 879, [], { calls: 879 });
    const run = idleFor(1000, [fn('handle (layer.js:1)', 0, [next, list], whole)]);
    expect(findings(run)).to.eql(['heavy (a.js:9) blocked the event loop for up to 120 ms']);
  });

  it('is no finding in a script that was idle only while it loaded', () => {
    const script = [fn('main (a.js:1)', 1000)];
    expect(findings(idleFor(199, script))).to.eql([]);
    expect(findings(idleFor(200, script))).to.have.length(1);
  });
});

describe('a wait under automatic timing', () => {
  it('is a finding only if the thread was idle for over half as long', () => {
    const tree = [fn('hooks (a.js:1)', 1, [], { wait: 1000 })];
    expect(findings(idleFor(500, tree))).to.eql([]);
    expect(findings(idleFor(501, tree))).to.eql(['hooks (a.js:1) spent 99% of its time waiting']);
  });

  it('is a finding, with its cause, if untimed code held the thread', () => {
    const tree = [fn('query (a.js:1)', 1, [], { wait: 300 })];
    const run = autoSnapshot(tree, { idleNs: 0, untimedRunNs: 300 * ms, clock: tsc });
    expect(report(run)).to.include(
      'query (a.js:1) spent 99% of its time waiting\n' +
        'the thread was busy for most of that wait: untimed code ran most, for 300 ms',
    );
  });
});

describe('the caller of a function that stopped being timed', () => {
  const TINY = 'isSpace (a.js:9)';
  function run(ownMs) {
    const tiny = fn(TINY, 1, [], { partial: true });
    const tree = [fn('scan (a.js:1)', ownMs, [tiny]), fn('other (a.js:5)', 99 - ownMs)];
    return autoSnapshot(tree, { stopped: [TINY] });
  }

  it('is marked in each format if its own time is a twentieth of the run', () => {
    for (const format of ['functions', 'tree', 'table']) {
      expect(report(run(5), { format }).match(/^.*?†/gm), format).to.eql(['scan (a.js:1) †', '†']);
      expect(report(run(4), { format }), format).to.not.include('†');
    }
    expect(report(run(5), { ascii: true })).to.include('scan (a.js:1) (+)');
  });

  it('is not marked where its callee only lacks calls on one path', () => {
    const tree = [fn('scan (a.js:1)', 50, [fn(TINY, 1, [], { partial: true })])];
    expect(report(autoSnapshot(tree))).to.not.include('†');
  });
});

describe('the option under, with automatic timing', () => {
  const parse = (ownMs) => fn('parse (p.js:1)', ownMs, leaves(1, 1));
  const section = fn('load', 0, [parse(20)], { auto: false });
  const run = autoSnapshot([wrapped(15, parse(10)), wrapped(2, section, 'start')]);
  const names = (under) => namesOf(report(run, { under, format: 'table' }));

  it('finds a function or a section at any depth below functions', () => {
    expect(names('parse')).to.eql(['parse (p.js:1)', 'leaf1 (l.js:1)', '(untimed)']);
    expect(names('parse (p.js:1):leaf1')).to.eql(['leaf1 (l.js:1)', '(untimed)']);
    expect(report(run, { under: 'load:parse', format: 'table' })).to.match(
      /^parse \S+ +1 +21.0 ms/m,
    );
  });

  it('takes every path to that function, except through a section', () => {
    const twice = autoSnapshot([wrapped(1, parse(10)), wrapped(3, parse(30), 'b'), section]);
    expect(report(twice, { under: 'parse', format: 'table' })).to.match(/^parse \S+ +2 +42.0 ms/m);
  });
});
