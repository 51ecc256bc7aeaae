// Which cost a snapshot gives each row. How near that is to the truth is for bench/estimate.mjs.
import { expect } from 'chai';
import { inProcess } from '../support/recording.mjs';

describe('the cost of a call in a snapshot', () => {
  it('is one figure for each kind of call, and their mean over all calls', () => {
    const { callCostNs, callCosts } = inProcess(
      async ({ StopWatch, configure, snapshot, time }) => {
        const pair = (name, options) => new StopWatch(name, options).start().stop();
        pair('pair');
        pair('other pair');
        pair('cpu', { cpu: true });
        StopWatch.get('delta').addDelta(1);
        configure({ nested: true });
        for (const name of ['sync', 'sync', 'mostly sync', 'mostly sync']) time(name, () => 1);
        for (const name of ['async', 'mostly sync']) await time(name, async () => 1);
        return snapshot().ranks[0];
      },
    );
    const cost = Object.fromEntries(callCosts.map((it) => [it.name, it.callCostNs]));
    expect(cost).to.have.keys('pair', 'other pair', 'cpu', 'sync', 'mostly sync', 'async');
    expect([cost['other pair'], cost['mostly sync']]).to.eql([cost.pair, cost.sync]);
    expect(new Set([cost.pair, cost.cpu, cost.sync, cost.async]).size).to.equal(4);
    const allNs = 2 * cost.pair + cost.cpu + 5 * cost.sync + cost.async;
    expect(callCostNs).to.be.closeTo(allNs / 9, 1e-6);
  });

  it('lists no names if all their calls are of one kind, and is the same the next time', () => {
    const [first, second] = inProcess(({ snapshot, time }) => {
      for (const name of 'ab') time(name, () => 1);
      return [snapshot(), snapshot()].map(({ ranks }) => ranks[0]);
    });
    expect(first.callCosts).to.eql([]);
    expect(second.callCostNs).to.equal(first.callCostNs).and.to.be.above(0);
  });

  it('is measured without a trace in the figures, the tree or the settings', () => {
    const [before, after] = inProcess(async (tw) => {
      const clock = tw.useManualClock();
      const storage = new (await import('node:async_hooks')).AsyncLocalStorage();
      const work = () => tw.time('work', async () => clock.advance(3));
      await new tw.Profile('flat').run(work);
      tw.configure({ nested: true });
      await storage.run(1, () => tw.time('stored', () => work()));
      tw.configure({ nested: false });
      tw.begin('open');
      const take = () => {
        const [{ timers, tree, coveredNs }] = tw.snapshot().ranks;
        return { timers, tree, coveredNs, settings: tw.configure() };
      };
      const first = take();
      await new Promise(setImmediate);
      return [first, take()];
    });
    expect(before.timers.map(({ name }) => name)).to.eql(['flat', 'work', 'stored', 'open']);
    expect(after).to.eql(before);
  });

  it('does not depend on what a call did to the tree', () => {
    const { callCosts } = inProcess(({ begin, configure, end, snapshot, time }) => {
      configure({ nested: true });
      time('plain', () => 1);
      time('leaf', () => 1, { tree: 'leaf' });
      time('by hand', () => (begin('inner'), end()));
      return snapshot().ranks[0];
    });
    const cost = Object.fromEntries(callCosts.map((it) => [it.name, it.callCostNs]));
    expect([cost.leaf, cost['by hand']]).to.eql([cost.plain, cost.plain]);
  });

  it("shows the program's async hook few promises, and none that never settles", () => {
    const [ofSync, ofAsync] = inProcess(async ({ snapshot, time }) => {
      const { createHook } = await import('node:async_hooks');
      const hear = async () => {
        const [made, settled] = [[], new Set()];
        let isTaking = true;
        const hook = createHook({
          init: (id) => void (isTaking && made.push(id)),
          promiseResolve: (id) => void settled.add(id),
        }).enable();
        snapshot();
        isTaking = false;
        await new Promise(setImmediate);
        hook.disable();
        return { made: made.length, unsettled: made.filter((id) => !settled.has(id)).length };
      };
      time('sync', () => 1);
      const first = await hear();
      await time('async', async () => 1);
      return [first, await hear()];
    });
    expect(ofSync).to.eql({ made: 0, unsettled: 0 });
    expect(ofAsync.made).to.be.within(1, 1000);
    expect(ofAsync.unsettled).to.equal(0);
  });
});
