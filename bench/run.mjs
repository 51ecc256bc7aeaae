// Runs the benchmarks one after another: all of them, or those named (`npm run bench -- hot-path`).
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus, type } from 'node:os';
import { fileURLToPath } from 'node:url';
import { clockInfo } from 'tickwatch';

const FIRST = 'headline';
const others = readdirSync(new URL('.', import.meta.url))
  .filter((file) => file.endsWith('.mjs') && ![`${FIRST}.mjs`, 'run.mjs'].includes(file))
  .map((file) => file.slice(0, -'.mjs'.length));
const all = [FIRST, ...others];
const chosen = process.argv.length > 2 ? process.argv.slice(2) : all;
const unknown = chosen.find((name) => !all.includes(name));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${all.join(', ')}`);
  process.exit(2);
}

const { source, stepNs } = clockInfo();
console.log(`${cpus().length} × ${cpus()[0].model}, ${type()}, Node ${process.version}`);
console.log(`${source} clock, ${stepNs} ns step`);
for (const name of chosen) {
  console.log(`\n## ${name}\n`);
  const file = fileURLToPath(new URL(`${name}.mjs`, import.meta.url));
  const { status } = spawnSync(process.execPath, ['--expose-gc', file], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
