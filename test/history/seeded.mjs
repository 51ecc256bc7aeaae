// Made-up logs and runs that are the same for the same seed.
import { scientific } from '../../dist/history/cycles/rows.js';
import { seeded } from '../support/seed.mjs';
import { runWith } from './support.mjs';

/** Gives `uniform()` in (0, 1), from a Lehmer generator, and `normal()`, by Box and Muller. */
export function randomSource(seed = seeded(0).seed) {
  const modulus = 2 ** 31 - 1;
  let state = (Math.abs(seed) % (modulus - 1)) + 1;
  const uniform = () => (state = (state * 48271) % modulus) / modulus;
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  return { uniform, normal };
}

/** A run of `timers` timers, named `t0` on, whose times are each multiplied by `factor(index)`. */
export function runOfTimers(timers, factor, fields) {
  const times = Array.from({ length: timers }, (_, at) => [`t${at}`, 1e6 * (at + 1) * factor(at)]);
  return runWith(Object.fromEntries(times), fields);
}

/** A cycle log of four ranks, in which `seconds(cycle, index)` is each timer's mean. */
export function logOfTimers(cycles, timers, seconds) {
  const lines = ['# Starting performance log. Ranks: 4'];
  for (let cycle = 1; cycle <= cycles; cycle++) {
    lines.push('', `Cycle_Number ${cycle}`);
    for (let at = 0; at < timers; at++) {
      const mean = seconds(cycle, at);
      const gap = (mean * (1 + ((cycle + at) % 7))) / 20;
      const times = [mean, gap / 2, mean - gap, mean + gap].map(scientific);
      lines.push(`t${at} ${times.join(' ')} 1.000000e+03 4 ${scientific(250 / mean)}`);
    }
  }
  return `${lines.join('\n')}\n\n`;
}
