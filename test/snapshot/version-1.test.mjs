import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { report } from 'tickwatch';
import { root, runNode } from '../support/process.mjs';
import { sample } from './support.mjs';

/** What depends on the machine or the moment. */
const VARYING = /^(takenAt|host|pid|startNs|callCostNs|cpu\w+|fenced|reason)$/;

/** Every `[path, value]` at the ends of a piece of JSON. */
function leavesOf(value, path = []) {
  if (typeof value !== 'object') return [[path, value]];
  return Object.entries(value).flatMap(([key, inner]) => leavesOf(inner, [...path, key]));
}

function comparable(snapshot) {
  const leaves = leavesOf({ ...snapshot, warnings: snapshot.warnings.length });
  return Object.fromEntries(
    leaves.map(([path, value]) => [path.join(), VARYING.test(path.at(-1)) ? typeof value : value]),
  );
}

describe('format version 1', () => {
  let recorded;
  before(() => {
    const { stdout, stderr } = runNode(['test/snapshot/sample-program.cjs']);
    expect(stderr).to.equal('');
    recorded = JSON.parse(stdout);
  });

  const fieldsOf = (snapshot) => [...new Set(leavesOf(snapshot).flatMap(([path]) => path))];
  const textOf = (file) => readFileSync(join(root, file), 'utf8');
  const declared = textOf('lib/snapshot/model/types.ts').match(/(?<=^ {2})\w+(?=\??:)/gm);

  it('is still what the recorder writes', () => {
    expect(comparable(recorded)).to.include(comparable(sample()));
  });

  it('has every declared field in use', () => {
    expect(fieldsOf(recorded)).to.include.members(declared);
  });

  it('has every declared field in the manual', () => {
    const named = textOf('docs/file-formats.md').match(/(?<=`)\w+(?=`)/g);
    expect(named).to.include.members(declared);
  });

  it('has the groups of a name on its nodes, for reports to choose by', () => {
    const folded = report({ snapshot: recorded, format: 'folded', groups: 'compiler' });
    expect(folded).to.equal('build 60000000\nbuild;parse 40000000\n');
  });
});
