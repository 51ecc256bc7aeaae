// The text reports of real recordings, on the manual clock.
import { expect } from 'chai';
import { begin, configure, end, report, StopWatch, time } from '../../../dist/index.js';
import { useManualClock } from '../../../dist/testing.js';
import { ms } from '../../support/snapshots.mjs';
import { cellsOf, expectText } from './examples.mjs';

describe('reports of a recording', () => {
  let clock, settings;
  const work = (name, millis) => time(name, () => clock.advance(millis * ms));
  const figuresOf = (options) =>
    cellsOf(report({ rank: 'main', ...options })).map((cells) => cells.slice(0, 4));

  beforeEach(() => {
    settings = configure({});
    clock = useManualClock();
    configure({ nested: true });
    StopWatch.clearAll();
  });
  afterEach(() => {
    StopWatch.setDumpNormalizationFactor(0);
    StopWatch.clearAll();
    clock.restore();
    configure({ nested: settings.nested });
  });

  it('show overlapping calls, with a self time that stays within their time', async () => {
    await time('job', async () => {
      const fetches = [1, 2].map(() => time('download', () => Promise.resolve()));
      clock.advance(30 * ms);
      await Promise.all(fetches);
      work('unpack', 60);
    });
    clock.advance(10 * ms);
    expectText(
      report({ rank: 'main' }),
      `
100 ms wall, 90% timed (manual clock)

name              calls     time     %     self     mean      max
job                   1  90.0 ms  90.0     0 ns  90.0 ms  90.0 ms
├─ download ×2.0      2  30.0 ms  30.0  30.0 ms  30.0 ms  30.0 ms
└─ unpack             1  60.0 ms  60.0  60.0 ms  60.0 ms  60.0 ms
(untimed)                10.0 ms  10.0

×N: calls overlap, recurse or began before a clear, so their sum is N times the time shown.
`,
    );
  });

  it('count a call that is still open in the normalized total of a dump', () => {
    let text = '';
    StopWatch.setDumpNormalizationFactor(4);
    begin('loop');
    work('unpack', 100);
    StopWatch.dumpTimings({ write: (part) => (text += part) }, '');
    end('loop');
    expect(cellsOf(text).slice(0, 2)).to.eql([
      ['loop (1 open)', '0', '100 ms', '100.0', '25.0 ms', '0 ns', '-'],
      ['└─ unpack', '1', '100 ms', '100.0', '25.0 ms', '100 ms', '100 ms'],
    ]);
  });

  it('are of the moment of the call, so no section is charged for preparing them', () => {
    work('unpack', 100);
    const slowToRead = {
      rank: 'main',
      get title() {
        clock.advance(50 * ms);
        return '';
      },
    };
    expect(report(slowToRead)).to.match(/^100 ms wall, 100% timed/);
  });

  for (const forget of ['clear', 'destroy']) {
    describe(`in which the tree keeps a call after ${forget}()`, () => {
      beforeEach(() => {
        time('job', () => {
          work('io', 50);
          StopWatch.get('io')[forget]();
          work('io', 5);
          work('sum', 3);
          clock.advance(42 * ms);
        });
      });

      it('give a part of the tree the time of all its calls', () => {
        for (const options of [{ format: 'stages' }, { format: 'table', under: 'job' }]) {
          expect(figuresOf(options)[1]).to.eql(['io', '2', '55.0 ms', '55.0']);
        }
      });

      it('leave that call out of the sum of hidden flat rows', () => {
        const [, rest] = figuresOf({ format: 'table', top: 1 });
        expect(rest).to.eql(['(2 more)', '2', '≤8.00 ms', '≤8.0']);
      });
    });
  }

  describe('in which a call outlives its parent', () => {
    /** `first` takes 110 ms. Its child takes 50 ms, of which the last 40 are beside `second`. */
    async function leaveRunning() {
      let finish;
      const { running } = time('first', () => {
        clock.advance(100 * ms);
        const running = time('send', () => new Promise((resolve) => (finish = resolve)));
        clock.advance(10 * ms);
        return { running };
      });
      await time('second', async () => {
        clock.advance(40 * ms);
        finish();
        await running;
      });
    }

    it('do not take it and the next section to have taken turns', async () => {
      await leaveRunning();
      const [, rest] = figuresOf({ format: 'table', top: 1 });
      expect(rest).to.eql(['(2 more)', '2', '≤90.0 ms', '≤60.0']);
    });

    it('do not take its time to lie within that of its hidden parent', async () => {
      await leaveRunning();
      work('rest', 850);
      const [, rest] = figuresOf({ format: 'table', top: 1, match: '-second' });
      expect(rest).to.eql(['(2 more)', '2', '≤160 ms', '≤16.0']);
    });

    it('count all its time in a stage, also where it lies below its own name', async () => {
      await time('job', async () => {
        let next;
        time('poll', () => {
          clock.advance(10 * ms);
          time('retry', () => void (next = time('poll', () => Promise.resolve())));
        });
        clock.advance(30 * ms);
        await next;
      });
      expect(figuresOf({ format: 'stages' })[1]).to.eql(['poll', '2', '40.0 ms', '100.0']);
    });
  });
});
