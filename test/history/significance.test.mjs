import { expect } from 'chai';
import { beyondNoise, pValue, spreadOf } from '../../dist/history/runs/significance.js';
import { seeded } from '../support/seed.mjs';
import { catchRate, falseAlarmRate, UNCHANGED } from './trials.mjs';

const p = (a, b) => pValue(spreadOf(a), spreadOf(b));
const repeated = (values) => Array(4).fill(values).flat();

describe('the test of a difference', () => {
  // The expected values are from scipy.stats.ttest_ind.
  const cases = [
    ["Welch's", [10, 11, 12, 13, 14], [13, 15, 17, 19, 21], 0.020038891119415182],
    ["Welch's for two runs a side", [1, 3], [2, 10], 0.4948809458639478],
    [
      "Welch's in the far tail",
      repeated([1000, 1001, 1002, 999, 998]),
      repeated([2000, 2010, 1990, 2005, 1995]),
      4.3062933919010314e-45,
    ],
    [
      "Student's where two runs agree by luck",
      [10, 10.1],
      [9, 12, 15, 11, 14, 13, 10, 16],
      0.21321600457639978,
    ],
    ["Student's for a single run against several", [10], [12, 13, 14], 0.12168993434632014],
  ];
  for (const [name, a, b, expected] of cases) {
    it(`is ${name}`, () => {
      expect(p(a, b) / expected).to.be.closeTo(1, 1e-6);
      expect(p(b, a) / expected).to.be.closeTo(1, 1e-6);
    });
  }

  it('has no answer for one run a side', () => {
    expect(p([1], [2])).to.equal(undefined);
  });

  it('is certain where there is no noise, and ignores rounding', () => {
    expect(p([5, 5], [6, 6])).to.equal(0);
    expect(p([0.3, 0.3], [0.1 + 0.2, 0.1 + 0.2])).to.equal(1);
  });

  it("steps down by Holm's method, and stops at the first test that fails", () => {
    const kept = (...ps) => [...beyondNoise(ps.map((p) => ({ p })))].map((it) => it.p);
    expect(kept(0.04, 0.016, undefined, 0.024)).to.deep.equal([0.016, 0.024, 0.04]);
    expect(kept(0.04, 0.016, 0.026)).to.deep.equal([0.016]);
    expect(kept(0.02, 0.02, 0.02)).to.deep.equal([]);
  });
});

describe('the regression gate, in seeded trials of 50 timers', () => {
  const { numRuns } = seeded(1000);

  for (const [name, setting] of Object.entries(UNCHANGED)) {
    it(`fails unchanged code in under 5%, with ${name}`, () => {
      expect(falseAlarmRate(setting, numRuns)).to.be.below(0.05);
    });
  }

  it('catches a timer that is 20% slower under 3% noise in over 95%, with five runs a side', () => {
    expect(catchRate(5, numRuns)).to.be.above(0.95);
  });
});
