import { expect } from 'chai';
import { runNode } from '../../support/process.mjs';
import { inProcess } from '../../support/recording.mjs';

const on = (backend) => ({ env: { TICKWATCH_BACKEND: backend } });

describe('the WebAssembly back end', () => {
  it('gives the same figures as the addon, to the last digit', () => {
    const figures = (backend) =>
      JSON.parse(runNode(['test/fixtures/package/programs/figures.cjs'], on(backend)).stdout);
    expect(figures('native').timers).to.have.length(6);
    expect(figures('wasm')).to.eql(figures('native'));
  });

  it('goes on when its memory grows', () => {
    const [count, last, outerNs] = inProcess(
      ({ StopWatch, begin, end, snapshot, useManualClock }) => {
        const clock = useManualClock();
        begin('outer');
        globalThis.kept = Array.from({ length: 30_000 }, (_, at) => {
          const watch = new StopWatch(`${'x'.repeat(500)} ${at}`).start();
          return (clock.advance(1), watch.stop(), watch);
        });
        const outerNs = end();
        const { timers } = snapshot();
        return [timers.length, timers.some(({ name }) => name.endsWith('x 29999')), outerNs];
      },
      on('wasm'),
    );
    expect([count, last, outerNs]).to.eql([30_001, true, 30_000]);
  });

  it('keeps the time base of process.hrtime, and ignores fake timers', () => {
    const [inOrder, ns] = inProcess(({ StopWatch }) => {
      const [before, ours, after] = [
        process.hrtime.bigint,
        StopWatch.currentTimeNanos,
        process.hrtime.bigint,
      ].map((read) => read());
      performance.now = () => 0;
      const watch = new StopWatch('sleep').start();
      StopWatch.sleepMillis(5);
      return [before - 1_000_000n < ours && ours < after + 1_000_000n, watch.stop()];
    }, on('wasm'));
    expect(inOrder).to.equal(true);
    expect(ns).to.be.above(4e6);
  });

  it('ignores a mock of performance.now that was made before the import', () => {
    const source = `performance.now = () => 1000;
      const { StopWatch } = require('tickwatch');
      const watch = new StopWatch('sleep').start();
      for (const until = Date.now() + 5; Date.now() <= until; );
      console.log(watch.stop());`;
    expect(Number(runNode(['-e', source], on('wasm')).stdout)).to.be.above(4e6);
  });
});
