import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { dump } from '../../../dist/report/dump.js';
import { summaryLine } from '../../../dist/report/summary.js';
import { scratchFolder } from '../../support/process.mjs';
import { ms, snapshotOf, timer } from '../../support/snapshots.mjs';
import { buildRun, expectText, flatRun, millis } from './examples.mjs';

const PLAIN = { title: '', nested: false, normalization: 0 };

function dumped(snapshot, options) {
  let text = '';
  dump({ write: (part) => (text += part) }, snapshot, { ...PLAIN, ...options });
  return text;
}

describe('dumps', () => {
  it('list stopwatches in order of first use, each with the figures it asks for', () => {
    const timers = [
      timer('plain', millis(1, 3)),
      timer('spread', millis(10, 20, 30), { show: ['stdDev'] }),
      timer('range', millis(2, 4), { show: ['minMax'] }),
      timer('raw', millis(10, 20), { show: ['nanos'] }),
    ];
    expectText(
      dumped(snapshotOf({ timers, wallNs: 200 * ms }), { title: 'after load' }),
      `
after load: 200 ms wall, 50% timed

name       calls           time     %           mean     ± sd      min      max
plain          2        4.00 ms   2.0        2.00 ms
spread         3        60.0 ms  30.0        20.0 ms  10.0 ms
range          2        6.00 ms   3.0        3.00 ms           2.00 ms  4.00 ms
raw            2  30,000,000 ns  15.0  15,000,000 ns
(untimed)                100 ms  50.0

`,
    );
  });

  it('show the tree under nested timing, and each total over the normalization factor', () => {
    expectText(
      dumped(buildRun(), { nested: true, normalization: 4 }),
      `
1.00 s wall, 90% timed (tsc clock, 10 ns step)

name           calls    time     %  total/4     self     mean
load               1  100 ms  10.0  25.0 ms   100 ms   100 ms
build              1  800 ms  80.0   200 ms  50.0 ms   800 ms
├─ fetch ×2.0      3  450 ms  45.0   225 ms   450 ms   300 ms
└─ parse           2  300 ms  30.0  75.0 ms   200 ms   150 ms
   └─ lex          2  100 ms  10.0  25.0 ms   100 ms  50.0 ms
(untimed)             100 ms  10.0

×N: calls overlap or recurse, so their sum is N times the time shown.

`,
    );
  });

  it('append to a file', () => {
    const path = join(scratchFolder(), 'timings.txt');
    dump(path, flatRun(), PLAIN);
    dump(path, buildRun(), PLAIN);
    expect(readFileSync(path, 'utf8')).to.equal(dumped(flatRun()) + dumped(buildRun()));
  });
});

describe('the summary line', () => {
  const line = (samples, ...show) => summaryLine(timer('parse', samples, { show }));
  const samples = millis(10, 20, 30);

  it('has only the total for no sample or one', () => {
    expect(line([])).to.equal('parse = 0 ns total');
    expect(line([1500])).to.equal('parse = 1.50 µs total');
  });

  it('adds count and mean for several', () => {
    expect(line(samples)).to.equal('parse = 60.0 ms total, (3 * 20.0 ms)');
  });

  it('adds the deviation and the extremes when they are enabled', () => {
    expect(line(samples, 'minMax', 'stdDev')).to.equal(
      'parse = 60.0 ms total, (3 * 20.0 ms), +/- 10.0 ms, coef-of-variation=0.500, ' +
        'min/max 10.0 ms/30.0 ms, max-min spread 20.0 ms',
    );
  });

  it('has no NaN where every sample is 0', () => {
    expect(line([0, 0], 'stdDev')).to.equal(
      'parse = 0 ns total, (2 * 0 ns), +/- 0 ns, coef-of-variation=0',
    );
  });

  it('writes plain nanoseconds with auto units off', () => {
    expect(line(samples, 'nanos')).to.equal('parse = 60000000 ns total, (3 * 20000000 ns)');
  });

  it('stays on one line whatever the name', () => {
    expect(summaryLine(timer('a\nb\x1b[2J', [1]))).to.equal('a\\nb\\x1b[2J = 1 ns total');
  });
});
