// Running time on a real Fastify server under load from another process.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import autocannon from 'autocannon';
import { expect } from 'chai';
import { root } from '../support/process.mjs';

async function underLoad(timing) {
  const server = fork(join(root, 'test/system/blocked-server.mjs'), [timing]);
  try {
    const [url] = await once(server, 'message');
    const users = autocannon({ url: `${url}/user`, connections: 10, duration: 30, sampleInt: 20 });
    await autocannon({ url: `${url}/login`, connections: 1, amount: 15, sampleInt: 20 });
    users.stop();
    await users;
    server.send('report');
    return (await once(server, 'message'))[0];
  } finally {
    server.kill();
  }
}

for (const timing of ['nested', 'flat']) {
  describe(`a server with a route that blocks, under ${timing} timing`, () => {
    let result;
    const row = (name) => result.taken.timers.find((it) => it.name === name);
    before(async () => (result = await underLoad(timing)));

    it('has that route named in the report, and the other one not blamed', () => {
      const [first, ...others] = result.text.match(/^.* blocked the event loop .*$/gm);
      expect(first).to.match(/^hash blocked the event loop for up to \d+ ms/);
      if (timing === 'nested') expect(first).to.match(/ \(in GET \/login\)$/);
      expect(others.filter((line) => !line.startsWith('hash'))).to.eql([]);
      expect(result.text).to.match(/^(db|GET \/user) spent \d+% of its time waiting/m);
    });

    it('shows the other route as slow, but waiting', () => {
      const { maxNs, runNs, busyNs } = row('GET /user');
      expect(maxNs).to.be.at.least(80e6);
      expect(runNs / busyNs).to.be.below(0.1);
    });

    it('gives the route the time that it measured itself', () => {
      const ownNs = result.blocks.map((ms) => ms * 1e6);
      const { count, runNs, longestBlockNs } = row('GET /login');
      expect(count).to.equal(15);
      expect(runNs / ownNs.reduce((a, b) => a + b)).to.be.within(0.999, 1.1);
      expect(longestBlockNs / Math.max(...ownNs)).to.be.at.least(0.999);
      expect(longestBlockNs / result.longestDelayNs).to.be.below(1.01);
    });

    it("agrees with the event loop's utilization", () => {
      const [{ timers, wallNs, untimedRunNs, idleNs }] = result.taken.ranks;
      const ranNs = timers.reduce((sum, it) => sum + it.selfRunNs, untimedRunNs);
      expect(ranNs + idleNs).to.equal(wallNs);
      expect(ranNs / wallNs).to.be.closeTo(result.loop.utilization, 0.02);
      // If a section were charged for a wait, too little of the wall time would be left for this.
      expect(idleNs / 1e6).to.be.closeTo(result.loop.idle, 1);
    });
  });
}
