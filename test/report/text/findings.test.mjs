import { expect } from 'chai';
import { AWKWARD, UNSAFE } from '../../formats/support.mjs';
import {
  flatSection,
  runningSnapshot,
  section,
  serverRun,
  withoutNewFields,
} from '../../support/running-snapshots.mjs';
import { ranksOf, report } from './examples.mjs';

const findingsIn = (run, options) =>
  report(run, options).match(/^.* (blocked the event loop|of its time waiting).*$/gm) ?? [];
const ofTree = (tree, fields) => findingsIn(runningSnapshot({ tree, ...fields }));
const ofFlat = (...timers) => findingsIn(runningSnapshot({ timers }));

const blocked = (name, time, place) =>
  `${name} blocked the event loop for up to ${time} ms${place ? ` (in ${place})` : ''}`;
const waited = (name, percent, place) =>
  `${name} spent ${percent}% of its time waiting${place ? ` (in ${place})` : ''}`;
const waiter = (name, time, children) => section(name, time, { ran: 0 }, children);
/** One nanosecond, in milliseconds. */
const NS = 1e-6;

describe('findings', () => {
  describe('of a wait for the thread', () => {
    const busyIn = (fields, options) => {
      const run = runningSnapshot({ tree: [waiter('db', 400), section('req', 300, { block: 3 })] });
      Object.assign(run.ranks[0], { wallNs: 1000e6, clock: undefined, ...fields });
      return report(run, options).match(
        /(?<=^the thread was busy for most of that wait: ).*/m,
      )?.[0];
    };

    it('name the section or the untimed code that ran most', () => {
      expect(busyIn({ untimedRunNs: 299e6, idleNs: 200e6 })).to.equal('req ran most, for 300 ms');
      expect(busyIn({ untimedRunNs: 500e6, idleNs: 200e6 })).to.equal(
        'untimed code ran most, for 500 ms',
      );
    });

    it('are left out if the thread may have been idle for most of it, or the name is hidden', () => {
      expect(busyIn({ untimedRunNs: 499e6, idleNs: 201e6 })).to.equal(undefined);
      expect(busyIn({ untimedRunNs: 0, idleNs: 0 }, { match: 'db' })).to.equal(undefined);
    });
  });

  describe('of a block', () => {
    it('start at 50 ms', () => {
      expect(ofTree([section('a', 50)])).to.eql([blocked('a', 50)]);
      expect(ofTree([section('a', 500, { block: 50 - NS })])).to.eql([]);
    });

    it('give whole milliseconds below a second, or the unit asked for', () => {
      const timeOf = (block, options) =>
        findingsIn(runningSnapshot({ tree: [section('a', block)], wall: 9000 }), options)[0].split(
          'up to ',
        )[1];
      expect([82.4, 999.4, 999.5, 2500].map((it) => timeOf(it))).to.eql([
        '82 ms',
        '999 ms',
        '1.00 s',
        '2.50 s',
      ]);
      expect(timeOf(82, { unit: 'us' })).to.equal('82,000 µs');
    });

    it('name the deepest section that is responsible, its parent and the top', () => {
      const tree = [
        section('top', 100, {}, [
          section('upper', 99, {}, [section('lower', 98, {}, [section('hash', 97)])]),
        ]),
      ];
      expect(ofTree(tree)).to.eql([blocked('hash', 97, 'lower, under top')]);
    });

    it('name the parent too unless a child has 80% of its block', () => {
      const withChild = (time) => ofTree([section('parent', 100, {}, [section('child', time)])]);
      expect(withChild(80)).to.eql([blocked('child', 80, 'parent')]);
      expect(withChild(80 - NS)).to.eql([blocked('parent', 100), blocked('child', 80, 'parent')]);
    });

    it('name the parent where its child stays below 50 ms', () => {
      expect(ofTree([section('parent', 55, {}, [section('child', 49)])])).to.eql([
        blocked('parent', 55),
      ]);
    });

    it('name a section once, where it was worst', () => {
      const tree = [60, 70].map((time) => section(`p${time}`, time, {}, [section('hash', time)]));
      expect(ofTree(tree, { timers: [] })).to.eql([blocked('hash', 70, 'p70')]);
    });
  });

  describe('of a wait', () => {
    it('start at 90% of the time', () => {
      expect(ofTree([section('db', 400, { ran: 40 })])).to.eql([waited('db', 90)]);
      expect(ofTree([section('db', 400, { ran: 40 + NS })])).to.eql([]);
    });

    it('start at 10 ms', () => {
      expect(ofTree([waiter('db', 10)], { wall: 20 })).to.eql([waited('db', 100)]);
      expect(ofTree([waiter('db', 10 - NS)], { wall: 20 })).to.eql([]);
    });

    it("start at a tenth of the ranks' summed wall time", () => {
      expect(ofTree([waiter('db', 100)])).to.eql([waited('db', 100)]);
      expect(ofTree([waiter('db', 100 - NS)])).to.eql([]);
      const run = ranksOf(runningSnapshot({ tree: [waiter('db', 100)] }), runningSnapshot({}));
      expect(findingsIn(run)).to.eql([]);
    });

    it('never say 100% of a section that ran', () => {
      expect(ofTree([section('db', 500, { ran: 0.001 })])).to.eql([waited('db', 99)]);
    });

    it('name the children in place of their parent once they have 80% of its wait', () => {
      const withChildren = (time) =>
        ofTree([waiter('job', 500, [waiter('a', 250), waiter('b', time)])], { idle: 500 });
      const children = [waited('a', 100, 'job'), waited('b', 100, 'job')];
      expect(withChildren(150)).to.eql(children);
      expect(withChildren(150 - NS)).to.eql([waited('job', 100), ...children]);
    });

    it('are not drawn from deltas', () => {
      expect(ofTree([section('gpu', 500, { ran: 0, deltas: 1 })])).to.eql([]);
    });
  });

  it('are at most three, the worst first, and keep a place for a wait', () => {
    const blocks = [60, 90, 70, 80].map((time) => section(`b${time}`, time));
    const waits = [110, 140, 120, 130].map((time) => waiter(`w${time}`, time));
    const names = (...tree) => ofTree(tree, { idle: 500 }).map((text) => text.split(' ')[0]);
    expect(names(...blocks)).to.eql(['b90', 'b80', 'b70']);
    expect(names(...waits)).to.eql(['w140', 'w130', 'w120']);
    expect(names(...waits, ...blocks)).to.eql(['b90', 'b80', 'w140']);
    expect(names(...waits, blocks[0])).to.eql(['b60', 'w140', 'w130']);
  });

  describe('under flat timing', () => {
    it('pass over a row that mostly ran another with much the same block', () => {
      const outer = flatSection('request', 100, { selfRan: 5 });
      expect(ofFlat(outer, flatSection('hash', 95))).to.eql([blocked('hash', 95)]);
    });

    it('name it where no other row explains its block', () => {
      const outer = flatSection('request', 100, { selfRan: 5 });
      expect(ofFlat(outer, flatSection('step', 95, { block: 1 }))).to.eql([
        blocked('request', 100),
      ]);
    });

    it('name rows that each ran their own code, and those that waited', () => {
      expect(
        ofFlat(flatSection('a', 100), flatSection('b', 100), flatSection('db', 200, { ran: 8 })),
      ).to.eql([blocked('a', 100), blocked('b', 100), waited('db', 96)]);
    });
  });

  it('are the same under the tree, the table and the stages', () => {
    for (const options of [
      { format: 'table' },
      { format: 'stages' },
      { paths: true },
      { columns: 'calls' },
    ]) {
      expect(findingsIn(serverRun(), options)).to.eql([
        blocked('render', 82, 'request'),
        waited('db', 96, 'request'),
      ]);
    }
  });

  it('name no row that the options hide, but its parent where that is to blame', () => {
    const db = waited('db', 96, 'request');
    expect(findingsIn(serverRun(), { top: 1 })).to.eql([blocked('request', 90), db]);
    expect(findingsIn(serverRun(), { threshold: 30 })).to.eql([blocked('request', 90), db]);
    expect(findingsIn(serverRun(), { depth: 1 })).to.eql([blocked('request', 90)]);
    expect(findingsIn(serverRun(), { under: 'request:db' })).to.eql([waited('db', 96)]);
    expect(findingsIn(serverRun(), { match: 'log' })).to.eql([]);
    expect(findingsIn(serverRun(), { threshold: 100 })).to.eql([]);
  });

  it('say nothing of what ran elsewhere', () => {
    const remote = section('service', 400, { remote: true }, [section('hash', 400)]);
    expect(ofTree([waiter('call', 500, [remote])])).to.eql([waited('call', 100)]);
  });

  it('keep every name as text', () => {
    for (const [name, shown] of AWKWARD) {
      const run = runningSnapshot({ tree: [section(name, 60, {}, [section(`${name}2`, 60)])] });
      expect(findingsIn(run)).to.eql([blocked(`${shown}2`, 60, shown)]);
      expect(report(run)).not.to.match(UNSAFE);
    }
  });

  it('are absent without running time', () => {
    expect(findingsIn(withoutNewFields(serverRun()))).to.eql([]);
  });

  it('need no idle time, which a rank of mixed workers lacks', () => {
    const run = runningSnapshot({ tree: [section('a', 50)] });
    delete run.ranks[0].idleNs;
    expect(findingsIn(run)).to.eql([blocked('a', 50)]);
  });
});
