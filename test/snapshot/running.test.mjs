import { expect } from 'chai';
import fc from 'fast-check';
import { mergeSnapshots, readSnapshot, report } from 'tickwatch';
import { inProcess, row } from '../support/recording.mjs';
import {
  flatSection,
  ROW_FIELDS,
  runningSnapshot,
  section,
  serverRun,
  withoutNewFields,
} from '../support/running-snapshots.mjs';
import { seeded } from '../support/seed.mjs';
import { ms, snapshotOf, sum, timer } from '../support/snapshots.mjs';
import { runningSample, sample, saved } from './support.mjs';

const NO_RUNNING = 'Running time is left out, since some calls were made without it, for ';
const MEASURE_IT = 'Measure it from the start, as with TICKWATCH_RUNNING=1.';
const NO_FAILURES = 'Failures are left out, since some ranks did not count them, for ';
const RECORD_AGAIN = 'Record those ranks again with this version of tickwatch.';

const figuresOf = (it) => ROW_FIELDS.map((key) => it[key]);
const runOf = (...timers) => runningSnapshot({ timers });
const oldRunOf = (...timers) => withoutNewFields(runOf(...timers));

describe('merging running time and failures', () => {
  it('adds up all but the longest block, in rows and in nodes', () => {
    const part = (figures) =>
      runningSnapshot({ tree: [section('top', 99, {}, [section('a', 50, figures)])] });
    const merged = mergeSnapshots([
      part({ ran: 10, selfRan: 4, block: 9, failed: 1 }),
      part({ ran: 20, selfRan: 1, block: 3, failed: 1 }),
    ]);
    for (const it of [row('a', merged), merged.tree[0].children[0]]) {
      expect(figuresOf(it)).to.eql([2, 30 * ms, 5 * ms, 9 * ms]);
    }
    expect(merged.warnings).to.eql([]);
  });

  it("keeps each rank's untimed and idle time", () => {
    const { ranks } = mergeSnapshots([serverRun(), sample()]);
    expect(ranks.map((it) => [it.untimedRunNs, it.idleNs])).to.eql([
      [110 * ms, 600 * ms],
      [undefined, undefined],
      [undefined, undefined],
    ]);
  });

  it('marks CPU time as shared if it is in any part', () => {
    const part = (extra) => snapshotOf({ timers: [timer('a', [5], { cpuUserNs: 1, ...extra })] });
    expect(mergeSnapshots([part(), part({ cpuShared: true })]).timers[0].cpuShared).to.equal(true);
    expect(mergeSnapshots([part(), part()]).timers[0]).not.to.have.property('cpuShared');
  });

  it('keeps the sums finite', () => {
    const huge = snapshotOf({ timers: [timer('a', [5], { runNs: Number.MAX_VALUE })] });
    expect(mergeSnapshots([huge, huge]).timers[0].runNs).to.equal(Number.MAX_VALUE);
  });

  it('leaves out what an older file lacks, says so, and keeps it for other names', () => {
    const [both, own] = ['both', 'own'].map((name) => flatSection(name, 5, { failed: 1 }));
    const merged = mergeSnapshots([runOf(both, own), oldRunOf(both, flatSection('old', 5))]);
    expect(row('both', merged)).to.include({ count: 2 }).and.not.have.any.keys(ROW_FIELDS);
    expect(figuresOf(row('own', merged))).to.eql([1, 5 * ms, 5 * ms, 5 * ms]);
    expect(merged.warnings).to.eql([
      `${NO_RUNNING}"both", "old". ${MEASURE_IT}`,
      `${NO_FAILURES}"both". ${RECORD_AGAIN}`,
    ]);
  });

  it('keeps the failures of a run without running time', () => {
    const plain = snapshotOf({ timers: [timer('a', [5], { failed: 1 })] });
    const merged = mergeSnapshots([runOf(flatSection('a', 5, { failed: 1 })), plain]);
    expect(figuresOf(merged.timers[0])).to.eql([2, undefined, undefined, undefined]);
    expect(merged.warnings).to.eql([`${NO_RUNNING}"a". ${MEASURE_IT}`]);
  });

  it('loses nothing to a row with no calls, but to one with an open call', () => {
    const withOld = (old) =>
      mergeSnapshots([snapshotOf({ timers: [old] }), runOf(flatSection('a', 5))]);
    expect(withOld(timer('a', []))).to.deep.nested.include({
      'timers[0].runNs': 5 * ms,
      warnings: [],
    });
    expect(
      withOld(timer('a', [], { open: 1, openNs: 1, busyNs: 1 })).timers[0],
    ).not.to.have.any.keys(ROW_FIELDS);
  });

  it('warns of nothing where no part has running time or a failure', () => {
    const plain = snapshotOf({ timers: [timer('a', [5], { failed: 0 })] });
    expect(mergeSnapshots([plain, withoutNewFields(plain)]).warnings).to.eql([]);
  });

  it('warns once, of five names at most, however often it merges', () => {
    const timers = [...'gfedcba'].map((name) => flatSection(name, 1));
    const once = mergeSnapshots([runOf(...timers), oldRunOf(...timers)]);
    const expected = [`${NO_RUNNING}"a", "b", "c", "d", "e" and 2 more. ${MEASURE_IT}`];
    expect(mergeSnapshots([once, once, runOf()]).warnings).to.eql(expected);
  });

  it('never gives a partial sum, in any order and grouping, also through files', () => {
    const part = fc.record({
      kind: fc.constantFrom('running', 'running', 'plain', 'old'),
      names: fc.subarray(['a', 'b']),
      ran: fc.nat(9),
      failed: fc.nat(1),
    });
    const snapshotOfPart = ({ kind, names, ran, failed }) => {
      const run = runningSnapshot({ tree: names.map((name) => section(name, 9, { ran, failed })) });
      if (kind === 'running') return run;
      const old = withoutNewFields(run);
      const rows = [old, ...old.ranks].flatMap((it) => [...it.timers, ...it.tree]);
      if (kind === 'plain') for (const it of rows) it.failed = failed;
      return old;
    };
    const parts = fc.array(part, { minLength: 2, maxLength: 5 });
    const property = fc.property(parts, fc.infiniteStream(fc.nat()), (all, picks) => {
      const pile = all.map(snapshotOfPart);
      const atOnce = mergeSnapshots(pile);
      const take = () => pile.splice(picks.next().value % pile.length, 1)[0];
      while (pile.length > 1)
        pile.push(JSON.parse(JSON.stringify(mergeSnapshots([take(), take()]))));
      const [merged] = pile;
      expect(merged.warnings).to.eql(atOnce.warnings);
      for (const it of [merged, atOnce].flatMap(({ timers, tree }) => [...timers, ...tree])) {
        const own = all.filter(({ names }) => names.includes(it.name));
        const counted = own.every(({ kind }) => kind !== 'old');
        const measured = own.every(({ kind }) => kind === 'running');
        const times = own.map(({ ran }) => ran * ms);
        expect(figuresOf(it)).to.eql([
          counted ? sum(own.map(({ failed }) => failed)) : undefined,
          ...(measured ? [sum(times), sum(times), Math.max(...times)] : Array(3).fill(undefined)),
        ]);
      }
    });
    fc.assert(property, seeded(200));
  });

  it('reports on the released sample and a newer one together', () => {
    const text = report({
      snapshot: mergeSnapshots([sample(), runningSample()]),
      columns: 'calls,ran',
    });
    expect(text)
      .to.match(/^request +1 +90\.0 ms$/m)
      .and.match(/^├─ parse +2$/m);
    expect(text).to.include(`warning: ${NO_RUNNING}"build"`).and.not.include('in sections');
  });

  it('gives no idle time for a profile that began without running time', () => {
    const [whole, partial] = inProcess(({ configure, Profile, useManualClock }) => {
      const clock = useManualClock();
      const [early, late] = [new Profile('early'), new Profile('late')];
      early.run(() => clock.advance(5));
      configure({ running: true });
      for (const profile of [early, late, early, late]) profile.run(() => clock.advance(7));
      return [late.snapshot(), early.snapshot()];
    });
    expect(whole.ranks[0]).to.include({ wallNs: 14, untimedRunNs: 0, idleNs: 0 });
    expect([figuresOf(whole.timers[0]), whole.warnings]).to.eql([[0, 14, 14, 7], []]);
    expect(partial.ranks[0])
      .to.include({ wallNs: 19 })
      .and.not.have.any.keys('untimedRunNs', 'idleNs');
    expect(figuresOf(partial.timers[0])).to.eql([0, undefined, undefined, undefined]);
    expect(partial.warnings).to.eql([
      'Idle time is left out, since a part of the profile ran without "running". ' +
        'Keep that setting on for the whole profile.',
    ]);
  });
});

