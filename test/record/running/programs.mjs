// Random async programs, and what runs one on the product and on the reference at once.
import { AsyncResource } from 'node:async_hooks';
import { access, promises } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import fc from 'fast-check';
import { StopWatch, begin, bind, end, scope, time } from 'tickwatch';
import { advance } from '../../support/recording.mjs';
import { Reference } from './reference.mjs';

const FAILURE = new Error('planned');
/** A section with this level is filtered out. */
export const MUTED_LEVEL = 9;

const WITHIN_A_TURN = {
  then: (fn) => Promise.resolve().then(fn),
  microtask: (fn) => queueMicrotask(fn),
  nextTick: (fn) => process.nextTick(fn),
};
const FROM_THE_LOOP = {
  immediate: (fn) => setImmediate(fn),
  timeout: (fn) => setTimeout(fn, 0),
  file: (fn) => access(process.execPath, fn),
  promisedFile: (fn) => promises.access(process.execPath).then(fn),
};

const kind = (...kinds) => fc.constantFrom(...kinds);
const name = kind('a', 'b', 'c');
const via = kind(...Object.keys(WITHIN_A_TURN), ...Object.keys(FROM_THE_LOOP));
const weighted = (weight, fields) => ({ weight, arbitrary: fc.record(fields) });
const work = { kind: kind('work'), ns: fc.integer({ min: 1, max: 99 }) };

const { steps } = fc.letrec((tie) => {
  const body = tie('steps');
  return {
    steps: fc.array(tie('step'), { maxLength: 5 }),
    step: fc.oneof(
      { maxDepth: 4, depthSize: 'max' },
      weighted(4, work),
      weighted(4, { kind: kind('wait'), via }),
      weighted(3, { kind: kind('throw', 'clear', 'check', 'step', 'step', 'recall', 'recall') }),
      weighted(5, { kind: kind('sync', 'await', 'spawn', 'spawn'), name, body }),
      weighted(2, { kind: kind('byHand'), how: kind('scope', 'begin', 'start'), name, body }),
      weighted(1, { kind: kind('paused'), name, bodies: fc.tuple(body, body, body) }),
      weighted(1, { kind: kind('generator'), name, bodies: fc.tuple(body, body) }),
      weighted(2, { kind: kind('later'), via, body }),
      weighted(2, { kind: kind('untimed', 'muted', 'bind', 'resource'), body }),
    ),
  };
});

export const programs = fc.array(steps, { minLength: 1, maxLength: 3 });

