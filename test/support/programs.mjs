// Real programs in a folder of their own, for tests of how a process ends.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ON_WINDOWS } from './applies.mjs';
import { root } from './process.mjs';
import { projectFolder } from './project-folder.mjs';

export const CLI = join(root, 'dist/cli/main.js');

/** The variable that names the folder for temporary files. */
export const TMPDIR = ON_WINDOWS ? 'TEMP' : 'TMPDIR';

/** Put before a command that may dump core, since a core file would take long to write. */
export const NO_CORE = ['sh', '-c', 'ulimit -c 0; exec "$@"', 'sh'];

const PRELUDE = `
const { begin, configure, end, StopWatch, time } = require('tickwatch');
const { Worker, threadId } = require('node:worker_threads');
const say = (text) => require('node:fs').writeSync(1, text + '\\n');
const record = (name, ns = 5e6) => StopWatch.get(name).addDelta(ns);
// Both give up in the end, so that a failed test leaves nothing behind.
const idle = () => setTimeout(() => process.exit(99), 50_000);
const spin = (work = () => {}) => {
  for (const until = Date.now() + 50_000; Date.now() < until; ) work();
  process.exit(99);
};
`;

/** A folder where `require('tickwatch')` works, with an empty `tmp` for temporary files. */
export class Project {
  constructor() {
    this.cwd = projectFolder();
    mkdirSync(this.path('tmp'));
  }

  path(name) {
    return join(this.cwd, name);
  }

  /** Saves a program that has tickwatch and the helpers of the prelude at hand. */
  program(source, name = 'app.js') {
    return this.file(name, PRELUDE + source);
  }

  file(name, text) {
    writeFileSync(this.path(name), text);
    return name;
  }

  json(name) {
    return JSON.parse(readFileSync(this.path(name), 'utf8'));
  }

  /** `ended` waits for the pipes too, and so for any process that still writes a report. */
  start([command, ...args], { env, ...options } = {}) {
    const child = spawn(command, args, {
      cwd: this.cwd,
      env: { ...process.env, [TMPDIR]: this.path('tmp'), ...env },
      ...options,
    });
    const output = { stdout: '', stderr: '' };
    for (const name of Object.keys(output)) {
      child[name]?.setEncoding('utf8').on('data', (text) => (output[name] += text));
    }
    const { pid } = child;
    const ended = once(child, 'close').then(([status, signal]) => ({
      ...output,
      status,
      signal,
      pid,
    }));
    const says = async (text, name = 'stdout') => {
      while (!output[name].includes(text)) {
        const early = await Promise.race([once(child[name], 'data').then(() => null), ended]);
        if (early) throw new Error(`it ended without saying ${text}: ${JSON.stringify(early)}`);
      }
    };
    return { child, ended, says };
  }

  node(args, options) {
    return this.start([process.execPath, ...args], options);
  }

  run(args, options) {
    return this.node([CLI, 'run', ...args], options);
  }
}

/** Sends a signal once the program says `ready`, and gives how it ended. */
export async function interrupt({ child, says, ended }, signal) {
  await says('ready');
  child.kill(signal);
  return ended;
}

/** The finished calls of each name. */
export const countsOf = ({ timers }) => Object.fromEntries(timers.map((t) => [t.name, t.count]));

/** How many text reports a text holds. */
export const reportsIn = (text) => text.match(/ wall, /g)?.length ?? 0;
