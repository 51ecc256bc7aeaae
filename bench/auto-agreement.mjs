// The ten functions with most own running time, against Node's sampling profiler on the same work.
// Each figure is a share of its own run. tickwatch counts a function that it does not time as its
// caller, so the profiler's samples are also given "folded" in the same way.
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { root, scratchFolder } from '../test/support/process.mjs';
import { autoWork, runWork, timedArguments } from './support/auto-work.mjs';
import { nodesToMeasure } from './support/nodes.mjs';
import { printTable } from './support/table.mjs';

const scratch = scratchFolder();
const read = (file) => JSON.parse(readFileSync(join(scratch, file), 'utf8'));
const placeOfRow = ({ name }) => /\(([^(]*?:\d+)(:\d+)?\)$/.exec(name)[1];
const placeOfFrame = ({ url, lineNumber, functionName }) =>
  url.startsWith('file:')
    ? `${relative(root, fileURLToPath(url))}:${lineNumber + 1}`
    : functionName;

/** For each place, its share of the samples: its own, and with those of the callees not in `timed`. */
function sharesOf({ nodes, samples }, timed) {
  const parents = new Map(nodes.flatMap((node) => (node.children ?? []).map((id) => [id, node])));
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const [own, folded, names] = [new Map(), new Map(), new Map()];
  const add = (shares, place) => shares.set(place, (shares.get(place) ?? 0) + 100 / samples.length);
  for (const id of samples) {
    let node = byId.get(id);
    add(own, placeOfFrame(node.callFrame));
    names.set(placeOfFrame(node.callFrame), node.callFrame.functionName || '(anonymous)');
    while (node && !timed.has(placeOfFrame(node.callFrame))) node = parents.get(node.id);
    if (node) add(folded, placeOfFrame(node.callFrame));
  }
  return { own, folded, names };
}

const percent = (share = 0) => `${share.toFixed(1)}%`;

function compare(node, work) {
  const env = { TICKWATCH_CACHE: join(scratch, 'cache') };
  // The first run fills the cache.
  for (let runs = 0; runs < 2; runs++) {
    runWork(node, timedArguments(node, work, '--out', join(scratch, 'auto.json')), env);
  }
  const flags = ['--cpu-prof', `--cpu-prof-dir=${scratch}`, '--cpu-prof-name=plain.json'];
  runWork(node, [...flags, ...work.args]);

  const { timers, wallNs } = read('auto.json');
  const top = timers.toSorted((a, b) => b.selfRunNs - a.selfRunNs).slice(0, 10);
  const timed = new Set(timers.filter((row) => !row.partial || top.includes(row)).map(placeOfRow));
  const { own, folded, names } = sharesOf(read('plain.json'), timed);
  printTable([
    ["tickwatch's ten", 'tickwatch', 'profiler, folded', 'profiler, own'],
    ...top.map((row) => [
      row.name.replace(/\(.*\//, '(') + (row.partial ? ' ≥' : ''),
      percent((100 * row.selfRunNs) / wallNs),
      percent(folded.get(placeOfRow(row))),
      percent(own.get(placeOfRow(row))),
    ]),
  ]);

  const rows = new Map(timers.map((row) => [placeOfRow(row), row]));
  const stateOf = (row) => (row ? (row.partial ? 'stopped' : 'timed') : 'not included');
  console.log();
  printTable([
    ["the profiler's ten", 'profiler, own', 'in tickwatch'],
    ...[...own]
      .sort((a, b) => b[1] - a[1])
      .slice(0, 10)
      .map(([place, share]) => [
        place === names.get(place) ? place : `${names.get(place)} (${place.replace(/.*\//, '')})`,
        percent(share),
        stateOf(rows.get(place)),
      ]),
  ]);
}

for (const work of autoWork()) {
  for (const [title, node] of nodesToMeasure()) {
    console.log(`\n${work.title}, ${title}\n`);
    compare(node, work);
  }
}
