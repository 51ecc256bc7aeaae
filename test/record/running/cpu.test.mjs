// CPU time under `running`, and the mark that it gets without. The CPU clocks are always real.
import { setImmediate as turn } from 'node:timers/promises';
import { expect } from 'chai';
import { Profile, StopWatch, readClock, scope, snapshot, time } from 'tickwatch';
import { MS, onManualClock } from '../../support/recording.mjs';
import { TIMINGS, byName, byPath } from './figures.mjs';

/** Several steps of the coarsest CPU clock, which is that of Windows. */
const SPIN_NS = 100 * MS;

function spin() {
  for (const until = readClock('cpu') + SPIN_NS; readClock('cpu') < until;);
}

const cpuNs = (it) => it.cpuUserNs + it.cpuSystemNs;
const marked = (from = snapshot()) => from.timers.filter((it) => it.cpuShared).map((it) => it.name);

/** A section that waits while another spins, and then untimed code. */
async function sleepAndSpin() {
  const untimed = turn().then(spin);
  const spinner = time('spinner', () => time('inner', () => turn().then(spin)));
  await time('sleeper', () => Promise.all([untimed, spinner]));
}

for (const [timing, nested] of TIMINGS) {
  describe(`CPU time with running time, under ${timing}`, () => {
    onManualClock({ cpu: true, running: true, nested });

    it('goes to the section that spins, and not to one that sleeps meanwhile', async () => {
      const profile = new Profile('all');
      const startNs = readClock('cpu');
      await profile.run(sleepAndSpin);
      const usedNs = readClock('cpu') - startNs;
      for (const from of [snapshot(), profile.snapshot()]) {
        const { all, sleeper, spinner, inner } = byName(from, cpuNs);
        expect(all).to.be.within(2 * SPIN_NS, usedNs);
        expect(inner).to.be.within(SPIN_NS, spinner);
        expect(spinner + sleeper).to.be.at.most(usedNs - SPIN_NS);
        expect(marked(from)).to.eql([]);
      }
    });

    it('leaves out untimed work while a section waits', async () => {
      const startNs = readClock('cpu');
      await Promise.all([turn().then(spin), time('sleeper', () => turn())]);
      const usedNs = readClock('cpu') - startNs;
      expect(byName(snapshot(), cpuNs).sleeper).to.be.within(0, usedNs - SPIN_NS);
    });
  });

  describe(`CPU time without running time, under ${timing}`, () => {
    onManualClock({ cpu: true, nested });

    it('is marked as shared for sections that wait side by side', async () => {
      await Promise.all([time('a', () => turn()), time('b', () => turn())]);
      expect(marked()).to.have.members(['a', 'b']);
      if (nested) expect(byPath(snapshot(), (it) => it.cpuShared)).to.eql({ a: true, b: true });
    });

    it('is marked for the section that waits, and not for one that runs meanwhile', async () => {
      const waiting = time('waits', () => turn());
      time('runs', () => {});
      await waiting;
      expect(marked()).to.eql(['waits']);
    });

    it('is marked while the section is still open', async () => {
      const waiting = time('waits', () => turn());
      await null;
      time('runs', () => {}, { cpu: false });
      const seen = marked();
      await waiting;
      expect(seen).to.eql(['waits']);
    });

    it('is not marked for synchronous code', async () => {
      time('outer', () => {
        const watch = StopWatch.get('watch').start();
        scope('inner').end();
        watch.stop();
      });
      await turn();
      time('outer', () => time('inner', () => {}));
      expect(marked()).to.eql([]);
    });

    it('is not marked for async sections one after another', async () => {
      for (const name of ['a', 'b', 'a']) await time(name, () => turn());
      expect(marked()).to.eql([]);
    });

    it(`is ${nested ? 'not ' : ''}marked for a section and its only child`, async () => {
      await time('outer', () => time('inner', () => turn()));
      expect(marked()).to.have.members(nested ? [] : ['outer', 'inner']);
    });

    it('is marked for two children, and for their parent only under flat timing', async () => {
      await time('outer', () => Promise.all(['a', 'b'].map((it) => time(it, () => turn()))));
      expect(marked()).to.have.members(nested ? ['a', 'b'] : ['outer', 'a', 'b']);
    });

    it('loses the mark at a clear', async () => {
      await Promise.all([time('a', () => turn()), time('a', () => turn())]);
      expect(marked()).to.eql(['a']);
      StopWatch.clearAll();
      await time('a', () => turn());
      expect(marked()).to.eql([]);
    });
  });
}
