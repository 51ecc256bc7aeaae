// Running time in profiles, and in trees that are attached.
import { setImmediate as turn } from 'node:timers/promises';
import { expect } from 'chai';
import { Profile, StopWatch, attach, configure, time } from 'tickwatch';
import { advance, onManualClock } from '../../support/recording.mjs';
import { ABSENT, TIMINGS, byName, byPath, wallOf } from './figures.mjs';

async function request(ns) {
  advance(ns);
  await time('db', async () => (await turn(), advance(2 * ns)));
  await turn();
  advance(4 * ns);
}

for (const [timing, nested] of TIMINGS) {
  describe(`running time in a profile, under ${timing}`, () => {
    onManualClock({ running: true, nested });

    it('is that of its own calls, and others are untimed to it', async () => {
      const [small, large] = [new Profile('request'), new Profile('request')];
      await Promise.all([small.run(() => request(1)), large.run(() => request(100))]);
      expect(byPath(small.snapshot())).to.eql({ request: [7, 5, 4], 'request/db': [2, 2, 2] });
      expect(byName(large.snapshot())).to.eql({ request: [700, 500, 400], db: [200, 200, 200] });
      expect(wallOf(small.snapshot().ranks[0])).to.eql([307, 300, 0]);
      expect(wallOf(large.snapshot().ranks[0])).to.eql([706, 6, 0]);
      expect(byName()).to.eql({ request: [707, 505, 400], db: [202, 202, 200] });
    });

    it('adds up over several runs, and no clear touches it', async () => {
      const profile = new Profile('request');
      await profile.run(() => request(1));
      advance(1000);
      const second = profile.run(() => request(10));
      StopWatch.clearAll();
      await second;
      expect(byName(profile.snapshot())).to.eql({ request: [77, 55, 40], db: [22, 22, 20] });
      expect(wallOf(profile.snapshot().ranks[0])).to.eql([77, 0, 0]);
    });

    it('shows while it runs, also in a profile around it', () => {
      const [outer, inner] = [new Profile('outer'), new Profile('inner')];
      const read = () => [outer, inner].map((it) => byName(it.snapshot()));
      const seen = outer.run(() => (advance(1), inner.run(() => (advance(10), read()))));
      expect(seen).to.eql([{ outer: [11, 1, 11], inner: [10, 10, 10] }, { inner: [10, 10, 10] }]);
    });

    it('counts in the section around the profile', async () => {
      await time('outer', () => new Profile('request').run(() => request(1)));
      expect(byName().outer).to.eql([7, 0, 4]);
    });

    it('is absent from one that ran without the setting', async () => {
      configure({ running: false });
      const profile = new Profile('request');
      await profile.run(() => request(1));
      expect(byName(profile.snapshot())).to.eql({ request: ABSENT, db: ABSENT });
      expect(wallOf(profile.snapshot().ranks[0])).to.eql([7, undefined, undefined]);
    });
  });
}

describe('running time in an attached tree', () => {
  onManualClock({ nested: true });

  async function taken(running) {
    configure({ running });
    const profile = new Profile('request');
    await profile.run(() => request(1));
    configure({ running: true });
    StopWatch.clearAll();
    return profile.snapshot();
  }

  it('is kept, and adds nothing to the thread', async () => {
    const remote = await taken(true);
    time('local', () => (advance(100), attach(remote), attach(remote)));
    expect(byPath()).to.eql({
      local: [100, 100, 100],
      'local/request': [14, 10, 4],
      'local/request/db': [4, 4, 2],
    });
    expect(wallOf()).to.eql([100, 0, 0]);
  });

  it('is in the node that a name adds', async () => {
    attach(await taken(true), 'service');
    expect(byPath()).to.eql({
      service: [7, 0, 4],
      'service/request': [7, 5, 4],
      'service/request/db': [2, 2, 2],
    });
  });

  it('stays absent for a snapshot without it', async () => {
    attach(await taken(false), 'service');
    expect(Object.values(byPath())).to.eql([ABSENT, ABSENT, ABSENT]);
  });

  it('is absent where snapshots with and without it meet', async () => {
    const both = [await taken(true), await taken(false)];
    for (const each of both) attach(each);
    expect(byPath()).to.eql({ request: ABSENT, 'request/db': ABSENT });
  });
});
