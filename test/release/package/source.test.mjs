import { existsSync, readFileSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { NATIVE_ONLY } from '../../support/loading.mjs';
import {
  emptyProject,
  NPM_INSTALL,
  outputOf,
  runIn,
  tarball,
  writeFiles,
} from '../../support/packed.mjs';
import { scratchFolder } from '../../support/process.mjs';
import { nodeBinary, NODE_VERSIONS, toolPackage } from '../../support/tools.mjs';
import { ALL_PASSED, ALL_PASSED_ON_WASM, TOUR } from '../../support/tour.mjs';

/** The tarball, as if its binaries for this machine were for another processor. */
function foreignTarball() {
  const folder = scratchFolder();
  outputOf(folder, 'tar', ['xzf', tarball()]);
  const prebuilds = join(folder, 'package/prebuilds');
  renameSync(join(prebuilds, 'linux-x64'), join(prebuilds, 'linux-riscv64'));
  outputOf(folder, 'tar', ['czf', 'foreign.tgz', 'package']);
  return join(folder, 'foreign.tgz');
}

describe('an install where no binary matches', () => {
  it('compiles the addon', () => {
    const project = writeFiles(emptyProject(), TOUR);
    outputOf(project, 'npm', [...NPM_INSTALL, foreignTarball()]);
    expect(outputOf(project, 'node', ['tour.cjs'])).to.match(ALL_PASSED);
  });

  it('says what it needs if there is no compiler, and runs on the fallback', () => {
    const project = writeFiles(emptyProject(), TOUR);
    const args = [...NPM_INSTALL, '--foreground-scripts', foreignTarball()];
    const { status, stderr } = runIn(project, 'npm', args, { env: { CXX: 'no-such-compiler' } });
    expect(status).to.equal(0);
    expect(stderr)
      .to.include('cannot compile its addon for linux-x64. It needs a C++17 compiler')
      .and.include('It will use its WebAssembly fallback.')
      .and.include('run: npm rebuild tickwatch');
    expect(outputOf(project, 'node', ['tour.cjs'])).to.match(ALL_PASSED_ON_WASM);
  });

  it("is mended by the error's command on npm 12, which runs no install scripts", () => {
    const node = nodeBinary(NODE_VERSIONS.at(-1));
    const npm = join(toolPackage('npm', '12.2.3'), '../.bin');
    // npm comes first, since Node's folder holds an older one.
    const PATH = [npm, dirname(node), process.env.PATH].join(':');
    expect(outputOf(npm, 'npm', ['--version'], { env: { PATH } })).to.match(/^12\./);
    const project = writeFiles(emptyProject(), TOUR);
    outputOf(project, 'npm', [...NPM_INSTALL, foreignTarball()], { env: { PATH } });
    const build = join(project, 'node_modules/tickwatch/build');
    expect(existsSync(build)).to.equal(false);

    const { stderr } = runIn(project, node, ['tour.cjs'], NATIVE_ONLY);
    expect(stderr).to.include('on linux-x64.\nCause: there is no binary for linux-x64');
    const [remedy] = /^ {2}npm run .*$/m.exec(stderr);
    // Unoptimised, to be quick, and with none of this machine's own choice of headers.
    const unset = { npm_config_nodedir: undefined, npm_config_userconfig: join(project, 'none') };
    outputOf(project, 'sh', ['-c', remedy], { env: { PATH, CXXFLAGS: '-O0', ...unset } });
    const config = readFileSync(join(build, 'config.gypi'), 'utf8');
    expect(config).to.include(`"nodedir": "${dirname(dirname(node))}"`);
    expect(outputOf(project, node, ['tour.cjs'])).to.match(ALL_PASSED);
  });
});

describe('npm_config_build_from_source', () => {
  it('calls the compiler although a binary matches', () => {
    const env = { npm_config_build_from_source: 'true', CXX: 'no-such-compiler' };
    const { stderr } = runIn(emptyProject(), 'npm', [...NPM_INSTALL, tarball()], { env });
    expect(stderr)
      .to.include('no-such-compiler')
      .and.include('cannot compile its addon')
      .and.include('then install tickwatch again');
  });
});
