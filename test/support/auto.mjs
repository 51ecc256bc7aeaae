// Runs programs with every function timed.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { writeFiles } from './packed.mjs';
import { root, scratchFolder, SLACK } from './process.mjs';

export const AUTO = join(root, 'dist/auto/index.js');

/** For a CommonJS program: `tw` is the library, and `spend(ns)` moves the manual clock. */
export const ON_MANUAL_CLOCK = `const tw = require(${JSON.stringify(root)}), \
spend = require(${JSON.stringify(join(root, 'dist/testing.js'))}).useManualClock().advance;`;

/** A folder with these files, in which tickwatch is not installed. */
export const programFolder = (files) => writeFiles(scratchFolder(), files);

export function runIn(folder, args, { node = process.execPath, env } = {}) {
  return spawnSync(node, args, {
    cwd: folder,
    encoding: 'utf8',
    timeout: 120_000 * SLACK,
    env: { ...process.env, TICKWATCH_CACHE: '0', ...env },
  });
}

/** Runs `tickwatch run --auto`, and gives the outcome with its snapshot and the names of its rows. */
export function runAuto(files, { args = ['app.js'], flags = [], status = 0, ...options } = {}) {
  const folder = typeof files === 'string' ? files : programFolder(files);
  const out = join(scratchFolder(), 'out.json');
  const command = [options.node ?? process.execPath, ...args];
  const cli = [join(root, 'dist/cli/main.js'), 'run', '--auto', '--out', out, ...flags];
  const result = runIn(folder, [...cli, '--', ...command], options);
  expect(result.status, result.stderr).to.equal(status);
  const snapshot = JSON.parse(readFileSync(out, 'utf8'));
  return { ...result, folder, snapshot, names: snapshot.timers.map((row) => row.name).sort() };
}

/** A row's name without its place. */
export const bareName = ({ name }) => name.replace(/ \([^(]*:\d+\)$/, '');

export const rowOf = (snapshot, name) => snapshot.timers.find((row) => bareName(row) === name);

/** One line for each node: its path, and then some of its figures. */
export function pathsOf(nodes, fields = ['count'], above = '') {
  return nodes.flatMap((node) => {
    const path = above + bareName(node);
    const own = [path, ...fields.map((field) => node[field])].join(' ');
    return [own, ...pathsOf(node.children, fields, `${path} > `)];
  });
}
