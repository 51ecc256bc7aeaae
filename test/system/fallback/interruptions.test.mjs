// Unlike the addon's code, a WebAssembly function can be ended half-way.
import { expect } from 'chai';
import { pathsOf, runAuto } from '../../support/auto.mjs';
import { runNode } from '../../support/process.mjs';
import { inProcess } from '../../support/recording.mjs';

const WASM = { env: { TICKWATCH_BACKEND: 'wasm' } };

describe('on the WebAssembly back end, a stack overflow that the program catches', () => {
  it('loses no call, whatever the core has to do to close it', () => {
    const wrong = inProcess(({ configure, snapshot, time }) => {
      configure({ percentiles: true });
      const ran = {};
      for (let round = 0; round < 1000; round++) {
        const name = `timer ${round}`;
        let count = 0;
        const step = () => time(name, () => void count++);
        // The core does more at every 16th sample.
        const before = 1 + (round % 17);
        while (count < before) step();
        // On the way back from the overflow, it tries the step with more and more stack left.
        const dive = () => {
          try {
            dive();
          } catch (error) {
            if (!(error instanceof RangeError)) throw error;
          }
          if (count === before) step();
        };
        dive();
        ran[name] = count;
      }
      return snapshot().timers.filter(({ name, count, open }) => count !== ran[name] || open > 0);
    }, WASM);
    expect(wrong).to.eql([]);
  });

  it('leaves no trace in the tree of a start() that it ended', () => {
    const [children, warnings] = inProcess(({ StopWatch, configure, snapshot }) => {
      configure({ nested: true });
      const [outer, inner] = [new StopWatch('outer'), new StopWatch('inner')];
      outer.start();
      inner.start().stop();
      const dive = () => {
        try {
          dive();
        } catch {
          inner.start();
        }
      };
      dive();
      inner.stop();
      outer.stop();
      const { tree, warnings } = snapshot();
      return [tree.map((root) => root.children.map(({ name, count }) => [name, count])), warnings];
    }, WASM);
    expect([children, warnings]).to.eql([[[['inner', 2]]], []]);
  });

  for (const [sort, job] of Object.entries({
    'a function': 'function job() { return Promise.resolve().then(work); }',
    'an async function': 'async function job() { await Promise.resolve().then(work); }',
  })) {
    it(`puts the callees of ${sort} that had no room to be timed under its caller`, () => {
      // `new Function` keeps the recursion from being timed. It leaves the last 20 frames free,
      // since a promise that is made there loses its task on either back end.
      const source = `
        const nearOverflow = new Function('job', \`let freeFrames = 0;
          (function dive() {
            try { dive(); } catch {}
            if (++freeFrames > 20 && freeFrames < 400) try { job().catch(Object); } catch {}
          })();\`);
        function work() {}
        ${job}
        async function main() { await job(); nearOverflow(job); await new Promise(setImmediate); }
        main();`;
      const { tree } = runAuto({ 'app.js': source }, WASM).snapshot;
      const paths = ['main', 'main > job', 'main > job > work', 'main > work'];
      expect(pathsOf(tree, [])).to.have.members(paths);
    });
  }
});

describe('on the WebAssembly back end, a timeout of node:vm inside the core', () => {
  /** The core calls `process.cpuUsage`, so a program can make it hang or fail there. */
  function afterTimeout(rest) {
    const source = `const real = process.cpuUsage;
      let inCore;
      process.cpuUsage = () => (inCore?.(), real());
      const { snapshot, time } = require('tickwatch');
      const work = () => time('work', () => 7, { cpu: true });
      work();
      inCore = () => { for (;;); };
      try {
        require('node:vm').runInNewContext('work()', { work }, { timeout: 200 });
      } catch {}
      inCore = undefined;
      console.log(JSON.stringify((() => { ${rest} })()));`;
    const { stdout, stderr, status } = runNode(['-e', source], WASM);
    expect(status, stderr).to.equal(0);
    return JSON.parse(stdout);
  }

  it('gives a warning, and the recording goes on', () => {
    const [warnings, count] = afterTimeout(`work();
      const { warnings, timers } = snapshot();
      return [warnings, timers[0].count];`);
    expect(warnings.join())
      .to.include('as by a timeout of node:vm')
      .and.include('restart the program');
    expect(count).to.equal(2);
  });

  it('lets no later failure of the core reach the timed code', () => {
    expect(afterTimeout(`inCore = () => { throw new Error('damaged'); }; return work();`)).to.eql(
      7,
    );
  });
});
