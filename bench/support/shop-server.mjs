// The example shop under one kind of timing, with some more awaits to a request that are not timed.
// It answers each message with its processor time.
import { shop } from '../../examples/server/shop.mjs';

const ours = (settings) => async () => {
  const { configure, time } = await import('tickwatch');
  configure(settings);
  return time;
};

const SECTIONS = {
  none: () => (_name, fn) => fn(),
  flat: ours({}),
  nested: ours({ nested: true }),
  running: ours({ nested: true, running: true }),
  live: ours({ nested: true, percentiles: true, running: true, live: true }),
  async spans() {
    const { inSpan, newTracer } = await import('./tracer.mjs');
    const tracer = newTracer({ withContext: true });
    return (name, fn) => inSpan(tracer, name, fn);
  },
};

const [kind, awaits] = [process.argv[2], Number(process.argv[3])];
const section = await SECTIONS[kind]();
const step = async (at) => at;

/** Makes the untimed awaits at the start of the request's outermost section. */
function withAwaits(name, fn) {
  if (name !== 'GET /cart') return section(name, fn);
  return section(name, async () => {
    for (let at = 0; at < awaits; at++) await step(at);
    await fn();
  });
}

const server = shop(awaits > 0 ? withAwaits : section).listen(0, '127.0.0.1', () => {
  process.send(server.address().port);
});
process.on('message', () => process.send(process.cpuUsage()));
process.on('disconnect', () => process.exit());
