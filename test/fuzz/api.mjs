// Random calls on the public API, also from inside sections, getters and other tasks.
import assert from 'node:assert/strict';
import { setImmediate as nextTurn } from 'node:timers/promises';
import * as tw from 'tickwatch';
import { useManualClock } from 'tickwatch/testing';
import { checkSnapshot } from '../../dist/snapshot/model/validate.js';
import * as any from './api-values.mjs';
import { below, fail, flag, junk, oneIn, orJunk, pick, sequences, some, trapped } from './dice.mjs';
import { playerOf } from './player.mjs';
import { expectSoundRunning } from './running.mjs';

const STEPS = 150;
const { StopWatch } = tw;
const defaults = tw.configure();
const clock = useManualClock();
/** What the present sequence has made. */
let made;
let winding = false;

const keep = (list, it) => (list.push(it), it);
const latest = (list, make) => (list.length === 0 ? make() : pick(list.slice(-4)));
const newWatch = () => keep(made.watches, new StopWatch(any.text(), options()));
const newScope = () => keep(made.scopes, tw.scope(any.text(), options()));
const newProfile = () => keep(made.profiles, new tw.Profile(any.text()));
const watch = () => latest(made.watches, newWatch);
const profile = () => latest(made.profiles, newProfile);
const saved = () => orJunk(() => latest(made.snapshots, tw.snapshot));
const meddle = () => void (winding || some(() => player.play()));

function options() {
  return oneIn(20) ? trapped({ level: 0 }, 'level', meddle) : any.watchOptions();
}

function work() {
  meddle();
  clock.advance(below(100));
  if (oneIn(10)) fail();
}

async function asyncWork() {
  work();
  await (flag() ? undefined : new Promise((wake) => made.sleepers.push(wake)));
  work();
}

function* steps() {
  yield work();
  yield work();
}

async function* asyncSteps() {
  yield await asyncWork();
}

/** Gives `run` a function of some kind to time, and sees to what that leaves unfinished. */
function timing(run) {
  const fn = pick([work, work, asyncWork, asyncWork, steps, asyncSteps, junk]);
  if (oneIn(20)) return void run(pick([undefined, null, 1, 'a', {}]));
  const result = run(fn);
  if (fn === asyncWork) result.catch(player.judge);
  if (fn === steps || fn === asyncSteps) made.generators.push(result);
}

function expectSound(snapshot) {
  const flatten = (nodes) => nodes.flatMap((node) => [node, ...flatten(node.children)]);
  assert.doesNotThrow(() => checkSnapshot('snapshot', JSON.parse(JSON.stringify(snapshot))));
  for (const rank of snapshot.ranks) assert(rank.coveredNs <= rank.wallNs);
  for (const row of [...snapshot.timers, ...flatten(snapshot.tree)]) {
    const ordered = [row.minNs, row.p50Ns || row.minNs, row.p99Ns || row.maxNs, row.maxNs];
    assert.deepEqual(
      ordered,
      ordered.toSorted((a, b) => a - b),
    );
    assert(row.minNs <= row.meanNs && row.meanNs <= row.maxNs && row.maxNs <= row.totalNs);
    assert(row.minAtCall <= row.count && row.maxAtCall <= row.count);
  }
  for (const rank of snapshot.ranks) expectSoundRunning(rank);
  return snapshot;
}

