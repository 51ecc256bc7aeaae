// Times contenders in interleaved rounds, each in a process of its own so that none shapes the
// compiled code or the async hooks of another.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

const ROUND_MS = 2;
const ROUNDS_IN_A_TURN = 5;
const WARM_UP_MS = 300;
const TURNS = 100;
/** A round has a multiple of this many calls, so that it ends with a whole pass through a tree. */
const CALLS_STEP = 60;

/** Runs one round. Its `ns` is the time per call, unless the loop gives a figure of its own. */
async function round(loop, calls) {
  const start = process.hrtime.bigint();
  const result = await loop(calls);
  const tookNs = Number(process.hrtime.bigint() - start) / calls;
  return { tookNs, ns: result?.ns ?? tookNs };
}

/** The child's side: warms one contender up, then takes a turn at each message. */
async function serve(module, name) {
  const loop = await (await import(module)).CONTENDERS[name]();
  let calls = CALLS_STEP;
  for (const until = Date.now() + WARM_UP_MS; Date.now() < until;) {
    const fitting = (ROUND_MS * 1e6) / (await round(loop, calls)).tookNs;
    calls = Math.min(4 * calls, CALLS_STEP * Math.ceil(fitting / CALLS_STEP));
  }
  process.on('message', async () => {
    const rounds = [];
    while (rounds.length < ROUNDS_IN_A_TURN) rounds.push((await round(loop, calls)).ns);
    process.send(rounds);
  });
  process.send(0);
}

async function answerOf(child) {
  const [answer] = await once(child, 'message');
  return answer;
}

/**
 * Nanoseconds per call by name. `module` exports `CONTENDERS`: functions that set one up and give
 * its `loop(calls)`. Noise only ever adds time, so the figure is the rounds' 2nd percentile.
 */
export async function contest(module, names, execPath = process.execPath) {
  const children = [];
  for (const name of names) {
    const child = fork(fileURLToPath(import.meta.url), [module.href, name], { execPath });
    child.on('exit', (code) => {
      if (code !== 0) throw new Error(`the contender "${name}" failed`);
    });
    await answerOf(child);
    children.push({ name, child, rounds: [] });
  }
  for (let turn = 0; turn < TURNS; turn++) {
    for (const { child, rounds } of children) {
      child.send('go');
      rounds.push(...(await answerOf(child)));
    }
  }
  for (const { child } of children) child.disconnect();
  const low = (rounds) => rounds.sort((a, b) => a - b)[Math.floor(rounds.length / 50)];
  return Object.fromEntries(children.map(({ name, rounds }) => [name, low(rounds)]));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await serve(...process.argv.slice(2));
