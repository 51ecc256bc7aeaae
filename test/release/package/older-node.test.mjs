// On this Node, a stack overflow inside a hook ends the process even if the program catches it.
import { expect } from 'chai';
import { runIn } from '../../support/packed.mjs';
import { root, runCli } from '../../support/process.mjs';
import { nodeBinary } from '../../support/tools.mjs';

const overflowing = (settings) => `const { configure, time } = require('tickwatch');
  configure(${JSON.stringify(settings)});
  const pending = Object.assign(new Promise(() => {}), { id: 1 });
  console.log(time('pending', () => pending).id);
  const walk = (n) => (Promise.resolve(n), walk(n + 1) + 1);
  try { time('walk', () => walk(0)); } catch (error) { console.log(error.name); }`;

describe('Node 22.12', () => {
  const run = (...args) => runIn(root, nodeBinary('22.12.0'), args);

  it('keeps a stack overflow catchable under flat timing, and under followAwait: false', () => {
    for (const settings of [{}, { nested: true, followAwait: false }]) {
      expect(run('-e', overflowing(settings))).to.include({ status: 0, stdout: '1\nRangeError\n' });
    }
  });

  it('keeps it catchable under the running setting, which stays off with a warning', () => {
    const source = `${overflowing({ running: true })}
      const { timers, warnings } = require('tickwatch').snapshot();
      console.log(timers.some((row) => 'runNs' in row), warnings.length, warnings[0]);`;
    const { status, stdout } = run('-e', source);
    expect(status).to.equal(0);
    expect(stdout).to.match(/^1\nRangeError\nfalse 1 Running time is not measured: .*update Node/);
  });

  it('does not under nested timing, and doctor says so there only', () => {
    expect(run('-e', overflowing({ nested: true })).status).to.equal(7);
    const warning = /^warning .*exit code 7.*TICKWATCH_FOLLOW_AWAIT=0$/m;
    expect(run('dist/cli/main.js', 'doctor').stdout).to.match(warning);
    expect(runCli(['doctor']).stdout)
      .to.match(/^clock/m)
      .and.not.match(warning);
  });
});
