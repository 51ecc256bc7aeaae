// A program must behave the same with `running` as without. Each has a process of its own, since
// hooks depend on what came first.
import { expect } from 'chai';
import { runScript } from '../../support/process.mjs';
import { TIMINGS } from './figures.mjs';

/**
 * Runs `program({ time, see, later })`. It gives what that saw, and what the section `last`
 * ran. After the program, that section sleeps beside untimed work, and then runs for 1 ns.
 */
function run(program, settings) {
  const { stdout, stderr, status } = runScript(`
    const { configure, snapshot, time } = require('tickwatch');
    const clock = require('tickwatch/testing').useManualClock();
    configure(${JSON.stringify(settings)});
    const seen = [];
    const see = (it) => void seen.push(it);
    const later = () => new Promise(setImmediate);
    (${program})({ time, see, later }).then(async () => {
      const before = snapshot().ranks[0].untimedRunNs;
      const untimed = later().then(() => clock.advance(10));
      await time('last', async () => (clock.advance(1), await untimed, clock.advance(2)));
      const { timers, ranks } = snapshot();
      const { runNs, longestBlockNs } = timers.find((it) => it.name === 'last');
      const open = timers.filter((it) => it.open).map((it) => it.name);
      const last = [runNs, longestBlockNs, ranks[0].untimedRunNs - before];
      console.log(JSON.stringify({ seen, open, last }));
    });`);
  expect(status, stderr).to.equal(0);
  return JSON.parse(stdout);
}

function withHook(when) {
  return `async ({ time, see, later }) => {
    const hooks = require('node:async_hooks');
    const storage = new hooks.AsyncLocalStorage();
    const types = new Map();
    const init = (id, type) => types.set(id, type);
    const hook = hooks.createHook({ init });
    const look = () => see([storage.getStore(), types.get(hooks.executionAsyncId())]);
    if (${when === 'before'}) hook.enable(), storage.enterWith('early');
    await time('first', later);
    hook.enable();
    const steps = async () => {
      await null;
      look();
      for (const wait of [setImmediate, process.nextTick, queueMicrotask, setTimeout])
        await new Promise((go) => wait(() => go(look())));
    };
    await Promise.all(['a', 'b'].map((store) => storage.run(store, () => time(store, steps))));
    if (${when === 'for a while after'}) hook.disable(), storage.disable();
    await later();
  }`;
}

const PROGRAMS = {
  'the order of its microtasks and ticks': async ({ time, see, later }) => {
    const { scope } = require('tickwatch');
    const count = async (name) => {
      for (let step = 0; step < 5; step++) see(name + (await step));
    };
    const section = scope('by hand');
    process.nextTick(see, 'tick');
    queueMicrotask(() => see('microtask'));
    time('a', () => count('a')).then(() => see('a ended'));
    time('b', async () => ({ then: (go) => go(see('thenable')) })).then(() => see('b ended'));
    await Promise.all([count('untimed'), count('other'), later()]);
    section.end();
  },
  'its own hook and storage, enabled before the first section': withHook('before'),
  'its own hook and storage, enabled after the first section': withHook('after'),
  'its own hook and storage, enabled for a while': withHook('for a while after'),
  'frozen promises and resources': async ({ time, see, later }) => {
    const { AsyncResource } = require('node:async_hooks');
    const early = Object.freeze(Promise.resolve('early'));
    await time('a', async () => {
      see(await early);
      see(await Object.freeze(later().then(() => 'late')));
      see(Object.freeze(new AsyncResource('any')).runInAsyncScope(() => 'resource'));
    });
  },
  'when a promise is collected': async ({ time, see, later }) => {
    const weak = await time('a', async () => new WeakRef(Promise.resolve().then(() => 'any')));
    await later();
    globalThis.gc();
    see(weak.deref() === undefined);
  },
  'a stack overflow that it catches': async ({ time, see, later }) => {
    const { AsyncResource } = require('node:async_hooks');
    const { bind } = require('tickwatch');
    const dives = [
      (dive) => time('deep', dive),
      (dive) => time('deep', () => (Promise.resolve().then(), dive())),
      (dive) => time('deep', bind(dive)),
      (dive) => time('deep', () => (new AsyncResource('any'), dive())),
    ];
    for (const step of dives) {
      const dive = () => step(dive);
      try {
        dive();
      } catch (error) {
        see(error.name);
      }
      await later();
    }
  },
  'a stack overflow that it catches beside its own AsyncLocalStorage': async ({
    time,
    see,
    later,
  }) => {
    time('first', () => {});
    new (require('node:async_hooks').AsyncLocalStorage)().run(1, () => {});
    const dive = async () => void (await dive());
    await dive().catch((error) => see(error.name));
    await time('deep', dive).catch((error) => see(error.name));
    await later();
  },
  'its handlers of uncaught errors': async ({ time, see, later }) => {
    process.on('uncaughtException', (error, origin) => see([error.message, origin]));
    const ways = [setImmediate, setTimeout, process.nextTick, queueMicrotask];
    for (const [index, way] of [...ways, (fn) => Promise.resolve().then(fn)].entries()) {
      await time('a', async () => {
        await new Promise((go) =>
          way(() => {
            setImmediate(go);
            throw new Error(String(index));
          }),
        );
        await later();
      });
    }
  },
  'a timeout of node:vm': async ({ time, see, later }) => {
    const { runInNewContext } = require('node:vm');
    for (const source of ['for (;;);', 'Promise.resolve().then(() => { for (;;); })']) {
      await time('a', async () => {
        await later();
        try {
          runInNewContext(source, {}, { timeout: 50, microtaskMode: 'afterEvaluate' });
        } catch (error) {
          see(error.code);
        }
      });
    }
  },
  'a context with its own microtasks': async ({ time, see, later }) => {
    const { runInNewContext } = require('node:vm');
    const source = '(async () => { await null; time("inner", () => see("inside")); })()';
    await time('a', async () => {
      queueMicrotask(() => see('outside'));
      runInNewContext(source, { time, see }, { microtaskMode: 'afterEvaluate' });
      see('after');
      await later();
    });
  },
};

/** Nested timing leaves its task on these, with or without `running`. */
async function inspecting({ time, see, later }) {
  const { inspect } = require('node:util');
  await time('a', async () => {
    const timer = setTimeout(() => {}, 1);
    see(inspect([Promise.resolve(1), later(), (async () => await 1)()], { showHidden: true }));
    for (const it of [timer, setImmediate(() => {})]) see(Reflect.ownKeys(it).map(String));
    await later();
  });
}

for (const [timing, nested] of TIMINGS) {
  describe(`with running time under ${timing}, a program sees no change in`, () => {
    const programs = nested ? PROGRAMS : { ...PROGRAMS, 'its promises and timers': inspecting };
    for (const [what, program] of Object.entries(programs)) {
      it(what, () => {
        const { seen } = run(program, { nested });
        expect(seen).not.to.eql([]);
        expect(run(program, { nested, running: true })).to.eql({
          seen,
          open: [],
          last: [3, 2, 10],
        });
      });
    }
  });
}
