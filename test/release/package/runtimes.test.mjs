import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { outputOf, packedProject, runIn } from '../../support/packed.mjs';
import { scratchFolder } from '../../support/process.mjs';
import { nodeBinary, NODE_VERSIONS, toolPackage } from '../../support/tools.mjs';
import { ALL_PASSED, ALL_PASSED_ON_WASM, fixture, TOUR } from '../../support/tour.mjs';

// Writing is for the reports, and running for the cluster.
const DENO_FLAGS = ['ffi', 'read', 'env', 'sys', 'write', 'run'].map((it) => `--allow-${it}`);

const RUNTIMES = {
  ...Object.fromEntries(NODE_VERSIONS.map((it) => [`Node ${it}`, () => [nodeBinary(it)]])),
  Bun: () => [join(toolPackage('@oven/bun-linux-x64', '1.4.4'), 'bin/bun')],
  Deno: () => [join(toolPackage('@deno/linux-x64-glibc', '2.9.6'), 'deno'), 'run', ...DENO_FLAGS],
};

for (const [runtime, commandOf] of Object.entries(RUNTIMES)) {
  describe(`the packed binary on ${runtime}`, () => {
    let project, command, flags;
    const options = { env: { DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' }, timeout: 120_000 };
    const output = (...args) => outputOf(project, command, [...flags, ...args], options);
    before(() => {
      project = packedProject({ ...TOUR, ...fixture('programs') });
      [command, ...flags] = commandOf();
    });

    it('passes the tour of its features', () => {
      expect(output('tour.cjs')).to.match(ALL_PASSED);
    });

    it('passes it on the fallback too, with the same figures', () => {
      const env = { ...options.env, TICKWATCH_BACKEND: 'wasm' };
      const onWasm = (file) => outputOf(project, command, [...flags, file], { ...options, env });
      expect(onWasm('tour.cjs')).to.match(ALL_PASSED_ON_WASM);
      expect(onWasm('figures.cjs')).to.equal(output('figures.cjs'));
    });

    it('measures running time on Node, and elsewhere says once that it cannot', () => {
      const expected = runtime.startsWith('Node')
        ? { runNs: 3, longestBlockNs: 2, untimedRunNs: 100, warnings: [] }
        : {
            warnings: [
              "Running time is not measured: this runtime lacks Node's hooks for it; run the program on Node.",
            ],
          };
      for (const TICKWATCH_BACKEND of ['native', 'wasm']) {
        const env = { ...options.env, TICKWATCH_BACKEND };
        const printed = outputOf(project, command, [...flags, 'running.cjs'], { ...options, env });
        expect(JSON.parse(printed)).to.eql({ busyNs: 103, ...expected });
      }
    });

    it('gives import and require the same names and one registry', () => {
      expect(JSON.parse(output('both.mjs'))).to.deep.equal([[], 3]);
    });

    it('keeps the figures of workers that loaded it first and exited', () => {
      expect(JSON.parse(output('worker-first.cjs'))).to.deep.equal([1, 5, 5]);
    });

    it('lets process.exit() end workers that are still recording', () => {
      // Node 20 can abort by itself if it ends a worker whose code is being optimized in the background.
      const safe = runtime.startsWith('Node 20') ? ['--no-concurrent-recompilation'] : [];
      const args = [...flags, ...safe, 'exit.cjs'];
      for (let round = 0; round < 3; round++) {
        const { status, stdout, stderr } = runIn(project, command, args, options);
        expect({ status, stderr }).to.deep.equal({ status: 7, stderr: '' });
        expect(stdout).to.include('spin');
      }
    });

    it('merges the workers of a cluster', () => {
      expect(JSON.parse(output('cluster.cjs'))).to.deep.equal({ totalNs: 6, warnings: [] });
    });

    it('releases a stopwatch that is collected', () => {
      expect(
        output(
          ...(runtime === 'Deno' ? ['--v8-flags=--expose-gc'] : ['--expose-gc']),
          'collect.cjs',
        ),
      ).to.include('was dropped');
    });

    it('shares the time base of process.hrtime, on Node alone', () => {
      expect(JSON.parse(output('time-base.cjs'))).to.equal(runtime.startsWith('Node'));
    });

    it('reports at a signal, or on Deno warns that it cannot, and then dies of it', () => {
      const { signal, stdout, stderr } = runIn(project, command, [...flags, 'signal.cjs'], options);
      expect(signal).to.equal('SIGTERM');
      if (runtime === 'Deno') expect(stderr).to.include('reportOnSignal has no effect');
      else expect(stdout).to.match(/^interrupted +1 /m);
    });

    it('is read from outside while its thread waits, and removes its socket', () => {
      const env = { ...options.env, TMPDIR: scratchFolder() };
      const args = [...flags, 'live.cjs', process.execPath];
      expect(outputOf(project, command, args, { ...options, env })).to.match(
        /^waiting +1 +[\d.]+ m?s$/m,
      );
      expect(readdirSync(join(env.TMPDIR, `tickwatch-live-${process.geteuid()}`))).to.eql([]);
    });

    it('is timed by tickwatch run', () => {
      const args = ['run', '--out', 'run.csv', '--', command, ...flags, 'both.mjs'];
      outputOf(project, 'node_modules/.bin/tickwatch', args, options);
      expect(readFileSync(join(project, 'run.csv'), 'utf8')).to.include('shared');
    });

    it('reports at exit, and reads that report on the command line', () => {
      const env = { ...options.env, TICKWATCH_REPORT: 'exit.json' };
      outputOf(project, command, [...flags, 'both.mjs'], { ...options, env });
      const cli = 'node_modules/tickwatch/dist/cli/main.js';
      expect(output(cli, 'report', 'exit.json')).to.match(/^shared +2 +3(\.00)? ns/m);
    });
  });
}
