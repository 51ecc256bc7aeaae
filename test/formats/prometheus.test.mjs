import { expect } from 'chai';
import fc from 'fast-check';
import { mergeSnapshots } from '../../dist/snapshot/merge/snapshots.js';
import { sample } from '../snapshot/support.mjs';
import { seeded } from '../support/seed.mjs';
import { percentilesOf, snapshotOf, timer } from '../support/snapshots.mjs';
import { render, snapshotOfNames, UNSAFE } from './support.mjs';

const instanceOf = (all) => snapshotOf({ timers: [timer('a', all, percentilesOf(all))] });

function seriesOf(snapshot, options) {
  const lines = render('prometheus', snapshot, options).matchAll(/^tickwatch_(.*) (\S+)$/gm);
  return Object.fromEntries(Array.from(lines, ([, series, value]) => [series, Number(value)]));
}

const bucketsOf = (snapshot) =>
  Object.entries(seriesOf(snapshot)).flatMap(([series, count]) => {
    const le = /le="(.*)"/.exec(series)?.[1];
    return le ? [{ le: le === '+Inf' ? Infinity : Number(le), count }] : [];
  });

const samples = fc.array(
  fc.oneof(
    fc.nat(5000),
    fc.double({ min: 0, max: 1e12, noNaN: true }).map(Math.round),
    // On a bound, and either side of it.
    fc.tuple(fc.nat(38), fc.nat(1), fc.nat(2)).map(([e, s, d]) => 2 ** e * (2 + s) + d - 1),
  ),
  { maxLength: 40, size: 'max' },
);

describe('the prometheus format', () => {
  it('gives each figure in seconds', () => {
    expect(seriesOf(sample())).to.include({
      'calls_total{name="fetch"}': 2,
      'call_seconds_total{name="fetch"}': 0.03,
      'busy_seconds_total{name="fetch"}': 0.02,
      'self_seconds_total{name="build"}': 0.04,
      'open_calls{name="build"}': 1,
      'operations_total{name="parse"}': 2048,
      'cpu_seconds_total{name="parse",mode="user"}': 63_404e-9,
      'cpu_seconds_total{name="parse",mode="system"}': 23e-6,
      'call_duration_seconds_sum{name="parse"}': 0.04,
      'call_duration_seconds_count{name="parse"}': 2,
    });
  });

  it('has no series for what was not measured', () => {
    const text = render('prometheus', snapshotOf({ timers: [timer('a', [5])] }));
    expect(text.match(/(?<=^# TYPE tickwatch_).*/gm)).to.eql([
      'calls_total counter',
      'call_seconds_total counter',
      'busy_seconds_total counter',
      'open_calls gauge',
    ]);
    expect(render('prometheus', snapshotOf())).to.equal('');
  });

  it('counts in each bucket exactly the samples up to its bound', () => {
    const property = fc.property(samples, (all) => {
      const buckets = bucketsOf(instanceOf(all));
      expect(buckets).to.have.length(56);
      for (const { le, count } of buckets) {
        expect(count, le).to.equal(all.filter((ns) => ns / 1e9 <= le).length);
      }
    });
    fc.assert(property, seeded(100));
  });

  it('has buckets that add up across instances', () => {
    const property = fc.property(samples, samples, (...lists) => {
      const [a, b] = lists.map(instanceOf).map(bucketsOf);
      expect(a.map((it) => it.le)).to.eql(b.map((it) => it.le));
      const added = a.map(({ le, count }, i) => ({ le, count: count + b[i].count }));
      expect(bucketsOf(mergeSnapshots(lists.map(instanceOf)))).to.eql(added);
    });
    fc.assert(property, seeded(50));
  });

  it('keeps a histogram consistent where percentiles were enabled late', () => {
    const series = seriesOf(snapshotOf({ timers: [timer('a', [1, 2, 3], percentilesOf([3]))] }));
    expect(series).to.include({
      'calls_total{name="a"}': 3,
      'call_duration_seconds_bucket{name="a",le="+Inf"}': 1,
      'call_duration_seconds_count{name="a"}': 1,
    });
    expect(series).not.to.have.property('call_duration_seconds_sum{name="a"}');
  });

  it('follows match, but not top, which would make series come and go', () => {
    expect(seriesOf(sample(), { top: 1 })).to.eql(seriesOf(sample()));
    const keys = Object.keys(seriesOf(sample(), { match: 'fetch' }));
    expect([...new Set(keys.map((key) => key.split('"')[1]))]).to.eql(['fetch']);
  });

  it('escapes names, and never has a series twice', () => {
    expect(seriesOf(snapshotOfNames(['"a"\\\n', '__proto__', '\t', '\\t']))).to.include({
      'calls_total{name="\\"a\\"\\\\\\n"}': 1,
      'calls_total{name="__proto__"}': 1,
      'calls_total{name="\\\\t"}': 2,
    });
    expect(render('prometheus', snapshotOfNames())).not.to.match(UNSAFE);
  });
});
