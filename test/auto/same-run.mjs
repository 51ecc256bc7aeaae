// Runs a program twice: as it is, and with its functions timed.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root, runNode, scratchFolder } from '../support/process.mjs';

/** A new folder with these files, given as `{ path: text }`. */
export function folderWith(files) {
  const folder = scratchFolder();
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

const outcome = ({ status, signal, stdout, stderr }) => ({ status, signal, stdout, stderr });

/** Gives the outcome with timing, and its snapshot if it left one. */
export function runTimed(cwd, args, env) {
  const report = join(scratchFolder(), 'report.json');
  const timed = runNode(['--require', join(root, 'dist/auto/index.js'), ...args], {
    cwd,
    env: { TICKWATCH_CACHE: '0', TICKWATCH_REPORT: report, ...env },
  });
  const snapshot = existsSync(report) ? JSON.parse(readFileSync(report, 'utf8')) : undefined;
  return { timed: outcome(timed), snapshot };
}

/** Gives `{ plain, timed, snapshot }`. */
export function runBoth(cwd, args, env) {
  return { plain: outcome(runNode(args, { cwd, env })), ...runTimed(cwd, args, env) };
}