const moves = {
  newWatch,
  newScope,
  newProfile,
  get: () => keep(made.watches, StopWatch.get(any.text(), options())),
  find: () => StopWatch.find(any.text()),
  advance: () => clock.advance(oneIn(10) ? pick([-1, NaN, 0.5, '1', 2n ** 62n]) : below(1000)),
  time: () => timing((fn) => tw.time(any.text(), fn, options())),
  timed: () => timing((fn) => tw.timed(fn ?? 0, any.text(), options())()),
  timeOnWatch: () => timing((fn) => watch().time(fn)),
  runProfile: () => timing((fn) => profile().run(fn)),
  scopeOnWatch: () => keep(made.scopes, watch().scope()),
  endScope: () => latest(made.scopes, newScope).end(),
  begin: () => tw.begin(any.text(), options()),
  end: () => tw.end(flag() ? undefined : any.text()),
  endAll: () => tw.endAll(),
  bind: () => keep(made.bound, tw.bind(work)),
  callBound: () => latest(made.bound, () => work)(),
  wake: () => made.sleepers.splice(below(made.sleepers.length), 1)[0]?.(),
  step() {
    // Out of the list meanwhile, since a running generator cannot be stepped.
    const [generator] = made.generators.splice(below(made.generators.length), 1);
    const result = generator?.[pick(['next', 'next', 'return'])]();
    result?.catch?.(player.judge);
    if (generator) made.generators.push(generator);
  },
  countOperations: () => tw.addOperations(any.amount()),
  configure: () => tw.configure(any.settings()),
  logCalls: () => tw.configure({ logCalls: oneIn(3) ? { write() {} } : null }),
  clearAll: () => StopWatch.clearAll(any.clearOptions()),
  snapshot: () => keep(made.snapshots, expectSound(tw.snapshot(any.snapshotOptions()))),
  readProfile: () => keep(made.snapshots, expectSound(profile().snapshot())),
  attach: () => tw.attach(saved(), flag() ? undefined : any.text()),
  merge: () => expectSound(tw.mergeSnapshots(some(saved))),
  subtract() {
    // The two need not be of one recording, so all that is promised is a valid snapshot.
    const text = JSON.stringify(tw.subtractSnapshots(tw.snapshot(), saved()));
    assert.doesNotThrow(() => checkSnapshot('window', JSON.parse(text)));
  },
  reduce: () => tw.reduceRanks(saved(), { absentAsZero: any.toggle() }),
  report: () => tw.writeReport(any.destination(), any.reportOptions()),
  dump: () => StopWatch.dumpTimings(any.destination(), any.text()),
  summary: () => watch().printSummary(any.destination()),
  readClock: () => pick([tw.readClock, tw.clockResolution])(any.clockKind()),
  normalize: () => StopWatch.setDumpNormalizationFactor(any.amount()),
  units: () => pick([tw.SWConvertNanosToUIFriendly, tw.SWSetDefaultAutoUnits])(any.amount()),
  anyFunction: () => tw[pick(FUNCTIONS)](orJunk(watch), any.amount()),
  forge: () => StopWatch.prototype[pick(METHODS)].call(flag() ? junk() : Object.create(watch())),
};

const FUNCTIONS = Object.keys(tw).filter((key) => /^SW(Get|Enable|Start|Stop|Add|Is)/.test(key));
const METHODS = [
  ...['start', 'stop', 'stopIfStarted', 'pause', 'resume', 'elapsedNanos', 'addDelta'],
  ...['addOperations', 'enablePercentiles', 'getPercentile', 'clear', 'destroy', 'release'],
];
for (const method of METHODS) moves[method] = () => watch()[method](any.amount());

/** Ends all that is open. Then nothing may be, and a known call must give its exact figures. */
async function expectToRecover() {
  winding = true;
  do {
    for (const wake of made.sleepers.splice(0)) wake();
    for (const generator of made.generators.splice(0)) generator.return().catch?.(player.judge);
    await nextTurn();
  } while (made.sleepers.length > 0);
  tw.configure({ ...defaults, nested: true, running: flag(), onMisuse: 'ignore' });
  for (const scope of made.scopes) scope.end();
  for (const each of made.watches) each.release();
  tw.endAll();
  StopWatch.clearAll();
  tw.configure({ onMisuse: 'throw' });
  tw.time('known', () => clock.advance(7));
  const { timers, tree, ranks } = tw.snapshot();
  const figures = [...timers, ...tree].map((it) => [it.name, it.count, it.totalNs, it.selfNs]);
  assert.deepEqual([figures, ranks[0].coveredNs], [Array(2).fill(['known', 1, 7, 7]), 7]);
  if (!tw.configure().running) return;
  const running = [...timers, ...tree].flatMap((it) => [it.runNs, it.selfRunNs, it.longestBlockNs]);
  assert.deepEqual([running, ranks[0].untimedRunNs], [Array(6).fill(7), 0]);
}

// The library should have refused whatever the addon refuses, in better words.
const player = playerOf(moves, (error) => /^ERR_TICKWATCH_(?!NATIVE)/.test(error.code));
for (let sequence = 0; sequence < sequences; sequence++) {
  made = { watches: [], scopes: [], profiles: [], snapshots: [], generators: [], sleepers: [] };
  made.bound = [];
  tw.configure({ nested: !oneIn(3), running: flag() });
  winding = false;
  player.deal(['start', 'stop', 'time', 'step', 'wake', 'advance']);
  for (let step = 0; step < STEPS; step++) {
    player.play();
    if (oneIn(10)) await nextTurn();
  }
  await expectToRecover();
}
player.printSummary();
