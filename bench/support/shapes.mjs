// The shapes of real use, timed by tickwatch and by OpenTelemetry. Each loop makes that many calls.
import { hasFloor } from './floor.mjs';
import { CONTENDERS as PAIRS, R } from './pairs.mjs';

/** No stopwatch on Node-API can cost less, so it shows how busy the machine is. */
const FLOOR = 'floor: two calls, fenced';
const [PARENTS, AWAITED_NAMES] = [10, 20];
/** The calls of one pass through the tree. */
const TREE_CALLS = 3 * PARENTS;

/**
 * Ten parents with two children each. It is generated as source text so that every section has a
 * name, a function and a call site of its own, as in a real program.
 */
function tree(section) {
  const parents = Array.from(
    { length: PARENTS },
    (_, id) => `
      const left${id} = () => ${id}, right${id} = () => ${id + 1};
      const parent${id} = () => section('left ${id}', left${id}) + section('right ${id}', right${id});
      passes.push(() => section('parent ${id}', parent${id}));`,
  );
  const passes = [];
  new Function('section', 'passes', parents.join(''))(section, passes);
  return (calls) => {
    for (let call = 0; call < calls; call += TREE_CALLS) for (const pass of passes) pass();
  };
}

/** `await section(name, asyncFn)` over twenty names and functions, inside one long section. */
function awaited(section) {
  const steps = Array.from({ length: AWAITED_NAMES }, (_, id) =>
    new Function(`return { name: 'step ${id}', fn: async () => ${id} }`)(),
  );
  return (calls) =>
    section('task', async () => {
      for (let call = 0; call < calls; call++) {
        const { name, fn } = steps[call % AWAITED_NAMES];
        await section(name, fn);
      }
    });
}

async function ours(settings) {
  const { configure, time } = await import('tickwatch');
  configure({ nested: true, percentiles: true, ...settings });
  return time;
}

async function spans(how) {
  const tracing = await import('./tracer.mjs');
  const tracer = tracing.newTracer({ withContext: true });
  return (name, fn) => tracing[how](tracer, name, fn);
}

/** Each contender has a process of its own, which has not loaded tickwatch yet. */
const onWasm = (contender) => () => {
  process.env.TICKWATCH_BACKEND = 'wasm';
  return contender();
};

export const CONTENDERS = {
  [R]: PAIRS[R],
  ...(hasFloor ? { [FLOOR]: PAIRS[FLOOR] } : {}),
  tree: async () => tree(await ours()),
  'tree, on the OS clock': async () => tree(await ours({ clock: 'monotonic' })),
  'tree, running': async () => tree(await ours({ running: true })),
  'tree, in a store of the program': async () => {
    const loop = tree(await ours());
    const storage = new (await import('node:async_hooks')).AsyncLocalStorage();
    return (calls) => storage.run('request', loop, calls);
  },
  'tree, OpenTelemetry': async () => tree(await spans('inSyncSpan')),
  awaited: async () => awaited(await ours()),
  'awaited, running': async () => awaited(await ours({ running: true })),
  'awaited, OpenTelemetry': async () => awaited(await spans('inSpan')),
  'start + stop': PAIRS['start + stop'],
  'tree, WebAssembly': onWasm(async () => tree(await ours())),
  'awaited, WebAssembly': onWasm(async () => awaited(await ours())),
  'start + stop, WebAssembly': onWasm(PAIRS['start + stop']),
  /** Its loop gives the figure itself: the mean sample of the tree's leaves. */
  async 'an empty nested section reads'() {
    const { StopWatch } = await import('tickwatch');
    const loop = tree(await ours());
    const leaves = Array.from({ length: PARENTS }, (_, id) => StopWatch.get(`left ${id}`));
    const sum = (figure) => leaves.reduce((total, leaf) => total + leaf[figure](), 0);
    return (calls) => {
      const [ns, count] = [sum('getCumulative'), sum('getCount')];
      loop(calls);
      return { ns: (sum('getCumulative') - ns) / (sum('getCount') - count) };
    };
  },
};
