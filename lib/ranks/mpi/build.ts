import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { spawnable } from '../../base/command';
import { coded } from '../../base/errors';
import { reasonOf, reasonWithAdvice } from '../../base/files';
import { quoted } from '../../base/text';
import { ADDON_PATH, PACKAGE_ROOT, TARGET } from './location';

const FETCHED_CMAKE_JS = 'cmake-js@8';

function failure(message: string, cause?: unknown): Error {
  return coded('ERR_TICKWATCH_MPI_BUILD_FAILED', new Error(message, { cause }));
}

/** The installed cmake-js, or else one that npx fetches: the package does not depend on it. */
function cmakeJs(): [command: string, ...args: string[]] {
  try {
    const paths = [PACKAGE_ROOT, process.cwd()];
    return [process.execPath, require.resolve('cmake-js/bin/cmake-js', { paths })];
  } catch {
    return ['npx', '--yes', FETCHED_CMAKE_JS];
  }
}

/** A new folder each time, since CMake would remember the MPI that it found before. */
function newWorkFolder(): string {
  const folder = dirname(ADDON_PATH);
  try {
    mkdirSync(folder, { recursive: true });
    return mkdtempSync(join(folder, 'work-'));
  } catch (cause) {
    throw failure(`cannot write to ${folder}: ${reasonWithAdvice(cause, 'write')}`, cause);
  }
}

function compile(folder: string, compiler: string | undefined): void {
  const [command, ...args] = cmakeJs();
  args.push('build', '--directory', PACKAGE_ROOT, '--out', folder, '--target', TARGET);
  args.push('--log-level', 'warn', '--CDTICKWATCH_MPI=ON');
  if (compiler !== undefined) args.push(`--CDMPI_CXX_COMPILER=${compiler}`);
  const start = spawnable(command, args);
  const { status, error } = spawnSync(start.command, start.args, {
    ...start.options,
    stdio: 'inherit',
  });
  if (error) {
    throw failure(`cannot run ${command}: ${reasonOf(error)}. Run npm install cmake-js`, error);
  }
  if (status !== 0) {
    const against = compiler === undefined ? '' : ` with ${quoted(compiler)}`;
    throw failure(
      `the MPI addon did not build${against}; the cause is above. It needs CMake, a C++ compiler, ` +
        'and MPI with its headers (on Debian: apt install cmake g++ libopenmpi-dev)',
    );
  }
}

/** Builds the MPI addon, and gives its path. An earlier one is replaced only by a whole new one. */
export function buildAddon(compiler: string | undefined): string {
  const folder = newWorkFolder();
  try {
    compile(folder, compiler);
    renameSync(join(folder, 'Release', basename(ADDON_PATH)), ADDON_PATH);
    return ADDON_PATH;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
