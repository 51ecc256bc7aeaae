// Running and idle time on the real clock. The bounds hold however slow or busy the machine is.
import { expect } from 'chai';
import { runNode } from '../../support/process.mjs';
import { MS, inProcess } from '../../support/recording.mjs';
import { TIMINGS } from './figures.mjs';

/** What two clocks may disagree by. */
const TOLERANCE_NS = 20 * MS;

for (const [timing, nested] of TIMINGS) {
  const env = { TICKWATCH_RUNNING: '1', TICKWATCH_NESTED: String(nested) };

  describe(`running and idle time on the real clock, under ${timing}`, () => {
    it('end a block at a wait whose end no hook tells of', () => {
      const program = async ({ StopWatch, snapshot, time }) => {
        const alive = setInterval(() => {}, 1e6);
        await time('poll', async () => {
          for (let round = 0; round < 10; round++) {
            await Atomics.waitAsync(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100).value;
            StopWatch.sleepMillis(10);
          }
        });
        clearInterval(alive);
        return snapshot().timers[0];
      };
      const { runNs, longestBlockNs } = inProcess(program, { env });
      expect(longestBlockNs).to.be.within(9 * MS, runNs - 40 * MS);
    });

    it("add up to the wall time, and agree with the event loop's own figure", () => {
      const program = async ({ StopWatch, snapshot, time }) => {
        const sleep = require('node:timers/promises').setTimeout;
        const idleNs = () => performance.eventLoopUtilization().idle * 1e6;
        await sleep(20);
        const beforeNs = idleNs();
        StopWatch.clearAll();
        const block = async () => (await sleep(1), StopWatch.sleepMillis(50));
        await Promise.all([time('blocks', block), time('sleeps', () => sleep(300)), block()]);
        return { ...snapshot().ranks[0], loopIdleNs: idleNs() - beforeNs };
      };
      const { timers, wallNs, untimedRunNs, idleNs, loopIdleNs } = inProcess(program, { env });
      const [blocks, sleeps] = ['blocks', 'sleeps'].map((it) => timers.find((t) => t.name === it));
      expect(blocks.selfRunNs + sleeps.selfRunNs + untimedRunNs + idleNs).to.equal(wallNs);
      expect(idleNs).to.be.closeTo(loopIdleNs, TOLERANCE_NS);
      expect(blocks.longestBlockNs).to.be.within(45 * MS, blocks.runNs);
      expect(untimedRunNs).to.be.at.least(45 * MS);
      expect(sleeps.runNs).to.be.at.most(wallNs - 90 * MS - loopIdleNs + TOLERANCE_NS);
    });

    const PLACES = {
      'the main script': (open) => open,
      'the main script, after an await': (open) => `(async () => { await null; ${open} })()`,
      'the main script, before a tick': (open) => `${open}; process.nextTick(() => {})`,
      'a main script that throws': (open) =>
        `process.on('uncaughtException', () => {}); ${open}; throw new Error()`,
      'a timer': (open) => `setTimeout(() => { ${open} })`,
      'a timer that throws': (open) =>
        `process.on('uncaughtException', () => {}); setTimeout(() => { ${open}; throw 1 })`,
      'a listener of beforeExit': (open) => `process.once('beforeExit', () => { ${open} })`,
      'a listener of uncaughtException': (open) =>
        `process.on('uncaughtException', () => { ${open} }); setTimeout(() => { throw 1 })`,
      'a listener of unhandledRejection': (open) =>
        `process.on('unhandledRejection', () => { ${open} }); Promise.reject()`,
    };
    const HEADS = {
      commonjs: "const tw = require('tickwatch');",
      module: "import * as tw from 'tickwatch';",
    };
    const WAIT = `const idleNs = () => performance.eventLoopUtilization().idle * 1e6;
      const beforeNs = idleNs();
      setTimeout(() => {
        const loopIdleNs = idleNs() - beforeNs;
        console.log(JSON.stringify({ ...tw.snapshot().timers[0], loopIdleNs }));
      }, 200)`;

    /** The first section of the program must still be open at the end of `WAIT`. */
    function expectNoIdleTimeIn(source, type = 'commonjs') {
      const args = [`--input-type=${type}`, '-e', HEADS[type] + source];
      const { stdout, stderr } = runNode(args, { env });
      expect(stderr).to.equal('');
      const { runNs, busyNs, loopIdleNs } = JSON.parse(stdout);
      expect(runNs, type).to.be.within(1, busyNs - loopIdleNs + TOLERANCE_NS);
    }

    for (const [place, around] of Object.entries(PLACES)) {
      it(`keep the idle time from a section left open in ${place}`, () => {
        for (const type in HEADS) expectNoIdleTimeIn(around(`tw.begin('open'); ${WAIT}`), type);
      });
    }

    // A timeout ends code with no `finally` and no hook.
    const timedOut = (source) => `try {
      const options = { timeout: 200, microtaskMode: 'afterEvaluate' };
      require('node:vm').runInNewContext('${source}', { tw }, options);
    } catch {}`;
    const IN_MICROTASK = timedOut('Promise.resolve().then(() => { for (;;); })');
    const TIMEOUTS = {
      'its function': `tw.time('open', () => {});
        ${timedOut('tw.time("open", () => { for (;;); })')} ${WAIT}`,
      'a microtask in its continuation': `tw.time('open', async () => {
        await null; ${IN_MICROTASK} ${WAIT}; await new Promise(() => {});
      })`,
      'a microtask in the main script': `tw.begin('open'); ${IN_MICROTASK} ${WAIT}`,
    };
    for (const [what, source] of Object.entries(TIMEOUTS)) {
      it(`keep the idle time from a section after node:vm has ended ${what}`, () => {
        expectNoIdleTimeIn(source);
      });
    }
  });
}
