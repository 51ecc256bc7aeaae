// What `live` costs the example server: its throughput while it is watched, and its memory.
import { fork, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import autocannon from 'autocannon';
import { snapshotOfProcess } from '../dist/live/read.js';
import { CLI } from '../test/support/programs.mjs';
import { cpuUs, load, SHOP_SERVER, urlOf } from './support/load.mjs';
import { nodesToMeasure } from './support/nodes.mjs';
import { against, median, printTable } from './support/table.mjs';

const [SECONDS, WARM_UP, MEMORY_RUNS, READINGS] = [120, 30_000, 5, 20];
/** A reading and its table take a small part of this. */
const NEAR_MS = 100;

async function ask(child, message) {
  child.send(message);
  return (await once(child, 'message'))[0];
}

/** The mean of some figures, and the half width of its 95% interval. */
function meanOf(figures) {
  const mean = figures.reduce((sum, it) => sum + it) / figures.length;
  const squares = figures.reduce((sum, it) => sum + (it - mean) ** 2, 0);
  return [mean, 2 * Math.sqrt(squares / (figures.length - 1) / figures.length)];
}

/** Runs `tickwatch top` until it has printed so many tables, and gives the time of each. */
async function runTop(execPath, pid, interval, count) {
  const args = [CLI, 'top', pid, '--interval', interval, '--count', count];
  const top = spawn(execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  const times = [];
  top.stdout.on('data', () => times.push(performance.now()));
  if ((await once(top, 'close'))[0] !== 0) throw new Error('top failed');
  return times;
}

/**
 * Whole seconds differ by a tenth on a shared machine, which would hide a loss of 1%. So the
 * requests of the moments around each reading are set against those just before and after.
 */
async function throughput(execPath) {
  const child = fork(SHOP_SERVER, ['live', 0], { execPath });
  const server = { child, port: (await once(child, 'message'))[0] };
  await load(server, WARM_UP);
  const responses = [];
  const run = autocannon({ url: urlOf(server), connections: 20, duration: SECONDS + 30 });
  run.on('response', () => responses.push(performance.now()));
  const tables = await runTop(execPath, child.pid, 1, SECONDS + 1);
  run.stop();
  if ((await run).non2xx > 0) throw new Error('some requests failed');

  const countBefore = (endMs) =>
    responses.filter((ms) => ms >= endMs - NEAR_MS && ms < endMs).length;
  const perSecond = (1000 * responses.length) / (responses.at(-1) - responses[0]);
  const [lost, error] = meanOf(
    tables.slice(0, -1).map((ms) => {
      const [before, near, after] = [-0.8, 0.2, 1.2].map((it) => countBefore(ms + it * NEAR_MS));
      return (100 * ((before + after) / 2 - near)) / perSecond;
    }),
  );

  const beforeUs = await cpuUs(child);
  await runTop(execPath, child.pid, 0.1, READINGS - 1);
  const us = ((await cpuUs(child)) - beforeUs) / READINGS;
  child.disconnect();
  return [
    ['requests a second', perSecond.toFixed(0)],
    [
      'lost to top, once a second',
      `${lost.toFixed(2)}% ± ${error.toFixed(2)}`,
      ...against(lost, 1, '%'),
    ],
    ["the server's CPU time for a reading", `${us.toFixed(0)} µs`],
  ];
}

/** A process with a tree, which switches `live` on when it is told to. */
const withTree = (nodes) => `
  import { configure } from 'tickwatch';
  import { recordTree } from './bench/support/large-tree.mjs';
  recordTree(${nodes}, 8);
  const settled = () => new Promise((done) => setTimeout(done, 200));
  process.on('message', async (live) => {
    if (live === 'stuck') for (process.send(0), live = Date.now() + 5000; Date.now() < live; );
    configure({ live: Boolean(live) });
    gc();
    await settled();
    if (process.connected) process.send(process.memoryUsage.rss());
  });`;

async function memoryAndDelay(execPath, nodes) {
  const runs = [];
  for (let left = MEMORY_RUNS; left > 0; left--) {
    const execArgv = ['--expose-gc', '--input-type=module', '-e', withTree(nodes)];
    const child = fork('-', { execPath, execArgv });
    await ask(child, false);
    const [off, on] = [await ask(child, false), await ask(child, true)];
    for (let reading = 0; reading < READINGS; reading++) await snapshotOfProcess(child.pid);
    const read = await ask(child, true);
    await ask(child, 'stuck');
    const start = performance.now();
    const { status } = spawnSync(execPath, [CLI, 'report', '--pid', child.pid], {
      stdio: 'ignore',
    });
    if (status !== 0) throw new Error('the report failed');
    runs.push([on - off, read - off, performance.now() - start]);
    child.kill();
    await once(child, 'exit');
  }
  const [on, read, ms] = [0, 1, 2].map((at) => median(runs.map((run) => run[at])));
  const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;
  return [
    [`${nodes} nodes: more memory with live`, megabytes(on)],
    [`${nodes} nodes: the same after ${READINGS} readings`, megabytes(read)],
    [
      `${nodes} nodes: report --pid while stuck`,
      `${ms.toFixed(0)} ms`,
      ...against(ms, 1000, ' ms'),
    ],
  ];
}

for (const [title, node] of nodesToMeasure()) {
  printTable([
    [title, 'measured', 'at most', ''],
    ...(await throughput(node)),
    ...(await memoryAndDelay(node, 10)),
    ...(await memoryAndDelay(node, 10_000)),
  ]);
  console.log();
}
