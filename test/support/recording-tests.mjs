// Runs the tests of recording again, on another Node or back end.
import { expect } from 'chai';
import { outputOf } from './packed.mjs';
import { root } from './process.mjs';

const FILES = [
  'test/record/**/*.test.mjs',
  'test/http/server-timing*.test.mjs',
  'test/report/text/recorded.test.mjs',
  'test/formats/trace.test.mjs',
  'test/otel/*.test.mjs',
];

/** Prints the count, and the tests that were left out. */
export function expectRecordingTestsToPass(node, backend) {
  const mocha = ['--expose-gc', 'node_modules/mocha/bin/mocha.js', '--no-config'];
  const flags = ['--require=test/support/applies.mjs', '--timeout=60000', '--reporter=dot'];
  const env = { TICKWATCH_BACKEND: backend };
  // Loading and rewriting differ between Nodes, but not between back ends.
  const names = backend === 'wasm' ? ['figures', 'limits', 'behaviour'] : ['*'];
  const auto = names.map((name) => `test/auto/${name}.test.mjs`);
  const output = outputOf(root, node, [...mocha, ...flags, ...FILES, ...auto], { env });
  expect(output).to.match(/ \d{3,} passing/);
  console.log(output.slice(output.search(/ +\d+ (left out|passing)/)).trimEnd());
}
