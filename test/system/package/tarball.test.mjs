import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import {
  emptyProject,
  NPM_INSTALL,
  outputOf,
  packedProject,
  tarball,
  writeFiles,
} from '../../support/packed.mjs';
import { root, scratchFolder } from '../../support/process.mjs';
import { ALL_PASSED, TOUR } from '../../support/tour.mjs';

const tool = (name) => join(root, 'node_modules/.bin', name);

/** A PATH with Node and npm, and no compiler, make or Python. */
function barePath() {
  const folder = scratchFolder();
  for (const name of ['node', 'npm', 'sh']) {
    symlinkSync(outputOf(root, 'sh', ['-c', `command -v ${name}`]).trim(), join(folder, name));
  }
  return folder;
}

describe('the tarball', () => {
  for (const flag of ['--ignore-scripts', '--ignore-scripts=false']) {
    it(`installs and runs with ${flag} and no compiler`, () => {
      const project = writeFiles(emptyProject(), TOUR);
      const options = { env: { PATH: barePath() } };
      outputOf(project, 'npm', [...NPM_INSTALL, flag, tarball()], options);
      expect(outputOf(project, 'node', ['tour.cjs'], options)).to.match(ALL_PASSED);
    });
  }

  it('holds the build, the manual, the binaries and their sources, and nothing else', () => {
    const wanted = [
      /^(package\.json|README\.md|LICENSE|binding\.gyp|CMakeLists\.txt)$/,
      /^(CHANGELOG\.md|CONTRIBUTING\.md|docs\/[\w-]+\.md|docs\/images\/\w+\.png)$/,
      /^dist\/(.+\.(m?js|d\.m?ts)|THIRD-PARTY-NOTICES\.txt|auto\/stamp\.json)$/,
      /^native\/((addon|connection|core|mpi)\/.+\.(cpp|h)|sources\.json)$/,
      /^prebuilds\/\w+-\w+\/tickwatch\.(glibc\.|musl\.)?node$/,
      /^scripts\/(install|toolchain)\.mjs$/,
    ];
    const listing = outputOf(root, 'tar', ['tzf', tarball()]).replace(/^package\//gm, '');
    const files = listing.trim().split('\n');
    expect(files.filter((file) => !wanted.some((it) => it.test(file)))).to.deep.equal([]);
    expect(wanted.filter((it) => !files.some((file) => it.test(file)))).to.deep.equal([]);
  });

  it('brings two packages with it', () => {
    const lock = JSON.parse(readFileSync(join(packedProject(), 'package-lock.json'), 'utf8'));
    const names = Object.keys(lock.packages).map((path) => path.replace('node_modules/', ''));
    expect(names).to.have.members(['', 'tickwatch', 'commander', 'node-addon-api']);
  });

  it('satisfies publint', () => {
    expect(outputOf(root, tool('publint'), ['--strict', tarball()])).to.not.match(
      /Errors|Warnings/,
    );
  });

  it('has types that resolve in every mode, by arethetypeswrong', () => {
    const output = outputOf(root, tool('attw'), ['--no-definitely-typed', tarball()]);
    expect(output).to.include('No problems found');
  });

  it('type-checks a strict program, through import and through require', () => {
    const program = `
      import { StopWatch, report, scope, serverTiming, time, type Snapshot, snapshot } from 'tickwatch';
      import { rank } from 'tickwatch/mpi';
      import { useManualClock } from 'tickwatch/testing';
      useManualClock().advance(rank() + new StopWatch('a').stop() + scope('b').end());
      export const text: Promise<string> = time('c', async () => report({ format: 'csv' }));
      export const disposables: Disposable[] = [new StopWatch('d'), scope('e')];
      export const taken: Snapshot = snapshot();
      export const middleware = serverTiming();
      // @ts-expect-error: no such format
      report({ format: 'pdf' });`;
    const typeRoots = [join(root, 'node_modules/@types')];
    const compilerOptions = {
      strict: true,
      declaration: true,
      emitDeclarationOnly: true,
      module: 'node16',
      target: 'es2022',
      types: ['node'],
      typeRoots,
    };
    const project = packedProject({
      'program.cts': program,
      'program.mts': program,
      'tsconfig.json': JSON.stringify({ compilerOptions }),
    });
    expect(outputOf(project, tool('tsc'), [])).to.equal('');
  });
});
