import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, scratchFolder } from '../support/process.mjs';

/** What sample-program.cjs once printed. Never record it anew: later releases must go on reading it. */
export const samplePath = join(root, 'test/fixtures/snapshots/version-1.json');
export const sampleText = readFileSync(samplePath, 'utf8');
export const sample = () => JSON.parse(sampleText);

/** The same for the fields of running time and failures. */
export const runningSamplePath = join(root, 'test/fixtures/snapshots/version-1-running.json');
export const runningSample = () => JSON.parse(readFileSync(runningSamplePath, 'utf8'));

/** The same for the fields of automatic timing. */
export const autoSamplePath = join(root, 'test/fixtures/snapshots/version-1-auto.json');

/** A window of time, with bounds. */
export const windowSamplePath = join(root, 'test/fixtures/snapshots/version-1-window.json');

let folder;

/** Writes the one scratch file anew, and gives its path. */
export function saved(content) {
  const path = join((folder ??= scratchFolder()), 'run.json');
  writeFileSync(path, content);
  return path;
}
