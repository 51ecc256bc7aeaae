import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { checkSnapshot } from '../../dist/snapshot/model/validate.js';
import { root } from '../support/process.mjs';
import { node, snapshotOf, timer } from '../support/snapshots.mjs';

const types = readFileSync(join(root, 'lib/snapshot/model/types.ts'), 'utf8');

function fieldsOf(type) {
  const [body] = types.match(new RegExp(`interface ${type} [^]*?\\n}`));
  return body.match(/(?<=^ {2})\w+(?=\??:)/gm);
}

// The compiler makes sure of this for the other types, which go through `objectOf`.
describe('checkSnapshot checks every declared field', () => {
  const withRow = (fields) => ({ timers: [timer('a', [1], fields)] });
  const withNode = (fields) => ({ tree: [node('a', [1], [], fields)] });
  const withSelf = (fields) => withRow({ selfPerCall: timer('a', [1], fields) });
  for (const [type, path, rowsWith] of [
    ['Timer', 'timers[0]', withRow],
    ['TreeNode', 'tree[0]', withNode],
    ['SelfPerCall', 'timers[0].selfPerCall', withSelf],
  ]) {
    it(`of a ${type}`, () => {
      for (const field of fieldsOf(type)) {
        const snapshot = snapshotOf(rowsWith({ [field]: null }));
        expect(() => checkSnapshot('it', snapshot)).to.throw(`it.${path}.${field} must be`);
      }
    });
  }
});
