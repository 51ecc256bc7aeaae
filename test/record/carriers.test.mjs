// The task is carried beside the program's own async context, and must leave that as it was. Each
// program has a process of its own, since what carries the task depends on what came first.
import { expect } from 'chai';
import { runScript } from '../support/process.mjs';

const PRELUDE = `const hooks = require('node:async_hooks');
  const { configure, snapshot, time: timeIt } = require('tickwatch');
  configure({ nested: true });
  const paths = (nodes = snapshot().tree, above = '') =>
    nodes.flatMap(({ name, children }) => [above + name, ...paths(children, above + name + '/')]);`;

/** What `program({ ...async_hooks, time })` gives, and the paths of the tree. */
function run(program, time = 'timeIt') {
  const { stdout, stderr, status } = runScript(`${PRELUDE}
    (${program})({ ...hooks, time: ${time} })
      .then((result) => console.log(JSON.stringify({ result, paths: paths() })));`);
  expect(status, stderr).to.equal(0);
  return JSON.parse(stdout);
}

/** The program must see the same with its sections as without them, and they must form `paths`. */
function expectUnchanged(program, paths) {
  const untimed = run(program, '(_name, fn) => fn()');
  expect(untimed.result).to.not.eql([]);
  expect(run(program)).to.eql({ result: untimed.result, paths });
}

describe("the program's own AsyncLocalStorage", () => {
  it('keeps its store in sections that start inside it, and they keep their parent', () => {
    expectUnchanged(async ({ AsyncLocalStorage, time }) => {
      const storage = new AsyncLocalStorage();
      const seen = [];
      const see = (name) => time(name, () => seen.push(storage.getStore()));
      await storage.run('request', () =>
        time('a', async () => {
          see('sync');
          await null;
          see('awaited');
          await new Promise((done) => setImmediate(() => done(see('callback'))));
        }),
      );
      see('after');
      return seen;
    }, 'a a/sync a/awaited a/callback after'.split(' '));
  });

  it('can be entered, left and captured inside a section', () => {
    expectUnchanged(async ({ AsyncLocalStorage, AsyncResource, time }) => {
      const storage = new AsyncLocalStorage();
      const seen = [];
      const see = (name) => time(name, () => seen.push(storage.getStore()));
      await time('a', async () => {
        await null;
        see('before');
        const bound = AsyncResource.bind(() => see('bound'));
        await storage.run(1, async () => {
          await null;
          see('inside');
          storage.exit(() => see('exited'));
          time('other', bound);
        });
        see('after');
      });
      return seen;
    }, 'a a/before a/inside a/exited a/other a/bound a/after'.split(' '));
  });

  it('keeps a store that a timed function enters, after that function has returned', () => {
    expectUnchanged(async ({ AsyncLocalStorage, time }) => {
      const storage = new AsyncLocalStorage();
      const seen = [];
      await time('a', async () => {
        time('enter', () => storage.enterWith('kept'));
        time('next', () => seen.push(storage.getStore()));
        await null;
        time('disable', () => storage.disable());
        time('last', () => seen.push(storage.getStore()));
      });
      return seen;
    }, 'a a/enter a/next a/disable a/last'.split(' '));
  });
});

describe("the program's own async hook", () => {
  const program = (when) => `async ({ createHook, time }) => {
    let callbacks = 0;
    const hook = createHook({ before: () => void callbacks++ });
    const seen = [];
    const see = async (name) => {
      const before = callbacks;
      await null;
      time(name, () => seen.push(callbacks > before));
    };
    if (${when === 'before'}) hook.enable();
    await time('a', async () => {
      await new Promise(setImmediate);
      if (${when === 'after'}) hook.enable();
      await see('first');
      await Promise.all([time('b', () => see('left')), time('c', () => see('right'))]);
      hook.disable();
      await see('last');
    });
    return seen;
  }`;

  for (const when of ['before', 'after']) {
    it(`hears of promises if it is enabled ${when} the first section`, () => {
      expectUnchanged(program(when), 'a a/first a/b a/b/left a/c a/c/right a/last'.split(' '));
    });
  }
});

describe('a task', () => {
  it('is still the running one after the microtasks of a vm context have run inside it', () => {
    const { paths } = run(async ({ time }) => {
      const { createContext, runInContext } = await import('node:vm');
      const context = createContext({ time }, { microtaskMode: 'afterEvaluate' });
      const evaluate = (source) => runInContext(source, context);
      await time('a', async () => {
        evaluate(`new Promise((go) => (this.go = go)).then(() => time('late', () => 1))`);
        await time('b', async () => {
          await null;
          evaluate('go()');
          time('next', () => 1);
        });
      });
    });
    expect(paths).to.eql(['a', 'a/b', 'a/b/next', 'a/late']);
  });

  it('can await a promise that was frozen before the first section', () => {
    const { paths } = run(async ({ time }) => {
      const frozen = Object.freeze(new Promise(setImmediate));
      await time('a', async () => (await frozen, time('b', () => 1)));
    });
    expect(paths).to.eql(['a', 'a/b']);
  });

  it('can await a frozen promise after the program has used a storage and disabled it', () => {
    expectUnchanged(
      async ({ AsyncLocalStorage, time }) => {
        await time('a', async () => 1);
        const frozen = Object.freeze(Promise.resolve('value'));
        const storage = new AsyncLocalStorage();
        storage.run(1, () => 1);
        storage.disable();
        await new Promise(setImmediate);
        return [await frozen];
      },
      ['a'],
    );
  });

  it('is the running one in a listener that hears of its unhandled rejection', () => {
    const { paths } = run(async ({ time }) => {
      process.on('unhandledRejection', () => time('listener', () => 1));
      await time('a', async () => {
        Promise.reject(new Error('ignored'));
        await new Promise(setImmediate);
      });
    });
    expect(paths).to.eql(['a', 'a/listener']);
  });
});

describe('nested timing that is switched off again', () => {
  const withoutFrames = process.allowedNodeEnvironmentFlags.has('--no-async-context-frame');

  it('leaves no hook on, also where storages need one', () => {
    const source = `${PRELUDE}
      timeIt('a', async () => 1).then(async () => {
        configure({ nested: false });
        snapshot();
        await new Promise(setImmediate);
        console.log(Reflect.ownKeys(Promise.resolve()).length);
      });`;
    const env = withoutFrames ? { NODE_OPTIONS: '--no-async-context-frame' } : {};
    expect(runScript(source, { env }).stdout).to.equal('0\n');
  });

  it("adds nothing to the program's async context each time", () => {
    const { result } = run(async ({ AsyncLocalStorage, AsyncResource, time }) => {
      const { configure } = await import('tickwatch');
      const sizes = [];
      await new AsyncLocalStorage().run(1, async () => {
        for (let times = 0; times < 3; times++) {
          configure({ nested: true });
          await time('a', async () => 1);
          configure({ nested: false });
          const resource = new AsyncResource('probe');
          const held = Reflect.ownKeys(resource).map((key) => resource[key]?.size ?? 1);
          sizes.push(held.reduce((sum, size) => sum + size));
        }
      });
      return sizes;
    });
    expect(result).to.eql([result[0], result[0], result[0]]);
  });
});
