// What ten async sections to a request cost an Express server under load on loopback. Each kind of
// timing has several processes, since two alike can differ by more than flat timing costs.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { load, SHOP_SERVER } from './support/load.mjs';
import { nodesToMeasure } from './support/nodes.mjs';
import { against, printTable } from './support/table.mjs';

const KINDS = {
  none: 'no timing',
  flat: 'flat timing',
  nested: 'nested timing',
  running: 'nested timing, running',
  spans: 'OpenTelemetry spans',
};
const kinds = Object.keys(KINDS);
const [PROCESSES, ROUNDS, REQUESTS, WARM_UP] = [3, 40, 500, 12_000];

async function measure(execPath, awaits) {
  const rounds = [];
  for (let left = PROCESSES; left > 0; left--) {
    const servers = {};
    for (const kind of kinds) {
      const child = fork(SHOP_SERVER, [kind, awaits], { execPath });
      servers[kind] = { child, port: (await once(child, 'message'))[0] };
      await load(servers[kind], WARM_UP);
    }
    for (let round = 0; round < ROUNDS; round++) {
      const results = {};
      for (const kind of round % 2 ? kinds.toReversed() : kinds) {
        results[kind] = await load(servers[kind], REQUESTS);
      }
      rounds.push(results);
    }
    for (const { child } of Object.values(servers)) child.disconnect();
  }
  return rounds;
}

function print(title, rounds, targets) {
  /** Noise only ever slows a round, so a kind's figure is the mean of its best tenth of rounds. */
  const best = (kind, figure, order) => {
    const sorted = rounds.map((round) => round[kind][figure]).sort((a, b) => order * (a - b));
    const tenth = sorted.slice(0, sorted.length / 10);
    return tenth.reduce((sum, it) => sum + it) / tenth.length;
  };
  const rate = (kind) => best(kind, 'rate', -1);
  const us = (kind) => best(kind, 'us', 1);
  const lost = (kind) => 100 * (1 - rate(kind) / rate('none'));
  printTable([
    [title, 'requests/s', 'CPU µs each', 'more CPU', 'throughput lost', 'at most', ''],
    ...kinds.map((kind) => [
      KINDS[kind],
      rate(kind).toFixed(0),
      us(kind).toFixed(1),
      `${(100 * (us(kind) / us('none') - 1)).toFixed(1)}%`,
      `${lost(kind).toFixed(1)}%`,
      ...against(lost(kind), kind === 'running' ? undefined : targets[kind], '%'),
    ]),
  ]);
  const ofRunning = 100 * (1 - rate('running') / rate('nested'));
  const verdict = against(ofRunning, targets.running, '%').join(' ');
  console.log(
    `running loses ${ofRunning.toFixed(1)}% of the throughput of nested timing  ${verdict}\n`,
  );
}

for (const [title, node] of nodesToMeasure()) {
  print(title, await measure(node, 0), { flat: 3, nested: 7, running: 12 });
  print(`${title}, 100 untimed awaits`, await measure(node, 100), {});
}
