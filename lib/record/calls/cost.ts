// What one call of some kind costs. It is measured by making such calls, through the same code as
// the program's, on a timer that leaves no row. The OS clock times them, so that the figure holds
// under the manual clock too.
import {
  ASYNC_FUNCTION,
  BESIDE_STORE,
  ENTERS_PROFILE,
  RETURNED_OBJECT,
  OUTLASTS_FUNCTION,
  IN_PROFILE,
  NESTED,
  STOPWATCH,
  WITH_CPU,
  WITH_PERCENTILES,
  WITH_RUNNING,
  AROUND_FUNCTION,
} from '../addon/flags';
import { native } from '../addon/native';
import { updateHooks, whyNoHooks } from '../running/setting';
import { mode, settings, updateNeedsParents } from '../settings/settings';
import { countNew } from '../timers/live-count';
import type { StopWatchOptions } from '../timers/options';
import { DESTROYED, Timer } from '../timers/timer';
import type { Call } from './call';
import { unlogged } from './call-log';
import { runApart } from './context';
import { dispose } from './lifetime';
import { closeCall, enterProfile, openByHand, type SetUp } from './open-close';
import { ProfileRecording } from './profile-recording';
import { runCall } from './run';
import { start, stop } from './start-stop';

const CALLS_IN_A_ROUND = 100;
/** How long all the kinds together are measured in one turn. */
const TURN_NS = 5e6;
const STEADY_TURNS = 3;
/** The program's async hooks would run for every promise, so with those only a few are made. */
const ROUNDS_UNDER_HOOKS = 3;

/** Gives `use` a timer that leaves no row, with no call open above it and the call log silent. */
export function onHiddenTimer<T>(options: StopWatchOptions, use: (timer: Timer) => T): T {
  const timer = Object.assign(new Timer('(overhead)', options), { tree: 'hidden', exempt: true });
  countNew(true);
  try {
    return unlogged(() => runApart(() => use(timer)));
  } finally {
    dispose(timer, DESTROYED);
  }
}

/** What the async functions of a round wait for, and how to fulfil it. */
let pending: Promise<void> | undefined;
let fulfil: (() => void) | undefined;

/**
 * A function like the program's. No microtask can run during a measurement, so it cannot finish.
 * Its `await` is timed instead, and costs about as much as the missing microtask.
 */
function functionOf(kind: number): () => unknown {
  const waiting = async (): Promise<void> => {
    await pending;
  };
  if ((kind & ASYNC_FUNCTION) !== 0) return waiting;
  if ((kind & OUTLASTS_FUNCTION) !== 0) return () => waiting();
  return (kind & RETURNED_OBJECT) !== 0 ? () => settings : () => 1;
}

/**
 * Whether the program has an async hook, for which Node gives each new promise an id. Before Node
 * 24 an AsyncLocalStorage has a hook too, but that runs none of the program's code.
 */
function hasAsyncHook(): boolean {
  const promise = Promise.resolve();
  const keys = Object.getOwnPropertySymbols(promise);
  if (keys.some((key) => key.description === 'kResourceStore')) return false;
  return keys.some(
    (key) => key.description === 'async_id_symbol' && Reflect.get(promise, key) !== 0,
  );
}

function runOnce(timer: Timer, kind: number, fn: () => unknown): Call | undefined {
  let made: Call | undefined;
  const setUp: SetUp = (call) => {
    made = call;
    if ((kind & ENTERS_PROFILE) !== 0) enterProfile(call, new ProfileRecording());
  };
  const needsSetUp = (kind & (ENTERS_PROFILE | OUTLASTS_FUNCTION)) !== 0;
  runCall(timer, fn, undefined, undefined, needsSetUp ? setUp : undefined);
  return made;
}

function makeCalls(timer: Timer, kind: number, fn: () => unknown): void {
  for (let left = CALLS_IN_A_ROUND; left > 0; left--) {
    if ((kind & STOPWATCH) !== 0) {
      start(timer);
      stop(timer);
    } else {
      const call = (kind & AROUND_FUNCTION) === 0 ? openByHand(timer, 0) : runOnce(timer, kind, fn);
      if (call !== undefined) closeCall(call);
    }
  }
}

