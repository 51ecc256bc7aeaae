import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { expect } from 'chai';
import { send, serving } from '../../support/http.mjs';
import { root, scratchFolder } from '../../support/process.mjs';

const ODD_NAME = 'say "hi"\\\n時';
const PATIENCE_MS = 180_000;
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);
/** In milliseconds. One service is fast and the other slow, so neither has the joint quantiles. */
const SAMPLES = [range(1, 700), range(701, 1000)];

const SERVICE = `
  const { configure, report, StopWatch, time } = require('tickwatch');
  const clock = require('tickwatch/testing').useManualClock();
  const samples = JSON.parse(process.argv[1]);
  configure({ nested: true, running: true });
  StopWatch.clearAll();
  time('request', async () => {
    time('render', () => clock.advance(samples.length * 1e6));
    await null;
    throw new Error('on purpose');
  }).catch(() => {});
  clock.advance(2e9);
  for (const ms of samples) {
    StopWatch.get('query', { percentiles: true }).addDelta(ms * 1e6);
  }
  StopWatch.get(${JSON.stringify(ODD_NAME)}).addDelta(1e9);
  const server = require('node:http').createServer((request, response) => {
    response.setHeader('Content-Type', 'text/plain; version=0.0.4; charset=utf-8');
    response.end(report({ format: 'prometheus' }));
  });
  server.listen(0, '127.0.0.1', () => console.log(server.address().port));`;

describe('a real Prometheus that scrapes two processes', () => {
  const children = [];
  let port;

  function start(command, args, stdio) {
    const child = spawn(command, args, { cwd: root, stdio, timeout: 2 * PATIENCE_MS });
    children.push({ child, ended: once(child, 'exit') });
    return child;
  }

  async function startService(samples) {
    const args = ['-e', SERVICE, JSON.stringify(samples)];
    const child = start(process.execPath, args, ['ignore', 'pipe', 'inherit']);
    return `127.0.0.1:${Number(await once(child.stdout, 'data'))}`;
  }

  async function query(text) {
    const { body } = await send(port, `/api/v1/query?query=${encodeURIComponent(text)}`);
    return JSON.parse(body).data.result.map(({ value }) => Number(value[1]));
  }

  before(async () => {
    const folder = scratchFolder();
    const targets = await Promise.all(SAMPLES.map(startService));
    const job = { job_name: 'services', scrape_interval: '1s', static_configs: [{ targets }] };
    writeFileSync(join(folder, 'config.yml'), JSON.stringify({ scrape_configs: [job] }));
    port = await serving(undefined, (free) => free.port);
    const flags = [
      `--config.file=${join(folder, 'config.yml')}`,
      `--storage.tsdb.path=${join(folder, 'data')}`,
      `--web.listen-address=127.0.0.1:${port}`,
      '--log.level=error',
    ];
    start('prometheus', flags, 'inherit');

    const deadline = Date.now() + PATIENCE_MS;
    while ((await query('sum(up)').catch(() => []))[0] !== 2) {
      if (Date.now() > deadline) throw new Error('Prometheus did not scrape both services');
      await delay(250);
    }
  });

  after(async () => {
    for (const { child } of children) child.kill();
    await Promise.all(children.map(({ ended }) => ended));
  });

  /** A scrape that a busy machine let time out leaves a gap, which this looks past. */
  const latest = (selector) => `last_over_time(${selector}[5m])`;
  const sumOf = async (selector) => (await query(`sum(${latest(selector)})`))[0];

  it('sums calls and seconds', async () => {
    expect(await sumOf('tickwatch_calls_total{name="query"}')).to.equal(1000);
    expect(await sumOf('tickwatch_call_duration_seconds_count{name="query"}')).to.equal(1000);
    expect(await sumOf('tickwatch_call_seconds_total{name="query"}')).to.be.closeTo(500.5, 1e-9);
    expect(await sumOf('tickwatch_call_duration_seconds_sum')).to.be.closeTo(500.5, 1e-9);
  });

  it('sums running time and failures, and finds the longest block', async () => {
    expect(await sumOf('tickwatch_run_seconds_total{name="request"}')).to.be.closeTo(1, 1e-9);
    expect(await sumOf('tickwatch_self_run_seconds_total{name="request"}')).to.equal(0);
    expect(await sumOf('tickwatch_failed_calls_total')).to.equal(2);
    expect(await query(`max(${latest('tickwatch_longest_block_seconds')})`)).to.eql([0.7]);
    expect(await sumOf('tickwatch_untimed_run_seconds_total')).to.equal(4);
    expect(await sumOf('tickwatch_idle_seconds_total')).to.equal(0);
  });

  it('adds up the buckets exactly', async () => {
    // 2^29 ns is 536.87 ms.
    expect(await sumOf('tickwatch_call_duration_seconds_bucket{le="0.536870912"}')).to.equal(536);
  });

  it('answers quantiles over both', async () => {
    const buckets = `sum by (le) (${latest('tickwatch_call_duration_seconds_bucket')})`;
    // The samples are evenly spread, so within a full bucket interpolation is right to 1 ms.
    for (const quantile of [0.1, 0.5, 0.75]) {
      const [seconds] = await query(`histogram_quantile(${quantile}, ${buckets})`);
      expect(seconds).to.be.closeTo(quantile, 0.001);
    }
  });

  it('keeps quotes, backslashes and newlines in a name', async () => {
    expect(await sumOf(`tickwatch_calls_total{name=${JSON.stringify(ODD_NAME)}}`)).to.equal(2);
  });
});