describe('reading running time and failures', () => {
  const places = {
    'timers[0]': (run) => run.timers[0],
    'tree[0].children[0]': (run) => run.tree[0].children[0],
    'ranks[0].timers[0]': (run) => run.ranks[0].timers[0],
  };
  const cases = [
    ['failed', [-1, 0.5, '1', null], places],
    ...['runNs', 'selfRunNs', 'longestBlockNs'].map((key) => [key, [-1, '1', null], places]),
    ['cpuShared', [1, 'true', null], places],
    ...['untimedRunNs', 'idleNs'].map((key) => [
      key,
      [-1, '1', null],
      { 'ranks[0]': (run) => run.ranks[0] },
    ]),
  ];

  for (const [key, values, where] of cases) {
    it(`refuses a bad ${key}, and says where it is`, () => {
      for (const [path, find] of Object.entries(where)) {
        for (const value of values) {
          const run = JSON.parse(JSON.stringify(serverRun()));
          find(run)[key] = value;
          expect(() => readSnapshot(saved(JSON.stringify(run)))).to.throw(`${path}.${key} must be`);
        }
      }
    });
  }

  it('refuses times that are not finite', () => {
    for (const runNs of [NaN, Infinity]) {
      const run = snapshotOf({ timers: [timer('a', [1], { runNs })] });
      expect(() => mergeSnapshots([run])).to.throw(RangeError, 'timers[0].runNs must be a finite');
    }
  });

  it('reads back what the json format wrote', () => {
    const text = report({ snapshot: runningSample(), format: 'json' });
    expect(readSnapshot(saved(text))).to.eql(runningSample());
  });
});
