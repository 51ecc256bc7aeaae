// One kind of call in a process of its own: the cost that its first snapshot gives for the row,
// against the cost that a long loop of such calls then shows.
import { AsyncLocalStorage } from 'node:async_hooks';
import { fileURLToPath } from 'node:url';

const work = () => 1;
const asyncWork = async () => 1;
const object = { id: 1 };
const section = (fn) => (tw) => [() => tw.time('row', fn), fn];
const startStop = ({ StopWatch }) => {
  const sw = new StopWatch('row');
  return [() => sw.start().stop(), work];
};
const storage = new AsyncLocalStorage();
const inStore = (fn) => storage.run(1, fn);
const NESTED = { nested: true, percentiles: true };

/** Settings; what gives the call with timing and without; and what to run the loops in. */
export const KINDS = {
  'start + stop': [{}, startStop],
  'start + stop, nested': [NESTED, startStop],
  'scope(), nested': [NESTED, (tw) => [() => tw.scope('row').end(), work]],
  'time()': [{}, section(work)],
  'time(), nested': [NESTED, section(work)],
  'time(), nested, OS clock': [{ ...NESTED, clock: 'monotonic' }, section(work)],
  'time(), nested, of an object': [NESTED, section(() => object)],
  'time(), nested, in a store': [NESTED, section(work), inStore],
  'time(), in a profile': [{}, section(work), (fn, tw) => new tw.Profile('profile').run(fn)],
  'time(), with CPU time': [{ cpu: true }, section(work)],
  'timed(), nested': [NESTED, (tw) => [tw.timed(work, 'row'), work]],
  awaited: [{}, section(asyncWork)],
  'awaited, nested': [NESTED, section(asyncWork)],
  'awaited, nested, in a store': [NESTED, section(asyncWork), inStore],
  'awaited, nested, no async function': [NESTED, section(() => asyncWork())],
};

async function loop(once, calls) {
  const start = process.hrtime.bigint();
  for (let call = 0; call < calls; call++) {
    const result = once();
    if (result instanceof Promise) await result;
  }
  return Number(process.hrtime.bigint() - start) / calls;
}

async function bestNs(once) {
  let best = Infinity;
  for (const until = Date.now() + 300; Date.now() < until;) {
    best = Math.min(best, await loop(once, 2000));
  }
  return best;
}

async function measure(name, callsBefore) {
  const [settings, prepare, around = (fn) => fn()] = KINDS[name];
  const tw = await import('tickwatch');
  const [withTiming, without] = prepare((tw.configure(settings), tw));
  // Before any timing, so that what a carrier adds to the program's own `await` counts as cost.
  const bareNs = await (around === inStore ? inStore(() => bestNs(without)) : bestNs(without));
  await around(() => loop(withTiming, callsBefore), tw);
  const start = performance.now();
  const [{ callCosts, callCostNs }] = tw.snapshot().ranks;
  const snapshotMs = performance.now() - start;
  const estimateNs = callCosts.find((it) => it.name === 'row')?.callCostNs ?? callCostNs;
  return { estimateNs, trueNs: (await around(() => bestNs(withTiming), tw)) - bareNs, snapshotMs };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  console.log(JSON.stringify(await measure(process.argv[2], Number(process.argv[3]))));
}
