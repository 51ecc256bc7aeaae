import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { mergeSnapshots, readSnapshot, report } from 'tickwatch';
import { root, runNode } from '../support/process.mjs';
import { NEW_FIELDS } from '../support/running-snapshots.mjs';
import {
  autoSamplePath,
  runningSample,
  runningSamplePath,
  sample,
  windowSamplePath,
} from './support.mjs';

/** What depends on the machine or the moment. */
const VARYING = /^(takenAt|host|pid|startNs|callCostNs|cpu\w+Ns|fenced|reason)$/;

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
  let recorded, withRunning;
  before(() => {
    [recorded, withRunning] = [[], ['running']].map((args) => {
      const { stdout, stderr } = runNode(['test/snapshot/sample-program.cjs', ...args]);
      expect(stderr).to.equal('');
      return JSON.parse(stdout);
    });
  });

  const fieldsOf = (snapshot) => [...new Set(leavesOf(snapshot).flatMap(([path]) => path))];
  const textOf = (file) => readFileSync(join(root, file), 'utf8');
  const declared = textOf('lib/snapshot/model/types.ts').match(/(?<=^ {2})\w+(?=\??:)/gm);

  it('is still what the recorder writes', () => {
    expect(comparable(recorded)).to.include(comparable(sample()));
    expect(comparable(withRunning)).to.include(comparable(runningSample()));
  });

  it('opens with running time and failures', () => {
    const [, , request] = readSnapshot(runningSamplePath).tree;
    const figures = [request, ...request.children].map((it) => [
      it.name,
      it.failed,
      ...[it.busyNs, it.runNs, it.selfRunNs, it.longestBlockNs].map((ns) => ns / 1e6),
    ]);
    expect(figures).to.eql([
      ['request', 0, 190, 90, 10, 65],
      ['render', 0, 60, 60, 60, 60],
      ['query', 1, 120, 20, 20, 15],
    ]);
  });

  it('has the fields that came after the first release last, also after a merge', () => {
    const merged = mergeSnapshots([withRunning, withRunning]);
    const seen = new Set();
    JSON.stringify([recorded, withRunning, merged], (_, value) => {
      const keys = Object.keys(typeof value === 'object' ? value : {});
      const added = keys.filter((key) => NEW_FIELDS.includes(key));
      expect(keys.slice(keys.length - added.length)).to.eql(added);
      for (const key of added) seen.add(key);
      return value;
    });
    expect([...seen]).to.have.members(NEW_FIELDS);
  });

  it('has every declared field in use', () => {
    const saved = [autoSamplePath, windowSamplePath].map((path) => readSnapshot(path));
    expect(fieldsOf([recorded, withRunning, ...saved])).to.include.members(declared);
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
