// Random async programs against a plain reference, with exact values.
import { expect } from 'chai';
import fc from 'fast-check';
import { snapshot } from 'tickwatch';
import { onManualClock, paths, startOver } from '../../support/recording.mjs';
import { seeded } from '../../support/seed.mjs';
import { MUTED_LEVEL, programs, run } from './programs.mjs';

const FIELDS = ['count', 'failed', 'runNs', 'selfRunNs', 'longestBlockNs'];
const pick = (row) => Object.fromEntries(FIELDS.map((field) => [field, row[field]]));

function recorded() {
  const { timers, tree, ranks } = snapshot({ threads: 'own' });
  const all = [
    ...timers.map((it) => [it.name, pick(it)]),
    ...Object.entries(paths(pick, tree, '/')),
  ];
  // A call that has only just opened, or has just been cleared, has a row of zeros.
  const filled = all.filter(([, row]) => Object.values(row).some((figure) => figure !== 0));
  const [{ wallNs, untimedRunNs, idleNs }] = ranks;
  return { rows: Object.fromEntries(filled), wallNs, untimedRunNs, idleNs };
}

describe('running time against a plain reference', function () {
  onManualClock();
  // Real timers and files make a long run slow.
  if (process.env.RUNS) this.timeout(0);

  for (const nested of [true, false]) {
    it(`holds for random async programs under ${nested ? 'nested' : 'flat'} timing`, async () => {
      const property = fc.asyncProperty(programs, async (program) => {
        startOver({ running: true, nested, level: MUTED_LEVEL - 1 });
        const seen = [];
        await run(program, nested, (reference) => seen.push([recorded(), reference.read()]));
        for (const [actual, expected] of seen) expect(actual).to.eql(expected);
      });
      await fc.assert(property, seeded(400));
    });
  }
});
