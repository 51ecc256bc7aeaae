// Live programs with a temporary folder of their own, so that no test meets another's processes.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ON_WINDOWS } from './applies.mjs';
import { scratchFolder } from './process.mjs';
import { CLI, Project, TMPDIR } from './programs.mjs';

export class LiveProject extends Project {
  /** A socket's whole path must fit in about 100 bytes. */
  tmp = ON_WINDOWS ? scratchFolder() : scratchFolder('/tmp');
  folder = join(this.tmp, `tickwatch-live-${process.geteuid?.() ?? 'pipes'}`);
  /** What a program or a command needs to use that folder. */
  env = { [TMPDIR]: this.tmp };
  #started = [];

  start(command, { env, ...options } = {}) {
    const started = super.start(command, { env: { ...this.env, ...env }, ...options });
    this.#started.push(started);
    return started;
  }

  /** Starts a program under TICKWATCH_LIVE, and waits until it says `ready`. */
  async live(source, env = {}) {
    const file = this.program(source, `app${this.#started.length}.js`);
    const started = this.node([file], { env: { TICKWATCH_LIVE: '1', ...env } });
    await started.says('ready');
    return { ...started, pid: started.child.pid };
  }

  /** Runs a command of tickwatch's to its end. */
  cli(args, options) {
    return this.node([CLI, ...args.map(String)], options).ended;
  }

  /** The paths of the files in the live folder. */
  files() {
    const names = existsSync(this.folder) ? readdirSync(this.folder) : [];
    return names.map((name) => join(this.folder, name));
  }

  /** Ends whatever it has started. */
  async endAll() {
    for (const { child } of this.#started) child.kill('SIGKILL');
    await Promise.all(this.#started.map(({ ended }) => ended));
  }
}

/** Gives each test of a suite a new project, which the result returns, and ends its processes. */
export function eachWithLiveProject() {
  let project;
  beforeEach(() => (project = new LiveProject()));
  afterEach(() => project.endAll());
  return () => project;
}

/** Source for a program that runs each line of its stdin, and then says `done N`. */
export const OBEYS = `
const clock = require('tickwatch/testing').useManualClock();
let orders = 0;
require('node:readline').createInterface({ input: process.stdin }).on('line', async (line) => {
  await eval(line);
  say('done ' + ++orders + '.');
});
say('ready');`;

/** Has a program with `OBEYS` run some code, and waits until it has. */
export async function tell(program, code) {
  program.orders = (program.orders ?? 0) + 1;
  program.child.stdin.write(`${code.replaceAll('\n', ' ')}\n`);
  await program.says(`done ${program.orders}.`);
}
