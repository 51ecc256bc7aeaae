// Two real tools at work, for timing with no edits: the arguments for Node, and the package to include.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, scratchFolder } from '../../test/support/process.mjs';

/** ESLint's recommended rules, on a copy of 300 files of its own source. */
function eslint() {
  const folder = scratchFolder(join(root, 'out'));
  const source = join(root, 'node_modules/eslint/lib');
  const files = readdirSync(source, { recursive: true }).filter((file) => file.endsWith('.js'));
  mkdirSync(join(folder, 'files'));
  for (const [at, file] of files.sort().slice(0, 300).entries()) {
    cpSync(join(source, file), join(folder, 'files', `${at}.js`));
  }
  writeFileSync(
    join(folder, 'eslint.config.cjs'),
    `module.exports = [require('@eslint/js').configs.recommended,
      { languageOptions: { sourceType: 'commonjs', globals: require('globals').node } }];`,
  );
  const flags = ['--no-inline-config', '--config', join(folder, 'eslint.config.cjs')];
  return {
    title: 'ESLint, 300 files',
    include: 'node_modules/eslint',
    args: ['node_modules/eslint/bin/eslint.js', ...flags, join(folder, 'files')],
  };
}

/** The compiler's 9 MB file checks the types of this project. */
function typescript() {
  const check = `const ts = require('typescript');
    const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: console.error };
    const { fileNames, options } = ts.getParsedCommandLineOfConfigFile('tsconfig.json', {}, host);
    console.log(ts.getPreEmitDiagnostics(ts.createProgram(fileNames, options)).length);`;
  return { title: 'TypeScript', include: 'node_modules/typescript', args: ['-e', check] };
}

export const autoWork = () => [eslint(), typescript()];

/** The arguments that run some work under `tickwatch run --auto`. */
export function timedArguments(node, { include, args }, ...flags) {
  return ['dist/cli/main.js', 'run', '--auto', '--include', include, ...flags, '--', node, ...args];
}

/** Runs Node in the project's folder. The `outcome` is its exit code and its output. */
export function runWork(node, args, env) {
  const startMs = performance.now();
  const options = { cwd: root, encoding: 'utf8', env: { ...process.env, ...env } };
  const { status, stdout, stderr } = spawnSync(node, args, options);
  return { seconds: (performance.now() - startMs) / 1000, outcome: `${status} ${stdout}`, stderr };
}
