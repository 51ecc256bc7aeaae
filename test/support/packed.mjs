// The package as a user gets it: packed once a run, and installed outside the checkout.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root, scratchFolder } from './process.mjs';

/** A user's shell has neither the variables that `npm run` adds nor the checkout's tools. */
export function userEnvironment(changes) {
  const fromNpm = /^npm_(package_|lifecycle_|command|execpath|config_(local_prefix|node_gyp))/i;
  const kept = Object.entries(process.env).filter(([name]) => !fromNpm.test(name));
  const folders = process.env.PATH.split(':').filter((folder) => !folder.includes('node_modules'));
  const certificates = { NODE_EXTRA_CA_CERTS: process.env.TEST_CA_CERTS };
  return { ...Object.fromEntries(kept), ...certificates, PATH: folders.join(':'), ...changes };
}

/** Runs a command in `folder` as a user would. Returns `status`, `stdout` and `stderr`. */
export function runIn(folder, command, args, { env, ...options } = {}) {
  return spawnSync(command, args, {
    cwd: folder,
    encoding: 'utf8',
    timeout: 590_000,
    maxBuffer: 1 << 28,
    env: userEnvironment(env),
    ...options,
  });
}

/** As `runIn`, but returns stdout, and throws with all the output if the command fails. */
export function outputOf(folder, command, args, options) {
  const { status, signal, error, stdout, stderr } = runIn(folder, command, args, options);
  if (status === 0) return stdout;
  const end = error?.message ?? signal ?? `exit code ${status}`;
  throw new Error(`${command} ${args.join(' ')}: ${end}\n${stdout ?? ''}${stderr ?? ''}`);
}

/** Writes `{ path: text }` into `folder`, and returns the folder. */
export function writeFiles(folder, files) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

/** A new project that has installed nothing yet. */
export const emptyProject = () =>
  writeFiles(scratchFolder(), { 'package.json': '{ "name": "app", "private": true }\n' });

export const NPM_INSTALL = ['install', '--prefer-offline', '--no-audit', '--no-fund'];

let packed;

/** The path of the tarball from `npm pack`. */
export function tarball() {
  if (packed === undefined) {
    const folder = scratchFolder();
    const json = outputOf(root, 'npm', ['pack', '--json', '--pack-destination', folder]);
    packed = join(folder, JSON.parse(json)[0].filename);
  }
  return packed;
}

let installed;

/**
 * A new project with the tarball installed and with `files`, as `{ path: text }`. Its command is
 * node_modules/.bin/tickwatch. The first call may have to compile the addon.
 */
export function packedProject(files = {}) {
  if (installed === undefined) {
    const folder = emptyProject();
    outputOf(folder, 'npm', [...NPM_INSTALL, '--ignore-scripts', tarball()]);
    installed = folder;
  }
  const folder = scratchFolder();
  cpSync(installed, folder, { recursive: true, verbatimSymlinks: true });
  return writeFiles(folder, files);
}
