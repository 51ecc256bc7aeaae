// When the figures of running time are there, and when they are not.
import { setImmediate as turn } from 'node:timers/promises';
import { expect } from 'chai';
import { StopWatch, configure, snapshot, time } from 'tickwatch';
import { advance, inProcess, onManualClock } from '../../support/recording.mjs';
import { ABSENT, byName, byPath, wallOf } from './figures.mjs';

const work = (name, ns) => time(name, () => advance(ns));

describe('the running setting', () => {
  onManualClock({ nested: true });

  it('is off by default, and then adds no field and no warning', () => {
    work('a', 5);
    const { timers, tree, ranks, warnings } = snapshot();
    expect(configure().running).to.equal(false);
    for (const row of [...timers, ...tree])
      expect(row).not.to.have.any.keys('runNs', 'selfRunNs', 'longestBlockNs');
    expect(ranks[0]).not.to.have.any.keys('untimedRunNs', 'idleNs');
    expect(warnings).to.eql([]);
  });

  it('comes from TICKWATCH_RUNNING', () => {
    const program = ({ snapshot, time, useManualClock }) => {
      const clock = useManualClock();
      time('a', () => clock.advance(5));
      return snapshot().timers[0].runNs;
    };
    expect(inProcess(program, { env: { TICKWATCH_RUNNING: '1' } })).to.equal(5);
  });

  it('leaves the fields out of a row with a call made without it, and warns once', () => {
    for (const name of ['a', 'b']) work(name, 1);
    configure({ running: true });
    for (const name of ['a', 'b', 'c']) work(name, 10);
    expect(byName()).to.eql({ a: ABSENT, b: ABSENT, c: [10, 10, 10] });
    expect(byPath()).to.eql(byName());
    expect(snapshot().warnings).to.have.length(1);
    expect(snapshot().warnings[0]).to.match(/running/i);
    expect(wallOf()).to.eql([32, 22, 0]);

    StopWatch.clearAll();
    work('a', 5);
    expect(byName()).to.eql({ a: [5, 5, 5] });
    expect(snapshot().warnings).to.eql([]);
  });

  it('leaves them out for a call that was open when it was switched on', () => {
    const inside = time('outer', () => {
      configure({ running: true });
      work('inner', 5);
      return byName();
    });
    expect([inside, byName()]).to.eql(Array(2).fill({ outer: ABSENT, inner: [5, 5, 5] }));
  });

  it('leaves them out for a stopwatch that ran without it under flat timing', () => {
    configure({ nested: false });
    const watch = StopWatch.get('a');
    watch.start().stop();
    configure({ running: true });
    watch.start().stop();
    expect(byName()).to.eql({ a: ABSENT });
  });

  it('goes on measuring the calls that opened under it', async () => {
    configure({ running: true });
    const open = time('a', async () => (advance(1), await turn(), advance(10)));
    configure({ running: false });
    advance(100);
    await open;
    expect(byName()).to.eql({ a: [11, 11, 10] });
    expect(wallOf()).to.eql([111, 100, 0]);
  });

  it('switches its hooks off once those calls have closed', () => {
    const program = async ({ configure, time }) => {
      const hooks = require('node:async_hooks');
      const { promiseHooks } = require('node:v8');
      const on = new Set();
      const [ofNode, ofV8] = [hooks.createHook, promiseHooks.createHook];
      hooks.createHook = (callbacks) => {
        const hook = ofNode(callbacks);
        return {
          enable: () => (on.add(hook), hook.enable()),
          disable: () => (on.delete(hook), hook.disable()),
        };
      };
      promiseHooks.createHook = (callbacks) => {
        const stop = ofV8(callbacks);
        on.add(stop);
        return () => (on.delete(stop), stop());
      };
      configure({ running: true });
      const open = time('a', () => new Promise(setImmediate));
      configure({ running: false });
      const whileOpen = on.size;
      await open;
      return [whileOpen, on.size];
    };
    expect(inProcess(program)).to.eql([2, 0]);
  });

  it('measures again when it is switched on again', async () => {
    for (const running of [true, false, true]) {
      configure({ running });
      StopWatch.clearAll();
      await time('a', async () => (advance(1), await turn(), advance(2)));
      expect(byName()).to.eql({ a: running ? [3, 3, 2] : ABSENT });
    }
  });

  it('needs followAwait, and says so in a warning that outlasts a clear', () => {
    configure({ running: true, followAwait: false });
    for (let round = 0; round < 2; round++) {
      work('a', 5);
      expect(byName()).to.eql({ a: ABSENT });
      expect(wallOf()).to.eql([5, undefined, undefined]);
      expect(snapshot().warnings).to.have.length(1);
      expect(snapshot().warnings[0]).to.include(
        'followAwait setting, which is off; switch that on',
      );
      StopWatch.clearAll();
    }
    configure({ followAwait: true });
    work('a', 5);
    expect([byName(), snapshot().warnings]).to.eql([{ a: [5, 5, 5] }, []]);
  });

  it('keeps from the first section a callback that was set up before it', () => {
    const program = async ({ configure, scope, snapshot, useManualClock }) => {
      const clock = useManualClock();
      configure({ running: true });
      const timed = async () => {
        await null;
        const section = scope('first');
        await new Promise(setImmediate);
        clock.advance(1);
        section.end();
      };
      setImmediate(() => clock.advance(10));
      await timed();
      return snapshot().timers[0].runNs;
    };
    expect(inProcess(program)).to.equal(1);
  });
});
