// What `live` costs the example server: its throughput while it is watched, and its memory.
import { fork, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { snapshotOfProcess } from '../dist/live/read.js';
import { CLI } from '../test/support/programs.mjs';
import { cpuUs, load, SHOP_SERVER } from './support/load.mjs';
import { nodesToMeasure } from './support/nodes.mjs';
import { against, median, printTable } from './support/table.mjs';

const WATCHER = new URL('support/watcher.mjs', import.meta.url);
const [ROUNDS, WARM_UP, MEMORY_RUNS, READINGS] = [40, 30_000, 5, 20];
/** Noise hides a loss of 1%, so the server is also read this many times a second. */
const OFTEN = 20;
const PER_SECOND = [0, 1, OFTEN];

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

/** One process is watched and not watched in turn, for about a second at a time. */
async function throughput(execPath) {
  const child = fork(SHOP_SERVER, ['live', 0], { execPath });
  const server = { child, port: (await once(child, 'message'))[0] };
  await load(server, WARM_UP);
  const amount = Math.round(0.9 * (await load(server, WARM_UP / 3)).rate);
  const watcher = fork(WATCHER, [child.pid], { execPath });
  await once(watcher, 'message');
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const rates = {};
    for (const perSecond of round % 2 ? PER_SECOND.toReversed() : PER_SECOND) {
      await ask(watcher, perSecond);
      rates[perSecond] = (await load(server, amount)).rate;
      const readings = await ask(watcher, 0);
      if (readings > 0 !== perSecond > 0) throw new Error(`${readings} readings in a round`);
    }
    rounds.push(rates);
  }

  await ask(watcher, OFTEN);
  const beforeUs = await cpuUs(child);
  await sleep(3000);
  const us = ((await cpuUs(child)) - beforeUs) / (await ask(watcher, 0));
  for (const each of [watcher, child]) each.disconnect();

  const lost = (perSecond) => meanOf(rounds.map((it) => 100 * Math.log(it[0] / it[perSecond])));
  const row = (title, [mean, error], target) => [
    title,
    `${mean.toFixed(2)}% ± ${error.toFixed(2)}`,
    ...against(mean, target, '%'),
  ];
  const perReading = lost(OFTEN).map((it) => it / OFTEN);
  return [
    ['requests a second', median(rounds.map((it) => it[0])).toFixed(0)],
    row('lost, watched once a second', lost(1), 1),
    row(`lost, watched ${OFTEN} times a second`, lost(OFTEN)),
    row(`the same over ${OFTEN}`, perReading, 1),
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
