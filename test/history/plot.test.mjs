import { expect } from 'chai';
import fc from 'fast-check';
import { plotData, plotPage } from '../../dist/history/cycles/plot/page.js';
import { smoothInPlace } from '../../dist/history/cycles/plot/smooth.js';
import { seeded } from '../support/seed.mjs';
import { ms, s, sum } from '../support/snapshots.mjs';
import { logOfTimers, randomSource } from './seeded.mjs';
import { fixture, scratchFile } from './support.mjs';

const plot = (path, options = {}) => plotData(path, options, { warn: expect.fail });
const plotText = (text, options) => plot(scratchFile('log', text), options);

/** A log with a cycle for each `{ name: seconds }`. */
const logOf = (...cycles) =>
  cycles
    .flatMap((rows, at) => [
      `Cycle_Number ${at + 1}`,
      ...Object.entries(rows).map(([name, t]) => `${name} ${t} 0 ${t} ${t}`),
      '\n',
    ])
    .join('\n');

/** The traces of one panel by name. */
function tracesIn(data, id, group = 'other') {
  const { panels } = data.charts.find((chart) => chart.id === id);
  const { traces } = panels.find((panel) => panel.group === group);
  return Object.fromEntries(traces.map((trace) => [data.timers[trace.timer].name, trace]));
}

describe('the charts of a cycle log', () => {
  const data = plot(fixture('cycles.out'));

  const expected = [
    ['time', 'level', 'Level_0', [20 * ms, 40 * ms, 10 * ms]],
    ['share', 'other', 'solve', [67, 60, 60]],
    ['stacked-time', 'other', 'écrire', [0, 50 * ms, 0]],
    ['stacked-share', 'level', 'Level_1', [50, 50, 50]],
    ['operations', 'level', 'Level_1', [400, 600, 500]],
    ['rate', 'level', 'Level_1', [4000, 3000, 5000]],
    ['imbalance', 'other', 'solve', [6 * ms, 0, 20 * ms]],
    ['relative-imbalance', 'other', 'écrire', [null, 2, null]],
  ];
  for (const [at, [id, group, name, y]] of expected.entries()) {
    it(`has the figures of ${id}`, () => {
      expect(data.charts[at].id).to.equal(id);
      expect(tracesIn(data, id, group)[name]).to.deep.include({ x: [1, 2, 3], y });
    });
  }

  it('has bands from the least to the most of any rank', () => {
    const x = [1, 2, 3];
    expect(tracesIn(data, 'time', 'level').Level_0.band).to.deep.equal({
      x,
      low: [10 * ms, 20 * ms, 10 * ms],
      high: [30 * ms, 60 * ms, 10 * ms],
    });
    const band = { x, low: [64, 60, 40], high: [70, 60, 80] };
    expect(tracesIn(data, 'share').solve.band).to.deep.equal(band);
  });

  it('keeps levels apart from the other rows, with the total beside both', () => {
    expect(tracesIn(data, 'stacked-time', 'level')).to.have.keys('Level_0', 'Level_1', 'Total');
    expect(tracesIn(data, 'stacked-time')).to.have.keys('solve', 'écrire', 'Total');
  });

  it('tells of the ranks, the restart and the total', () => {
    expect(data).to.deep.include({
      facts: ['3 cycles', '2 to 4 ranks', '1 restart', 'the total is "Total": 350 ms'],
      marks: [{ x: 3, label: 'restart, 4 ranks' }],
      warnings: [],
    });
  });

  it('keeps cycles whose numbers a restart repeats', () => {
    const again = plotText(logOf({ a: 1 }, { a: 2 }) + logOf({ a: 3 }));
    expect(tracesIn(again, 'time').a).to.deep.include({ x: [1, 2, 3], y: [s, 2 * s, 3 * s] });
    expect(again.shifts).to.deep.equal([{ x: 3, by: 2 }]);
  });

  const totals = {
    'the sum of the rows': [logOf({ a: 1, b: 3 }), 25],
    'the larger of the levels and the rest': [logOf({ a: 1, Level_0: 2, Level_1: 3 }), 20],
    'the stated time where rows overlap': [`${logOf({ a: 4, b: 3, c: 3 })}# Timed: 5\n\n`, 80],
    'a row named like a total that is the largest': [logOf({ a: 1, TotalStep: 10 }), 10],
    'no row named like a total that is small': [logOf({ a: 3, TotalIo: 1 }), 75],
  };
  for (const [what, [log, percent]] of Object.entries(totals)) {
    it(`takes shares of ${what}`, () => {
      expect(tracesIn(plotText(log), 'share').a.y).to.deep.equal([percent]);
    });
  }

  it('takes a section around the whole step as the total, and does not stack it', () => {
    const { timers, warnings } = plotText(`${logOf({ step: 10, a: 4 })}# Timed: 10\n\n`);
    expect([timers.map((it) => it.group), warnings]).to.deep.equal([['total', 'other'], []]);
  });

  it('says in how many cycles a stack is above the total', () => {
    const { warnings } = plotText(logOf({ a: 2, b: 2, Total: 3 }, { a: 1, b: 1, Total: 9 }));
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.match(/^In 1 cycle the stack is above the total.* Use --match/);
  });

  it('picks cycles and timers without changing what shares are of', () => {
    const some = plot(fixture('cycles.out'), { from: 2, to: 2, match: ['sol*'] });
    expect(tracesIn(some, 'share')).to.have.keys('solve');
    expect(tracesIn(some, 'share').solve).to.deep.include({ x: [2], y: [60] });
  });

  it('keeps the hundred largest timers, and says so', () => {
    const { timers, warnings } = plotText(logOfTimers(1, 103, (_, timer) => timer + 1));
    expect([timers.length, timers[0].name]).to.deep.equal([100, 't3']);
    expect(warnings).to.deep.equal(['Left out: the smallest 3 timers. Use --match to pick.']);
  });
});

