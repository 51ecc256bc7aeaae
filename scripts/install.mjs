// The package's install step: compiles the addon unless one of the packed binaries loads.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gypEnvironment, TOOLS_NEEDED } from './toolchain.mjs';

const ON_FALLBACK =
  'It will use its WebAssembly fallback. To get the addon, install what is missing and run: npm rebuild tickwatch';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/** Tries a back end in another process, since a binary for the wrong system can crash. */
function loads(backend) {
  // These would have it write a report.
  const kept = Object.entries(process.env).filter(([name]) => !/^TICKWATCH_/i.test(name));
  const options = { env: { ...Object.fromEntries(kept), TICKWATCH_BACKEND: backend } };
  return spawnSync(process.execPath, ['dist/index.js'], options).status === 0;
}

function compiles() {
  const options = { env: gypEnvironment(), stdio: 'inherit', shell: true };
  if (spawnSync('node-gyp rebuild', options).status === 0) return true;
  console.error(
    `tickwatch cannot compile its addon for ${process.platform}-${process.arch}. ${TOOLS_NEEDED}`,
  );
  return false;
}

function fail() {
  console.error('Install what is missing, then install tickwatch again.');
  process.exitCode = 1;
}

if (existsSync('scripts/setup.mjs')) {
  // This is a checkout.
  await import('./setup.mjs');
} else if (process.env.npm_config_build_from_source === 'true') {
  if (!compiles()) fail();
} else if (!loads('native') && !compiles()) {
  if (loads('wasm')) console.error(ON_FALLBACK);
  else fail();
}