/** Runs a program to its end. `check` gets the reference wherever the program asks, and at the end. */
export async function run(program, nested, check) {
  const reference = new Reference(nested);
  const top = reference.context;
  const [generators, stored, watches, errors] = [[], [], [], []];
  let pending = 0;
  let begun = 0;

  const forgive = (error) => void (error === FAILURE || errors.push(error));
  const watchOf = (it) => watches[watches.push(new StopWatch(it)) - 1];

  /** Every piece of code does some work, so that a wrong owner always shows. */
  function work(ns = 1) {
    advance(ns);
    reference.work(ns);
  }

  function schedule(how, fn) {
    const { context } = reference;
    pending++;
    (WITHIN_A_TURN[how] ?? FROM_THE_LOOP[how])(() => {
      pending--;
      if (how in FROM_THE_LOOP) reference.turn();
      reference.switchTo(context);
      fn();
    });
  }

  /** Runs a body up to its first wait. */
  function start(body) {
    return drive(stepsOf(body, true));
  }

  /** A body yields the promises that it waits for, and this awaits them. */
  async function drive(waits) {
    for (let next = waits.next(); !next.done;) {
      const { context } = reference;
      let method = 'next';
      try {
        await next.value;
      } catch (error) {
        forgive(error);
        method = 'throw';
      }
      reference.switchTo(context);
      next = waits[method](FAILURE);
    }
  }

  const runSync = (body) => void stepsOf(body, false).next();

  function callSync(step) {
    const call = reference.make(step.name);
    let failed = true;
    try {
      time(step.name, () => reference.enterAroundSync(call, () => runSync(step.body)));
      failed = false;
    } finally {
      reference.close(call, failed);
    }
  }

  // The reference closes when the product does: at the reaction to the function's promise.
  function callAsync(step) {
    const call = reference.make(step.name);
    return time(step.name, () => {
      const promise = reference.enterAround(call, () => start(step.body));
      promise.then(
        () => reference.close(call),
        () => reference.close(call, true),
      );
      return promise;
    });
  }

  function makeGenerator({ name, bodies }) {
    function* pieces() {
      yield runSync(bodies[0]);
      runSync(bodies[1]);
    }
    generators.push({ call: reference.make(name), generator: time(name, pieces) });
  }

  function takeStep() {
    if (generators.length === 0 || reference.encloses(generators[0].call)) return;
    const { call, generator } = generators.shift();
    let result;
    try {
      result = reference.enterAround(call, () => generator.next());
    } finally {
      if (result?.done === false) {
        reference.pause(call);
        generators.push({ call, generator });
      } else reference.close(call, result === undefined);
    }
  }

  function store(wrap, body) {
    const { context } = reference;
    stored.push(wrap(() => reference.within(context, () => runSync(body))));
  }

  const OPENERS = {
    scope(it) {
      const section = scope(it);
      return () => section.end();
    },
    begin: (it) => (begin(it), () => end(it)),
    start(it) {
      const watch = watchOf(it).start();
      return () => watch.stop();
    },
  };

  function* byHand({ how, name, body }, mayWait) {
    // `end` finds its section by name, so no two that may overlap share one.
    const label = how === 'begin' ? `${name}${begun++}` : name;
    const call = reference.make(label);
    const close = OPENERS[how](label);
    reference.enterByHand(call);
    try {
      yield* stepsOf(body, mayWait);
    } finally {
      close();
      reference.close(call);
    }
  }

  function* paused({ name, bodies: [before, during, after] }, mayWait) {
    const call = reference.make(name);
    const watch = watchOf(name).start();
    reference.enterByHand(call);
    try {
      yield* stepsOf(before, mayWait);
      watch.pause();
      reference.pause(call);
      yield* stepsOf(during, mayWait);
      if (reference.encloses(call)) return;
      watch.resume();
      reference.enterByHand(call);
      yield* stepsOf(after, mayWait);
    } finally {
      watch.stop();
      reference.close(call);
    }
  }

  const AT_ONCE = {
    work: ({ ns }) => work(ns),
    throw() {
      throw FAILURE;
    },
    clear: () => (StopWatch.clearAll(), reference.clear()),
    check: () => check(reference),
    sync: callSync,
    await: callSync,
    spawn: (step) => callAsync(step).catch(forgive),
    wait() {},
    generator: makeGenerator,
    step: takeStep,
    later: ({ via, body }) => schedule(via, () => start(body).catch(forgive)),
    untimed: ({ body }) => start(body).catch(forgive),
    muted: ({ body }) => time('muted', () => runSync(body), { level: MUTED_LEVEL }),
    bind: ({ body }) => store(bind, body),
    resource: ({ body }) => store((fn) => AsyncResource.bind(fn), body),
    recall: () => stored.shift()?.(),
  };

  function* stepsOf(body, mayWait) {
    work();
    for (const step of body) {
      if (step.kind === 'byHand') yield* byHand(step, mayWait);
      else if (step.kind === 'paused') yield* paused(step, mayWait);
      else if (step.kind === 'await' && mayWait) yield callAsync(step);
      else if (step.kind === 'wait' && mayWait) yield new Promise((go) => schedule(step.via, go));
      else AT_ONCE[step.kind](step);
      work();
    }
  }

  // The first section switches the hooks on, and they cannot see an `await` from before that.
  scope('first').end();
  StopWatch.clearAll();
  for (const body of program) AT_ONCE.later({ via: 'immediate', body });
  do {
    await nextTurn();
    reference.turn();
    reference.switchTo(top);
    work();
    try {
      AT_ONCE.step();
      AT_ONCE.recall();
    } catch (error) {
      forgive(error);
    }
    await nextTurn();
  } while (pending + generators.length + stored.length > 0);
  check(reference);
  for (const watch of watches) watch.destroy();
  if (errors.length > 0) throw errors[0];
}
