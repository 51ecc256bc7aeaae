// Prints a snapshot with every field in use. test/fixtures/snapshots/version-1.json came from here,
// and with the argument `running`, version-1-running.json.
const { once } = require('node:events');
const { isMainThread, Worker } = require('node:worker_threads');
const tickwatch = require('tickwatch');
const { useManualClock } = require('tickwatch/testing');

const { attach, begin, configure, Profile, StopWatch, time, writeReport } = tickwatch;
const clock = useManualClock();
const pass = (ms) => clock.advance(ms * 1e6);

function worker() {
  const step = () => {
    pass(50);
    new StopWatch('größe 測定 🚀').addDelta(0.5);
    // A thenable that is no promise brings a warning.
    return { then() {} };
  };
  time('step', step, { tree: 'each' });
  pass(25);
}

function parseTwice() {
  const options = { percentiles: true, cpu: true, groups: 'compiler', expectedIntervalNs: 20e6 };
  const parse = new StopWatch('parse', options).enableMinMax().enableStdDev().disableAutoUnits();
  parse.clear();
  parse.time(() => pass(10));
  pass(10);
  parse.start();
  pass(10);
  parse.pause();
  parse.resume();
  pass(20);
  parse.stop();
  parse.addOperations(2048);
}

async function fetchTwiceAtOnce() {
  const finish = [];
  const fetch = () => time('fetch', () => new Promise((resolve) => finish.push(resolve)));
  for (const call of [fetch(), fetch()]) {
    pass(10);
    finish.shift()();
    await call;
  }
}

async function main() {
  configure({ nested: true, timeline: 100 });
  const service = new Profile('service');
  service.run(() => pass(5));
  const remote = service.snapshot();
  StopWatch.get('service').destroy();
  StopWatch.clearAll();
  await once(new Worker(__filename), 'exit');

  pass(25);
  begin('build');
  parseTwice();
  pass(10);
  await fetchTwiceAtOnce();
  attach(remote);
  pass(20);
  writeReport('stdout', { format: 'json' });
}

/** The fields that came after the first release. Only calls without `running` share CPU time. */
async function withRunning() {
  configure({ nested: true });
  StopWatch.clearAll();
  await Promise.all([
    time('sleep', async () => {}, { cpu: true }),
    time('spin', async () => pass(10), { cpu: true }),
  ]);
  configure({ running: true });
  const query = async () => {
    pass(5);
    await new Promise((resolve) => setImmediate(resolve));
    pass(15);
    throw new Error('no such table');
  };
  const request = time('request', async () => {
    time('render', () => pass(60));
    await time('query', query).catch(() => pass(10));
  });
  pass(100);
  await request;
  writeReport('stdout', { format: 'json' });
}

if (process.argv[2] === 'running') withRunning();
else if (isMainThread) main();
else worker();
