// How an MPI job ends: by a rank's exit code, and where another addon owns MPI.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect } from 'chai';
import { outputOf } from '../../support/packed.mjs';
import { root, scratchFolder } from '../../support/process.mjs';
import { runJob, runWell } from './job.mjs';
import { buildMpi, mpirun } from './mpirun.mjs';

describe('the exit code of an MPI rank', () => {
  before(buildMpi);

  const statusOf = (onRank1, onOthers) => {
    const source = `import { rank } from 'tickwatch/mpi';
      if (rank() === 1) { ${onRank1}; } else { ${onOthers}; }`;
    return mpirun(['--input-type=module', '-e', source]).status;
  };

  for (const [cause, code, source] of [
    ['process.exitCode', 3, 'process.exitCode = 3'],
    ['an uncaught error', 1, "throw new Error('failed')"],
    ['an unsettled top-level await', 13, 'await new Promise(() => {})'],
    ["an 'exit' listener", 4, "process.on('exit', () => { process.exitCode = 4; })"],
    ["process.exit() in an 'exit' listener", 5, "process.on('exit', () => process.exit(5))"],
  ]) {
    it(`ends the job when it comes from ${cause}`, () => {
      expect(statusOf(source, 'setInterval(() => {}, 1000)')).to.equal(code);
    });
  }

  it("lets the job end well when an 'exit' listener puts it back to 0", () => {
    const source = "process.exitCode = 1; process.on('exit', () => { process.exitCode = 0; })";
    expect(statusOf(source, '')).to.equal(0);
  });
});

describe('tickwatch/mpi beside another addon that uses MPI', () => {
  let env;
  before(() => {
    buildMpi();
    const headers = createRequire(import.meta.url)('node-api-headers').include_dir;
    env = { HOST: join(scratchFolder(), 'host.node') };
    const flags = ['-shared', '-fPIC', `-I${headers}`, '-o', env.HOST];
    outputOf(root, 'mpicc', [...flags, 'test/fixtures/mpi-host.c']);
  });

  const outOfStep = (doing) =>
    `the MPI ranks are out of step: rank 0 ${doing}, but rank 1 has reached its end; ` +
    'every rank must call barrier(), synchronized() and gatherSnapshot() in the same order';

  for (const [starter, ending] of [
    ['that addon', 'at exit'],
    ['that addon', "in an 'exit' listener"],
    ['that addon', 'in the program'],
    ['tickwatch', 'in the program'],
  ]) {
    it(`throws once a rank has ended, where ${starter} starts MPI and it ends ${ending}`, () => {
      const body = ({ mpi, give }) => {
        const { HOST, STARTER, ENDING } = process.env;
        const host = require(HOST);
        if (STARTER === 'that addon') host.start();
        if (ENDING === 'at exit') host.endAtExit();
        if (ENDING === "in an 'exit' listener") process.on('exit', host.end);
        const seen = [mpi.gatherSnapshot()?.ranks.length];
        if (mpi.rank() === 0) {
          for (const call of [mpi.gatherSnapshot, () => mpi.barrier('alone')]) {
            try {
              call();
            } catch (error) {
              seen.push(error.message);
            }
          }
          give(seen);
        }
        if (ENDING === 'in the program') host.end();
      };
      const { results } = runWell(body, { env: { ...env, STARTER: starter, ENDING: ending } });
      expect(results).to.eql([
        [4, outOfStep('is in gatherSnapshot()'), outOfStep('is at a barrier')],
      ]);
    });
  }

  it('does not leave the others in a gather when a rank fails', () => {
    const body = ({ mpi }) => {
      const host = require(process.env.HOST);
      host.start();
      host.endAtExit();
      mpi.barrier('start');
      if (mpi.rank() === 1) process.exit(1);
      mpi.gatherSnapshot();
    };
    const { status, stderr } = runJob(body, { env });
    expect(status).to.equal(1);
    expect(stderr).to.include(outOfStep('is in gatherSnapshot()'));
  });

  it('makes no rank wait for one that never calls tickwatch', () => {
    const body = ({ mpi, give }) => {
      const host = require(process.env.HOST);
      if (host.start() === 0) give(mpi.size());
      host.end();
    };
    expect(runWell(body, { env }).results).to.eql([4]);
  });
});
