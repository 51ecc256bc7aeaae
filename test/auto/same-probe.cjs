// Runs generated programs one after another, and prints the log and the call counts of each as JSON.
// It gives them their globals. It is outside their folder, so its own functions are not timed.
const { resolve } = require('node:path');
const { setImmediate: nextTurn } = require('node:timers/promises');
const { pathToFileURL } = require('node:url');

Error.stackTraceLimit = Infinity;

let run;
let identities;
let objects;

function shown(value) {
  if (Object(value) !== value) return String(value);
  if (value === globalThis) return 'global';
  if (!identities.has(value)) identities.set(value, objects++);
  const id = `#${identities.get(value)}`;
  if (typeof value === 'function') return `${id} ${value.name}/${value.length} ${value}`;
  if (Array.isArray(value)) return `${id} [${value.map(shown)}]`;
  if (!(value instanceof Error)) return `${id} ${Object.prototype.toString.call(value)}`;
  const lines = value.stack.match(/program\d+\.[cm]js:\d+/g) ?? [];
  // V8 raises these after a constructor's body, and gives them the line of its last statement. With
  // timing, that is the line of its closing brace.
  if (/derived constructor/i.test(value.message)) lines.shift();
  return `${id} ${value} at ${lines}`;
}

function log(...values) {
  run.log.push(values.map(shown).join(' '));
  return values[0];
}

const later = (value) => Promise.resolve(value).then(log, (error) => log('caught', error));

/** Logs a line in each of the next microtasks, which shows when other lines were logged. */
async function tick(count = 3) {
  for (let left = count; left > 0; left--) log(await '.');
}

/** An iterator that logs each property that is read, and each call. */
function loggedIterator(key, wrap) {
  let left = 2;
  const methods = {
    [key]: () => iterator,
    next: () => wrap({ done: left-- <= 0, value: left }),
    return: (value) => wrap({ done: true, value }),
  };
  const iterator = new Proxy(methods, {
    get(_, name) {
      log('get', name);
      if (!Object.hasOwn(methods, name)) return undefined;
      return function (...args) {
        log(name, this === iterator, ...args);
        return methods[name](...args);
      };
    },
  });
  return iterator;
}

/** A generator gets this in place of its second `next`, and then runs to its end. */
const methodAt = (step, how) => (step === 1 ? how : 'next');

Object.assign(globalThis, {
  log,
  later,
  tick,
  start: () => void tick(30),
  enter: (id) => void (run.calls[id] = (run.calls[id] ?? 0) + 1),
  ignore: (value) => void (value instanceof Promise && run.ignored.push(value)),
  list: (...values) => values,
  here: () => new Error('here'),
  fail() {
    throw new Error('failed');
  },
  getThis() {
    return log(this);
  },
  resolved: () => Promise.resolve('resolved'),
  rejected: () => Promise.reject(new Error('rejected')),
  slow: () => nextTurn('slow'),
  shared: Promise.resolve('shared'),
  thenable: () => ({
    get then() {
      log('get then');
      return (fulfil) => fulfil(log('then'));
    },
  }),
  steps: () => loggedIterator(Symbol.iterator, (step) => step),
  asyncSteps: () => loggedIterator(Symbol.asyncIterator, (step) => Promise.resolve(step)),
  resource: () => ({
    [Symbol.dispose]: () => log('dispose'),
    [Symbol.asyncDispose]: async () => log(await 'async dispose'),
  }),
  spy: new Proxy({}, { has: (_, name) => !log('has', name) }),
  Base: class {
    inherited() {
      return log('inherited', this);
    }
  },
  drive(generator, how) {
    for (let step = 0, done = false; !done; step++) {
      const result = generator[methodAt(step, how)](step);
      done = log(result.done, result.value);
    }
  },
  async driveAsync(generator, how) {
    // Two requests are waiting at a time.
    for (let step = 0, done = false; !done; step += 2) {
      const both = [step, step + 1].map((at) => generator[methodAt(at, how)](at));
      for (const { value: result, reason } of await Promise.allSettled(both))
        done = log(result?.done, result?.value, reason);
    }
  },
});

process.on('unhandledRejection', (error, promise) => log('unhandled', error, promise));
process.on('rejectionHandled', (promise) => log('handled late', promise));

async function untilQuiet() {
  do await nextTurn();
  while (process.getActiveResourcesInfo().includes('Immediate'));
}

async function main() {
  const runs = [];
  for (const file of process.argv.slice(2)) {
    runs.push((run = { log: [], calls: [], ignored: [] }));
    objects = 0;
    identities = new WeakMap();
    if (file.endsWith('.mjs')) await import(pathToFileURL(file));
    else require(resolve(file));
    await untilQuiet();
    run.ignored.splice(0).slice(1).forEach(later);
    await untilQuiet();
  }
  console.log(JSON.stringify(runs.map(({ log, calls }) => ({ log, calls }))));
}

main().catch((error) => {
  console.error(error);
  process.exit(1);
});
