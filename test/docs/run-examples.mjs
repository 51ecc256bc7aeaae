// Runs the examples that examples.json lists, in one process, and writes what went wrong to
// faults.json. Each gets an empty working folder, the first settings and no figures.
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { format } from 'node:util';
import { configure, snapshot, StopWatch } from 'tickwatch';

const folder = process.cwd();
const settings = configure();

function reset() {
  configure(settings);
  for (const { name } of snapshot().timers) StopWatch.find(name)?.destroy();
  StopWatch.clearAll();
  StopWatch.setDefaultAutoUnits(true);
  StopWatch.setDumpNormalizationFactor(0);
  process.chdir(mkdtempSync(join(folder, 'run-')));
}

const openNames = () => snapshot().timers.flatMap(({ name, open }) => (open > 0 ? name : []));

async function run({ code, path }) {
  const printed = [];
  console.log = (...values) => printed.push(format(...values));
  await import(pathToFileURL(path));
  for (let tries = 0; openNames().length > 0; tries++) {
    if (tries === 200) throw new Error(`it leaves ${openNames().join(', ')} open`);
    await sleep(10);
  }
  // A counter that jumps is the machine's doing.
  const warning = snapshot().warnings.find((text) => !text.includes('jumped'));
  if (warning) throw new Error(`it warns: ${warning}`);

  // A comment such as `// => 3` says what its line prints.
  const promised = [...code.matchAll(/\/\/ => (.*)/g)].map(([, text]) => text);
  if (promised.length > 0 && printed.join('\n') !== promised.join('\n')) {
    throw new Error(`it prints ${printed.join(', ')}, not ${promised.join(', ')}`);
  }
}

const faults = [];
for (const example of JSON.parse(readFileSync('examples.json', 'utf8'))) {
  reset();
  await run(example).catch((error) => faults.push(`${example.name}: ${error.message}`));
}
writeFileSync(join(folder, 'faults.json'), JSON.stringify(faults));