/** Runs `fn` inside a profile or a store, if calls of this kind were. */
function inSurroundings(timer: Timer, kind: number, fn: () => void): void {
  if ((kind & BESIDE_STORE) !== 0) {
    const { AsyncLocalStorage } = require('node:async_hooks') as typeof import('node:async_hooks');
    new AsyncLocalStorage().run(true, inSurroundings, timer, kind & ~BESIDE_STORE, fn);
  } else if ((kind & (IN_PROFILE | ENTERS_PROFILE)) === IN_PROFILE) {
    runOnce(timer, ENTERS_PROFILE, fn);
  } else {
    fn();
  }
}

/** The cost in the best round until a time, since noise and code not yet compiled only add to it. */
function measureUntil(untilNs: number, kind: number, isUnderHooks: boolean): number {
  const options = { percentiles: (kind & WITH_PERCENTILES) !== 0, cpu: (kind & WITH_CPU) !== 0 };
  const fn = functionOf(kind);
  let bestNs = Infinity;
  const measure = (timer: Timer): void => {
    let [rounds, endNs] = [0, 0];
    while (isUnderHooks ? rounds++ < ROUNDS_UNDER_HOOKS : endNs < untilNs) {
      if ((kind & OUTLASTS_FUNCTION) !== 0) pending = new Promise((done) => (fulfil = done));
      const startNs = native.realNow();
      makeCalls(timer, kind, fn);
      endNs = native.realNow();
      bestNs = Math.min(bestNs, (endNs - startNs) / CALLS_IN_A_ROUND);
      // A hook would take promises that never settle for a leak. Else they are just dropped.
      if (isUnderHooks) fulfil?.();
    }
    pending = fulfil = undefined;
  };
  const { running } = mode;
  const withRunning = (kind & WITH_RUNNING) !== 0 && whyNoHooks() === undefined;
  const flags = (kind & (NESTED | WITH_CPU)) | (withRunning ? WITH_RUNNING : 0);
  try {
    onHiddenTimer(options, (timer) => {
      // It records, nested or not as the kind says, whatever the settings are by now.
      timer.createInCore();
      Object.assign(timer, { on: true, modeVersion: mode.version, flags });
      mode.needsParents = (kind & NESTED) !== 0;
      mode.running ||= withRunning;
      updateHooks();
      inSurroundings(timer, kind, () => {
        measure(timer);
      });
    });
  } finally {
    updateNeedsParents();
    mode.running = running;
    updateHooks();
  }
  return bestNs;
}

/** The processor time of the process's other threads, where V8 compiles. */
function otherThreadsNs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) * 1000 - native.cpuTime()[0];
}

/**
 * Lowers the cost of each kind in `costs` to the least that it measures, and says whether that is
 * final. It is once the costs have stopped falling and V8 has nothing left to compile.
 */
export function measureCosts(costs: Map<number, number>, longestNs: number): boolean {
  const turnNs = Math.min(TURN_NS, longestNs);
  const endNs = native.realNow() + longestNs;
  let steadyTurns = 0;
  do {
    const othersBeforeNs = otherThreadsNs();
    let fell = false;
    for (const [kind, knownNs] of costs) {
      const isUnderHooks = (kind & OUTLASTS_FUNCTION) !== 0 && hasAsyncHook();
      if (isUnderHooks && knownNs < Infinity) continue;
      const ns = measureUntil(native.realNow() + turnNs / costs.size, kind, isUnderHooks);
      fell ||= ns < 0.85 * knownNs;
      costs.set(kind, Math.min(ns, knownNs));
    }
    const isCompiling = otherThreadsNs() - othersBeforeNs > turnNs / 3;
    steadyTurns = fell || isCompiling ? 0 : steadyTurns + 1;
  } while (steadyTurns < STEADY_TURNS && native.realNow() < endNs);
  return steadyTurns === STEADY_TURNS;
}
