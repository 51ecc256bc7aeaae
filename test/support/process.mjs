import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

// Node reads these certificates at every start, which can take longer than the rest of it, and the
// tests start thousands. Only npm's downloads need them, so `userEnvironment` puts them back.
if (process.env.NODE_EXTRA_CA_CERTS) process.env.TEST_CA_CERTS = process.env.NODE_EXTRA_CA_CERTS;
delete process.env.NODE_EXTRA_CA_CERTS;

/** Widens limits on time and memory, for a run under the sanitizers. */
export const SLACK = Number(process.env.TEST_SLACK ?? 1);

/** Runs Node in the project's folder, where `require('tickwatch')` finds the build. */
export function runNode(args, { env, ...options } = {}) {
  return spawnSync(process.execPath, args, {
    cwd: root,
    encoding: 'utf8',
    timeout: 120_000 * SLACK,
    maxBuffer: 1 << 28,
    env: { ...process.env, ...env },
    ...options,
  });
}

export const runScript = (source, options) => runNode(['--expose-gc', '-e', source], options);

export const runCli = (args, options) =>
  runNode([join(root, 'dist/cli/main.js'), ...args], options);

const scratchRoots = new Map();

/** A new empty folder, removed when the tests end. */
export function scratchFolder(inside = tmpdir()) {
  if (!scratchRoots.has(inside)) {
    mkdirSync(inside, { recursive: true });
    const made = mkdtempSync(join(inside, 'tickwatch-test-'));
    // Windows cannot remove the folder of a process that has not quite ended.
    process.on('exit', () => rmSync(made, { recursive: true, force: true, maxRetries: 5 }));
    scratchRoots.set(inside, made);
  }
  return mkdtempSync(join(scratchRoots.get(inside), 'case-'));
}
