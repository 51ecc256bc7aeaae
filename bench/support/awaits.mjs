// Ways to await an async function that does nothing, each inside one long outer task.
const work = async () => 1;

const repeat = (once) => async (calls) => {
  for (let call = 0; call < calls; call++) await once();
};

/** The program's own await, once `use` has been made of tickwatch. */
const after = (use) => async () => {
  await use(await import('tickwatch'));
  return repeat(work);
};

/** A plain function's promise may be shared or have properties, which takes time to find out. */
const passingOn = () => work();

const section =
  (settings, fn = work) =>
  async () => {
    const { configure, time } = await import('tickwatch');
    configure(settings);
    const loop = repeat(() => time('step', fn));
    return (calls) => time('task', () => loop(calls));
  };

/** The program's own awaits, inside one section. */
const inside = (settings) => async () => {
  const { configure, time } = await import('tickwatch');
  configure(settings);
  const loop = repeat(work);
  return (calls) => time('task', () => loop(calls));
};

const RUNNING = { nested: true, running: true };

export const CONTENDERS = {
  'bare await': () => repeat(work),
  'bare await, after import': after(() => {}),
  'bare await, after flat time()': after(({ time }) => time('step', work)),
  'bare await, after nested start + stop': after(({ StopWatch, configure }) => {
    configure({ nested: true });
    new StopWatch('step').start().stop();
  }),
  'bare await, after nested time()': after(({ configure, time }) => {
    configure({ nested: true });
    return time('step', work);
  }),
  'bare await, after nested time(), running': after(({ configure, time }) => {
    configure(RUNNING);
    return time('step', work);
  }),
  'bare await, in a section': inside({ nested: true }),
  'bare await, in a section, running': inside(RUNNING),
  'time(), flat': section({}),
  'time(), flat, running': section({ running: true }),
  'time(), nested': section({ nested: true }),
  'time(), nested, running': section(RUNNING),
  'time(), flat, not an async function': section({}, passingOn),
  'time(), nested, not an async function': section({ nested: true }, passingOn),
  async 'OpenTelemetry span'() {
    const { inSpan, newTracer } = await import('./tracer.mjs');
    const tracer = newTracer({ withContext: true });
    const loop = repeat(() => inSpan(tracer, 'step', work));
    return (calls) => inSpan(tracer, 'task', () => loop(calls));
  },
};
