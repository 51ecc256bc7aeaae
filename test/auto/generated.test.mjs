import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { seeded } from '../support/seed.mjs';
import { programs } from './same-programs.mjs';
import { folderWith, runBoth } from './same-run.mjs';

const PROBE = fileURLToPath(new URL('same-probe.cjs', import.meta.url));
const PROGRAMS_IN_A_PROCESS = 200;

/** The number of the generated function that a row is for, if it is one of that file. */
function idIn(file, name) {
  const [, id, inFile] = /^(?!anonymous)[^(]*\bf(\d+) \(([\w.]+):/.exec(name) ?? [];
  return inFile === file ? Number(id) : undefined;
}

function* nodesOf(nodes, parent) {
  for (const node of nodes) {
    yield { node, parent };
    yield* nodesOf(node.children, node);
  }
}

function checkFigures({ file, functions, mayLeaveGenerator }, calls, nodes) {
  const own = nodes.filter(({ node }) => idIn(file, node.name) !== undefined);
  const nodesFor = (id) => own.filter(({ node }) => idIn(file, node.name) === id);
  const isUntimed = (id) => functions[id]?.mayBeUntimed && nodesFor(id).length === 0;
  for (const { id, parent, isGenerator } of functions) {
    if (isUntimed(id)) continue;
    const found = nodesFor(id);
    const sum = (field) => found.reduce((total, { node }) => total + node[field], 0);
    assert.equal(sum('open'), 0, `f${id} is left open`);
    // A generator that stays suspended is neither open nor counted.
    if (isGenerator && mayLeaveGenerator) assert.ok(sum('count') <= (calls[id] ?? 0));
    else assert.equal(sum('count'), calls[id] ?? 0, `the calls of f${id}`);
    if (isUntimed(parent)) continue;
    for (const it of found)
      assert.equal(it.parent && idIn(file, it.parent.name), parent, `the parent of f${id}`);
  }
}

function checkBatch(generated) {
  const batch = generated.map((it, at) => ({ ...it, at, file: `program${at}.${it.extension}` }));
  const folder = folderWith(Object.fromEntries(batch.map(({ file, text }) => [file, text])));
  const { plain, timed, snapshot } = runBoth(folder, [PROBE, ...batch.map(({ file }) => file)]);
  assert.equal(plain.status, 0, plain.stderr);
  assert.deepEqual([timed.status, timed.stderr], [0, plain.stderr]);
  const [expected, actual] = [JSON.parse(plain.stdout), JSON.parse(timed.stdout)];
  const nodes = [...nodesOf(snapshot.tree)];
  // Shrinking would need two processes for each step. The shortest program that fails is shown instead.
  for (const program of batch.toSorted((a, b) => a.text.length - b.text.length)) {
    try {
      assert.deepEqual(actual[program.at], expected[program.at]);
      const inFile = nodes.filter(({ node }) => node.name.includes(`(${program.file}:`));
      checkFigures(program, expected[program.at].calls, inFile);
    } catch (error) {
      throw new Error(`${program.file}:\n${program.text}\n\n${error.message}`, { cause: error });
    }
  }
  assert.ok(nodes.length > batch.length * 2);
  assert.deepEqual(
    snapshot.warnings.filter((it) => /cannot be parsed|were not timed/.test(it)),
    [],
  );
}

describe('generated programs under automatic timing', () => {
  it('log the same, and have each call counted under its caller', () => {
    const size = { minLength: PROGRAMS_IN_A_PROCESS, maxLength: PROGRAMS_IN_A_PROCESS };
    // Without its own `toString`, a batch that fails would be printed whole.
    const batches = fc
      .array(programs, size)
      .map((batch) => Object.assign(batch, { [fc.toStringMethod]: () => 'a batch' }));
    fc.assert(fc.property(batches, checkBatch), {
      ...seeded(4),
      endOnFailure: true,
      includeErrorInReport: true,
    });
  });
});
