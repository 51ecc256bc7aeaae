// Builds dist/ from lib/.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { rewriteBuiltins } from './builtins.mjs';
import { bundleEntries } from './entries.mjs';
import { bundlePages } from './pages.mjs';
import { embedFallback } from './zig/fallback.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const require = createRequire(import.meta.url);

rmSync('dist', { recursive: true, force: true });
// Types are checked by `npm run typecheck`.
execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), '--noCheck'], {
  stdio: 'inherit',
});

// Each file of lib/vendor takes its library with it, so that it is no runtime dependency.
const vendored = readdirSync('lib', { recursive: true }).filter((f) => /^vendor.+\.ts$/.test(f));
const { metafile } = await build({
  entryPoints: vendored.map((file) => `lib/${file}`),
  outdir: 'dist/vendor',
  bundle: true,
  platform: 'node',
  target: 'node20',
  metafile: true,
});
await bundlePages(metafile);
await bundleEntries();
embedFallback();
rewriteBuiltins();

// A cached file that other code has rewritten must not be used.
const stamp = createHash('sha1');
for (const folder of ['dist/auto', 'dist/vendor']) {
  const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.js'));
  for (const file of files.sort()) stamp.update(readFileSync(`${folder}/${file}`));
}
writeFileSync('dist/auto/stamp.json', JSON.stringify({ stamp: stamp.digest('hex') }));
