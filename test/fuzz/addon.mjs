// Random calls on the addon itself, with none of the library's checks and garbage in the slots.
import assert from 'node:assert/strict';
import { loadAddon } from '../support/addon.mjs';
import { below, fail, flag, name, ODD_NUMBERS, oneIn, orJunk, pick } from './dice.mjs';
import { sequences, some, trapped } from './dice.mjs';
import { playerOf } from './player.mjs';

const STEPS = 600;
const OVER_THE_CAP = 1;
const WITH_RUNNING = 1024;
const FAILED = 2048;
const addon = loadAddon();
let connection;

// Ids are dealt out from 1, so small ones are often live, and as often stale.
const id = () => below(9);
const upTo = (most) => () => below(most + 1);
const ns = () => (oneIn(8) ? pick(ODD_NUMBERS) : below(1000));
const leap = () => (oneIn(60) ? 2n ** BigInt(below(64)) : BigInt(below(1000)));

function texts() {
  const list = some(name);
  return oneIn(5) ? trapped(list, 0, oneIn(4) ? fail : player.play) : list;
}

/** An encoded row ends with its failures, its running time, and three numbers for functions. */
function expectSoundRow([numbers]) {
  const [failed, , , ...runningNs] = numbers.subarray(-9, -3);
  assert(failed <= numbers[1], `${failed} of ${numbers[1]} calls failed`);
  assert(Math.min(failed, ...runningNs) >= 0, `running times of ${runningNs}`);
}

/** A few nodes with the figures of a real timer, and some numbers spoiled. */
function forest() {
  const [row, strings] = connection.readTimer(id());
  const nodes = some((_, place) => [below(place + 1), below(2), below(2), 1, ...row], 4);
  const numbers = Float64Array.from([nodes.length, ...nodes.flat()]);
  while (oneIn(2)) numbers[below(numbers.length)] = ns();
  return [oneIn(10) ? numbers.subarray(0, below(numbers.length)) : numbers, strings];
}

const ARGUMENTS = {
  createTimer: [name],
  configureTimer: [id, flag, () => oneIn(4), upTo(3), upTo(7), () => (flag() ? 0 : ns()), texts],
  readTimer: [id],
  readFigure: [id, upTo(4)],
  markPartial: [id],
  clearTimer: [id],
  disposeTimer: [id, flag],
  elapsed: [id],
  discard: [id, id],
  pause: [id, id],
  resume: [id, id, id],
  noteYield: [],
  closeUntracked: [() => (flag() ? OVER_THE_CAP : id()), ns, flag],
  latestCall: [id],
  addOperations: [id, id, ns],
  createProfile: [upTo(4)],
  readProfile: [id],
  dropProfile: [id],
  configure: [upTo(2), flag, upTo(5), () => pick([0, 0, 1, 5])],
  setRunning: [flag, name],
  warn: [name, name],
  readRanks: [() => oneIn(4), flag],
  clear: [flag, () => (oneIn(3) ? undefined : texts())],
  setMaxRanks: [upTo(3)],
  describeClock: [],
  now: [],
  cpuTime: [],
  hasIdleClock: [],
  useManualClock: [() => !oneIn(5)],
  advance: [leap],
};

function call(method, args) {
  const result = connection[method](...args.map((value) => orJunk(() => value)));
  const numbers = result?.[0] instanceof Float64Array ? result[0] : [result];
  for (const it of numbers) assert(typeof it !== 'number' || Number.isFinite(it), method);
  if (method === 'readTimer') expectSoundRow(result);
}

function callThroughSlots(method) {
  const words = new Uint32Array(connection.slots);
  const flags = below(32) | (oneIn(3) ? 0 : WITH_RUNNING) | (oneIn(4) ? FAILED : 0);
  words.set([id(), id(), flags, id()]);
  new Float64Array(connection.slots)[2] = flag() ? id() : ns();
  while (oneIn(8)) words[below(words.length)] = below(2 ** 32);
  connection[method]();
}

const moves = { attach: () => call('attach', [id(), ...forest()]) };
for (const [method, makers] of Object.entries(ARGUMENTS)) {
  moves[method] = () =>
    call(
      method,
      makers.map((make) => make()),
    );
}
const FAST_CALLS = ['start', 'stop', 'open', 'close', 'addDelta', 'switchTo', 'startBlock'];
for (const method of FAST_CALLS) moves[method] = () => callThroughSlots(method);

/** Past the limit on one name's open calls, the addon keeps no record of a call. */
function openPastTheCap() {
  const words = new Uint32Array(connection.slots);
  for (let calls = 0; calls < 100_050; calls++) {
    words.set([OVER_THE_CAP, 0, 0, 0]);
    connection.open();
  }
}

const player = playerOf(moves, (error) => error.code === 'ERR_TICKWATCH_NATIVE');
for (let sequence = 0; sequence < sequences; sequence++) {
  // To the addon, connections with different ids are different threads, which read and clear each other.
  const threads = [0, 1].map(() => addon.connect(below(4)));
  for (connection of threads) {
    connection.useManualClock(true);
    for (const each of 'abc') connection.createTimer(each);
    if (sequence % 10 === 9) openPastTheCap();
  }
  player.deal([...FAST_CALLS, 'open', 'advance']);
  for (let step = 0; step < STEPS; step++) {
    if (oneIn(50)) connection = pick(threads);
    player.play();
  }
}
player.printSummary();
