import { expect } from 'chai';
import { outputOf } from '../../support/packed.mjs';
import { root } from '../../support/process.mjs';
import { expectRecordingTestsToPass } from '../../support/recording-tests.mjs';
import { nodeBinary, NODE_VERSIONS } from '../../support/tools.mjs';

// Node 24 rebuilt AsyncLocalStorage, on which the call tree stands.
describe("the recorder's own tests", () => {
  for (const version of NODE_VERSIONS.slice(1)) {
    it(`pass on Node ${version}`, () => {
      expectRecordingTestsToPass(nodeBinary(version), 'native');
    });
  }

  for (const version of [NODE_VERSIONS[0], ...NODE_VERSIONS.slice(2)]) {
    it(`pass on the fallback on Node ${version}`, () => {
      expectRecordingTestsToPass(nodeBinary(version), 'wasm');
    });
  }
});

// How much stack a function of the fallback takes is up to V8's optimiser.
describe('the tests of an interrupted fallback', () => {
  for (const version of NODE_VERSIONS.slice(1)) {
    it(`pass on Node ${version}`, () => {
      const mocha = ['node_modules/mocha/bin/mocha.js', '--no-config', '--timeout=60000'];
      const args = [...mocha, 'test/system/fallback/interruptions.test.mjs'];
      expect(outputOf(root, nodeBinary(version), args)).to.match(/ [1-9]\d* passing/);
    });
  }
});
