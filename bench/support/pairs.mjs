// Ways to time an empty region. Each sets itself up and gives a loop of that many regions.
import { createHistogram, performance } from 'node:perf_hooks';
import { loadFloor } from './floor.mjs';

/** Keeps results alive, so that the compiler cannot drop the work. */
const kept = new Float64Array(1);

const repeat = (once) => (calls) => {
  for (let call = 0; call < calls; call++) once(call);
};

const twice = (name) => () => {
  const call = loadFloor()[name];
  return repeat(() => (call(), call()));
};

/** Sets tickwatch up, and runs the loop inside an open section, as in a real program. */
const ours = (settings, prepare) => async () => {
  const tw = await import('tickwatch');
  tw.configure(settings);
  const loop = repeat(prepare(tw));
  tw.begin('program');
  return loop;
};

function startStop({ StopWatch }) {
  const sw = new StopWatch('region').enableStdDev().enableMinMax();
  return () => {
    sw.start();
    kept[0] = sw.stop();
  };
}

function plainFunctions({ SWCreateStatistic, SWStart, SWStop }) {
  const sw = SWCreateStatistic('region');
  return () => {
    SWStart(sw);
    kept[0] = SWStop(sw);
  };
}

function hundred({ StopWatch }) {
  const all = Array.from({ length: 100 }, (_, id) => new StopWatch(`region ${id}`));
  return (call) => {
    const sw = all[call % 100];
    sw.start();
    kept[0] = sw.stop();
  };
}

const work = () => 1;
const section =
  ({ time }) =>
  () =>
    (kept[0] = time('region', work));
/** Objects of several shapes, which are each checked for work still to come. */
const results = Array.from({ length: 8 }, (_, id) => ({ [`field${id}`]: id }));
const returningObjects = ({ time }) => {
  let next = 0;
  const give = () => results[next++ % results.length];
  return () => time('region', give);
};
const wrapper = ({ timed }) =>
  (
    (fn) => () =>
      (kept[0] = fn())
  )(timed(work, 'region'));

export const R = 'R: two performance.now()';

export const FLOORS = {
  'floor: two rdtsc in C++': () => loadFloor().pairsUnfenced,
  'floor: the same, fenced': () => loadFloor().pairsFenced,
  'floor: two empty Node-API calls': twice('empty'),
  'floor: two calls that read rdtsc': twice('readUnfenced'),
  'floor: two calls, fenced': twice('readFenced'),
};

const OURS = {
  'start + stop': ours({}, startStop),
  'start + stop, unfenced': ours({ fenced: false }, startStop),
  'start + stop, nested, percentiles': ours({ nested: true, percentiles: true }, startStop),
  'start + stop, switched off': ours({ enabled: false }, startStop),
  'start + stop, 100 stopwatches in turn': ours({}, hundred),
  'start + stop, OS clock': ours({ clock: 'monotonic' }, startStop),
  'start + stop, with CPU time': ours({ cpu: true }, startStop),
  'SWStart + SWStop': ours({}, plainFunctions),
  'time()': ours({}, section),
  'time(), returning an object': ours({}, returningObjects),
  'time(), nested': ours({ nested: true }, section),
  'time(), switched off': ours({ enabled: false }, section),
  'time(), filtered out': ours({ only: '-region' }, section),
  'timed()': ours({}, wrapper),
  'timed(), nested': ours({ nested: true }, wrapper),
  'timed(), switched off': ours({ enabled: false }, wrapper),
  'timed(), filtered out': ours({ only: '-region' }, wrapper),
  'scope()': ours({}, (tw) => () => tw.scope('region').end()),
  'begin + end': ours({}, (tw) => () => (tw.begin('region'), tw.end('region'))),
};

const OTHERS = {
  'two hrtime.bigint()': () =>
    repeat(() => {
      const start = process.hrtime.bigint();
      kept[0] = Number(process.hrtime.bigint() - start);
    }),
  'hrtime.bigint + createHistogram'() {
    const histogram = createHistogram();
    return repeat(() => {
      const start = process.hrtime.bigint();
      histogram.record(process.hrtime.bigint() - start || 1n);
    });
  },
  timerify: () => repeat(performance.timerify(work, { histogram: createHistogram() })),
  async marky() {
    const { mark, stop, clear } = await import('marky');
    const loop = repeat(() => (mark('region'), stop('region')));
    return (calls) => (loop(calls), clear());
  },
  async 'statman-stopwatch'() {
    const sw = new (await import('statman-stopwatch')).default();
    return repeat(() => (sw.start(), (kept[0] = sw.stop())));
  },
  async 'prom-client timer'() {
    const histogram = new (await import('prom-client')).Histogram({ name: 'r', help: 'region' });
    return repeat(() => histogram.startTimer()());
  },
  async 'OpenTelemetry span'() {
    const tracer = (await import('./tracer.mjs')).newTracer({ withContext: false });
    return repeat(() => tracer.startSpan('region').end());
  },
};

export const CONTENDERS = {
  [R]: () =>
    repeat(() => {
      const start = performance.now();
      kept[0] = performance.now() - start;
    }),
  ...FLOORS,
  ...OURS,
  ...OTHERS,
};