describe('the charts of a long cycle log', () => {
  const SPIKES = { 4321: 0, 4322: 1, 15_001: 0 };
  let data;

  before(() => {
    const { uniform } = randomSource();
    const seconds = (cycle, timer) => {
      const factor = SPIKES[cycle] === timer ? 3 : cycle === 9999 ? 0.5 : 1 + uniform() / 10;
      return factor * 100 ** timer;
    };
    data = plotText(logOfTimers(20_000, 3, seconds));
  });

  const valueAt = ({ x, y }, cycle) => y[x.indexOf(cycle)];

  it('keep every spike and dip of a line at its true cycle and height', () => {
    const traces = tracesIn(data, 'time');
    for (const [cycle, timer] of Object.entries(SPIKES)) {
      expect(valueAt(traces[`t${timer}`], Number(cycle))).to.equal(3 * 100 ** timer * s);
    }
    expect(valueAt(traces.t0, 9999)).to.equal(s / 2);
    expect(Math.max(...traces.t1.band.high)).to.equal(375 * s);
  });

  it('keep the spikes of a thin layer in a stack, whose layers share their cycles', () => {
    const { t0, t1, t2 } = tracesIn(data, 'stacked-time');
    expect([t1.x, t2.x]).to.deep.equal([t0.x, t0.x]);
    expect([valueAt(t1, 4322), valueAt(t0, 15_001)]).to.deep.equal([300 * s, 3 * s]);
  });

  it('hold about as many points as a screen can show', () => {
    expect(data.domain).to.deep.equal([1, 20_000]);
    expect(tracesIn(data, 'time').t0.x).to.have.length.within(1600, 1602);
    expect(plotPage('log', data)).to.have.length.below(1.5e6);
  });
});

describe('smoothing', () => {
  it('spreads a spike over a Hann window', () => {
    const cycles = [0, 0, 0, 0, 12, 0, 0, 0, 0].map((a) => ({ a, b: 1 }));
    const data = plotText(logOf(...cycles), { smooth: 5 });
    const { a, b } = tracesIn(data, 'time');
    expect(a.y.map((ns) => ns / s)).to.deep.equal([0, 0, 1, 3, 4, 3, 1, 0, 0]);
    expect(b.y).to.deep.equal(Array(9).fill(s));
    expect(tracesIn(data, 'share').a.y[4]).to.equal(80);
    expect(data.facts).to.include('smoothed over 5 cycles (Hann window)');
  });

  it('leaves the stated total alone', () => {
    const { facts } = plotText(logOf({ Total: 9 }, { Total: 0 }, { Total: 0 }), { smooth: 3 });
    expect(facts).to.include('the total is "Total": 9.00 s');
  });

  it('does not reach across a restart', () => {
    const data = plotText(logOf({ a: 1 }, { a: 1 }) + logOf({ a: 9 }, { a: 9 }), { smooth: 3 });
    expect(tracesIn(data, 'time').a.y).to.deep.equal([s, s, 9 * s, 9 * s]);
  });

  it('equals the weighted mean, for any values and window', () => {
    const check = (values, size) => {
      const smoothed = Float64Array.from(values);
      smoothInPlace(smoothed, size);
      for (const at of values.keys()) {
        const weights = values.map((_, other) =>
          Math.abs(other - at) > size / 2
            ? 0
            : Math.cos((Math.PI * (other - at)) / (size + 1)) ** 2,
        );
        const mean = sum(values.map((value, other) => value * weights[other])) / sum(weights);
        expect(smoothed[at]).to.be.closeTo(mean, 1e-6);
      }
    };
    const values = fc.array(fc.nat(1e6), { maxLength: 60, size: 'max' });
    fc.assert(fc.property(values, fc.integer({ min: 1, max: 80 }), check), seeded(200));
  });
});
