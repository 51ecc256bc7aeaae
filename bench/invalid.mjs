// How long it takes to refuse a large invalid file. Each is read in a process of its own.
// `node bench/invalid.mjs 50` makes the files 50 MB.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { FILES } from './support/invalid-files.mjs';
import { against, printTable } from './support/table.mjs';

const MB = Number(process.argv[2] ?? 493);
const TARGET_S = 10;
const GIVE_UP_S = 60;

const READ = `
  const [reader, path] = process.argv.slice(1);
  const start = performance.now();
  let cause = 'NOT REFUSED';
  try {
    require('tickwatch')[reader](path);
  } catch (error) {
    cause = error.message.slice(path.length + 1).trim();
  }
  const seconds = (performance.now() - start) / 1000;
  console.log(JSON.stringify({ seconds, cause }));`;

function read(reader, path) {
  const { stdout, status } = spawnSync(process.execPath, ['-e', READ, reader, path], {
    cwd: fileURLToPath(new URL('..', import.meta.url)),
    timeout: GIVE_UP_S * 1000,
  });
  return status === 0 ? JSON.parse(stdout) : { seconds: Infinity, cause: 'CRASHED OR GIVEN UP' };
}

console.log(`Refusing invalid files of ${MB} MB, one run each, Node ${process.version}\n`);
const table = [['', 'time', 'target', '', 'cause']];
const folder = mkdtempSync(join(tmpdir(), 'tickwatch-invalid-'));
try {
  const path = join(folder, 'file');
  for (const { name, reader = 'readSnapshot', content, cause } of FILES) {
    writeFileSync(path, content(MB * 1e6));
    const result = read(reader, path);
    const isRight = result.cause.includes(cause);
    if (!isRight) process.exitCode = 1;
    const verdict = against(result.seconds, TARGET_S, ' s');
    table.push([
      name,
      `${result.seconds.toFixed(1)} s`,
      ...verdict,
      isRight ? cause : result.cause,
    ]);
  }
} finally {
  rmSync(folder, { recursive: true });
}
printTable(table);
