import { expect } from 'chai';
import { outputOf } from '../../support/packed.mjs';
import { root } from '../../support/process.mjs';
import { nodeBinary, NODE_VERSIONS } from '../../support/tools.mjs';

// Node 24 rebuilt AsyncLocalStorage, on which the call tree stands.
describe("the recorder's own tests", () => {
  for (const version of NODE_VERSIONS.slice(1)) {
    it(`pass on Node ${version}`, () => {
      const mocha = ['--expose-gc', 'node_modules/mocha/bin/mocha.js', '--no-config'];
      const files = ['test/record/**/*.test.mjs', 'test/http/server-timing*.test.mjs'];
      const flags = ['--timeout=60000', '--reporter=dot', ...files];
      const output = outputOf(root, nodeBinary(version), [...mocha, ...flags]);
      expect(output).to.match(/ \d{3,} passing/);
    });
  }
});
