import { expect } from 'chai';
import { addonIn, buildNative, expectTestsToPass } from '../support/cmake.mjs';
import { runScript } from '../support/process.mjs';

describe('the native core', () => {
  it('passes its unit tests, and makes an addon that Node loads', () => {
    const folder = buildNative('');
    expectTestsToPass(folder);
    const connect = 'connect(0, new Float64Array(new SharedArrayBuffer(24)))';
    const loaded = runScript(`console.log(typeof require(process.env.ADDON).${connect}.start)`, {
      env: { ADDON: addonIn(folder) },
    });
    expect(loaded.stdout, loaded.stderr).to.equal('function\n');
  });
});
