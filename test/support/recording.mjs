// Recording on the manual clock, from a clean state in each test.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect } from 'chai';
import { StopWatch, configure, endAll, snapshot } from 'tickwatch';
import { useManualClock } from 'tickwatch/testing';
import { runScript } from './process.mjs';

export const MS = 1e6;
const defaults = configure();
let clock;
let sleepers = [];
let nowNs = 0;

// A shared stopwatch with no figures is in no snapshot, and would keep its options for later tests.
// So the one-letter names, which many files use, are looked for in any case.
function reset() {
  configure({ ...defaults, onMisuse: 'ignore' });
  endAll();
  const names = snapshot({ threads: 'own' }).timers.map(({ name }) => name);
  for (const name of [...names, ...'abcdefghijklmnopqrstuvwxyz']) StopWatch.find(name)?.destroy();
  configure(defaults);
  StopWatch.clearAll();
}

/** Gives each test of the enclosing suite the default settings, no figures, and the manual clock. */
export function onManualClock(settings = {}) {
  beforeEach(() => {
    clock = useManualClock();
    startOver(settings);
  });
  afterEach(() => {
    reset();
    clock.restore();
  });
}

/** The same within a test. */
export function startOver(settings = {}) {
  sleepers = [];
  reset();
  configure(settings);
}

export function advance(ns) {
  nowNs += ns;
  clock.advance(ns);
}

/** A promise that `play` fulfils once that much manual time has passed. */
export const sleep = (ns) => new Promise((wake) => sleepers.push({ atNs: nowNs + ns, wake }));

/** Moves the clock from one sleeper to the next until none is left, and gives the result. */
export async function play(promise) {
  promise?.catch(() => {});
  for (await nextTurn(); sleepers.length > 0; await nextTurn()) {
    const { atNs, wake } = sleepers.sort((a, b) => a.atNs - b.atNs).shift();
    advance(Math.max(0, atNs - nowNs));
    wake();
  }
  return promise;
}

/** One sample of that length on a stopwatch. */
export function lap(watch, ns) {
  watch.start();
  advance(ns);
  return watch.stop();
}

export const row = (name, from = snapshot()) => from.timers.find((timer) => timer.name === name);

export const rows = () => snapshot().timers;

export const node = (path, from = snapshot()) =>
  path.split('/').reduce((at, name) => at?.children.find((it) => it.name === name), {
    children: from.tree,
  });

/** The tree as `{ 'parent/child': value }`; by default the value is the count. */
export function paths(pick = (it) => it.count, nodes = snapshot().tree, above = '') {
  const entries = nodes.flatMap((it) => [
    [above + it.name, pick(it)],
    ...Object.entries(paths(pick, it.children, `${above}${it.name}/`)),
  ]);
  return Object.fromEntries(entries);
}

/** What `fn` throws. */
export function thrownBy(fn) {
  try {
    fn();
  } catch (error) {
    return error;
  }
  return expect.fail('nothing was thrown');
}

/** A destination that keeps what it is given. */
export function sink() {
  const kept = { text: '', write: (text) => (kept.text += text) };
  return kept;
}

/** Runs an async function in a process of its own, with the package, and gives what it returns. */
export function inProcess(fn, options) {
  const { stdout, stderr, status } = runScript(
    `Promise.resolve((${fn})({ ...require('tickwatch'), ...require('tickwatch/testing') }))
       .then((result) => console.log(JSON.stringify(result ?? null)))`,
    options,
  );
  expect(status, stderr).to.equal(0);
  return JSON.parse(stdout);
}
