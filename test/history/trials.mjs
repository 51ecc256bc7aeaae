// Seeded trials of the regression gate, on runs of 50 timers.
import { compareRuns } from '../../dist/history/runs/compare/comparison.js';
import { randomSource, runOfTimers } from './seeded.mjs';

const TIMERS = 50;

// A noise is called once a run, and gives what makes the factor of each timer in it.
const normal = (size) => (random) => () => 1 + size * random.normal();
const skewed = (random) => () => Math.exp(0.3 * random.normal());
const shared = (random) => {
  const machine = 1 + 0.1 * random.normal();
  return () => machine * (1 + 0.02 * random.normal());
};

/** Five runs a side and a limit of 0 unless stated, so that only the statistics hold a failure back. */
export const UNCHANGED = {
  '3% noise': { noise: normal(0.03) },
  '15% noise and a limit of 10%': { noise: normal(0.15), failOver: 10 },
  'skewed noise': { noise: skewed },
  'noise that a whole run shares': { noise: shared },
  'two runs a side': { noise: normal(0.03), runs: [2, 2] },
  'ten runs against two': { noise: normal(0.03), runs: [10, 2] },
  'ten runs against one': { noise: normal(0.03), runs: [10, 1] },
};

/** The names that fail in one trial. The timer at the index `slowed` takes 20% longer after. */
function failures(random, { noise, runs = [5, 5], failOver = 0 }, slowed) {
  const side = (length, slow) =>
    Array.from({ length }, () => {
      const noisy = noise(random);
      return runOfTimers(TIMERS, (timer) => noisy() * (timer === slow ? 1.2 : 1));
    });
  const sides = { before: side(runs[0]), after: side(runs[1], slowed) };
  return Array.from(compareRuns(sides, { failOver }).regressions, (change) => change.name);
}

function shareOf(trials, holds) {
  const random = randomSource();
  const outcomes = Array.from({ length: trials }, (_, trial) => holds(random, trial));
  return outcomes.filter(Boolean).length / trials;
}

/** The share of trials in which unchanged code fails. */
export const falseAlarmRate = (setting, trials) =>
  shareOf(trials, (random) => failures(random, setting).length > 0);

/** The share of trials in which the slowed timer, and it alone, fails a limit of 10% in 3% noise. */
export function catchRate(runs, trials) {
  const setting = { noise: normal(0.03), runs: [runs, runs], failOver: 10 };
  return shareOf(trials, (random, trial) => {
    const slowed = trial % TIMERS;
    return failures(random, setting, slowed).join() === `t${slowed}`;
  });
}
