// What Node-API lets happen to a native call. Each case has a process, since a fault is a crash.
import { expect } from 'chai';
import { addonPath, withSlots } from '../support/addon.mjs';
import { runNode } from '../support/process.mjs';

/** Runs `program({ connect, inWorker, once })`, and gives what it returns. */
function withAddon(program) {
  const load = `(${withSlots})(require(${JSON.stringify(addonPath)}))`;
  const { status, signal, stdout, stderr } = runNode([
    '--expose-gc',
    '-e',
    `const { Worker } = require('node:worker_threads');
     const inWorker = (body, workerData) => new Worker(
       '(' + body + ')(' + ${JSON.stringify(load)} + ', require("node:worker_threads"))',
       { eval: true, execArgv: [], workerData });
     (async () => {
       const tools = { ...${load}, addon: require(${JSON.stringify(addonPath)}), inWorker, once: require('node:events').once };
       console.log(JSON.stringify(await (${program})(tools)));
     })();`,
  ]);
  expect(signal ?? status, stderr).to.equal(0);
  return JSON.parse(stdout);
}

describe('an accessor that runs inside a native call', () => {
  it('may throw anything, which the caller gets as it is', () => {
    const arrived = withAddon(({ connect }) => {
      const { proxy, revoke } = Proxy.revocable({}, {});
      revoke();
      return [new Error('mine'), proxy, 1, null, undefined, Symbol()].map((thrown) => {
        const get = () => {
          throw thrown;
        };
        try {
          return connect(0).clear(false, Object.defineProperty([], 0, { get }));
        } catch (error) {
          return error === thrown;
        }
      });
    });
    expect(arrived).to.eql(Array(6).fill(true));
  });

  it('may be cut off by a timeout of node:vm', () => {
    const codes = withAddon(async ({ connect }) => {
      const { runInNewContext } = await import('node:vm');
      const connection = connect(0);
      const spin = () => {
        for (;;);
      };
      const list = [];
      const cases = [
        [list, 0, () => connection.clear(false, list)],
        [Array.prototype, 1, connection.cpuTime],
        [Array.prototype, 1, connection.describeClock],
        [Object.prototype, 'start', () => connect(1)],
        [Object.prototype, 'addDelta', () => connect(1)],
      ];
      return cases.map(([owner, key, call]) => {
        const act = () => {
          Object.defineProperty(owner, key, { get: spin, set: spin, configurable: true });
          call();
        };
        try {
          return runInNewContext('act()', { act }, { timeout: 100 });
        } catch (error) {
          delete owner[key];
          return error.code;
        }
      });
    });
    expect(codes).to.eql(Array(5).fill('ERR_SCRIPT_EXECUTION_TIMEOUT'));
  });

  it('may free the timer that the call is about', () => {
    const message = withAddon(({ connect }) => {
      const connection = connect(0);
      const timer = connection.createTimer('a');
      const get = () => (connection.disposeTimer(timer, false), 'group');
      try {
        connection.configureTimer(
          timer,
          true,
          true,
          0,
          0,
          0,
          Object.defineProperty([], 0, { get }),
        );
      } catch (error) {
        return error.message;
      }
    });
    expect(message).to.include('expected a live timer');
  });
});

describe('a worker that is terminated', () => {
  it('ends cleanly inside any kind of native call, and leaves its figures', () => {
    const names = withAddon(async ({ connect, inWorker, once }) => {
      const body = ({ connect }, { parentPort, threadId, workerData: kind }) => {
        const connection = connect(threadId);
        new Uint32Array(connection.slots)[0] = connection.createTimer(`timer of ${kind}`);
        connection.addDelta();
        const get = () => {
          for (;;);
        };
        const act = {
          reading: () => connection.readRanks(true),
          refused: () => connection.pause(99),
          'refused fast': () => connection.close(),
          getter: () => connection.clear(false, Object.defineProperty([], 0, { get })),
        }[kind];
        for (parentPort.postMessage('ready'); ;) {
          try {
            act();
          } catch {
            continue;
          }
        }
      };
      for (let round = 0; round < 3; round++) {
        for (const kind of ['reading', 'refused', 'refused fast', 'getter']) {
          const worker = inWorker(body, kind);
          await once(worker, 'message');
          await worker.terminate();
        }
      }
      return connect(0).readRanks(true)[1];
    });
    expect(names.filter((name) => name.startsWith('timer of'))).to.have.length(4);
  });
});

describe('the slots', () => {
  it('last as long as a function that uses them', () => {
    const count = withAddon(async ({ addon }) => {
      const prepare = () => {
        const slots = new Float64Array(new SharedArrayBuffer(24));
        const { createTimer, addDelta, readFigure } = addon.connect(0, slots);
        new Uint32Array(slots.buffer)[0] = createTimer('a');
        return [addDelta, readFigure, new WeakRef(slots.buffer)];
      };
      const [addDelta, readFigure, buffer] = prepare();
      delete addDelta.slots;
      for (let pass = 0; pass < 3; pass++) await new Promise(setImmediate).then(globalThis.gc);
      addDelta();
      return buffer.deref() && readFigure(1, 0);
    });
    expect(count).to.equal(1);
  });

  it('must be long enough, and in memory that cannot be detached', () => {
    const messages = withAddon(({ addon }) => {
      const shared = (bytes) => new SharedArrayBuffer(bytes);
      const bad = [undefined, shared(24), new Float64Array(shared(16)), new Uint8Array(shared(99))];
      return [...bad, new Float64Array(3)].map((slots) => {
        try {
          return addon.connect(0, slots) && 'accepted';
        } catch (error) {
          return error.message;
        }
      });
    });
    const message =
      'the tickwatch addon expected a Float64Array on a SharedArrayBuffer; ' +
      'unless attach() was given a damaged snapshot, this is a bug in tickwatch. ' +
      'To run without timing, set TICKWATCH_ENABLED=0';
    expect(messages).to.eql(Array(5).fill(message));
  });

  it('are apart for each connection', () => {
    const totals = withAddon(({ connect }) => {
      const connections = Array.from({ length: 70 }, () => connect(0));
      for (const [at, connection] of connections.entries()) {
        new Uint32Array(connection.slots)[0] = connection.createTimer('a');
        new Float64Array(connection.slots)[2] = at;
      }
      return connections.map((connection) => (connection.addDelta(), connection.readFigure(1, 1)));
    });
    expect(totals).to.eql([...Array(70).keys()]);
  });
});
