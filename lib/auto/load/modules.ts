// Rewrites what `import` loads. The hook has to see a file last, after tsx or another loader has
// compiled it. The latest hook to be added does, so ours is added again after each of the program's.
import { readFileSync } from 'node:fs';
import Module from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { whileRewriting } from '../../record';
import type { Rewriter } from '../rewriter';
import type { AutoOptions } from '../variables';
import type { Start } from './hooks-thread';
import { rewriteLoaded, textOf, type Loaded } from './loaded';

interface Context {
  conditions?: Iterable<string>;
}

type LoadHook = (
  url: string,
  context: Context,
  next: (url: string, context: Context) => Loaded,
) => Loaded;

interface Hooking {
  registerHooks: (hooks: { load: LoadHook }) => { deregister(): void };
  register: (url: URL, options?: { data: Start; transferList: unknown[] }) => void;
}

const hooking = Module as unknown as Hooking;

/** Before these versions, a hook from `registerHooks` changes what `require` is in an imported file. */
const SYNC_HOOKS_FROM: Partial<Record<number, string>> = {
  22: '22.22.3',
  24: '24.11.1',
  25: '25.1.0',
};

function hasSyncHooks(version: string): boolean {
  const major = parseInt(version);
  const first = SYNC_HOOKS_FROM[major];
  return first === undefined
    ? major > 25
    : version.localeCompare(first, 'en', { numeric: true }) >= 0;
}

export const HAS_SYNC_HOOKS = hasSyncHooks(process.versions.node);

/** Has `again` run after each later call of one of the two functions. */
function afterEach(name: keyof Hooking, again: () => void): void {
  hooking[name] = new Proxy(hooking[name], {
    apply(add, self, args) {
      const result: unknown = Reflect.apply(add, self, args);
      again();
      return result;
    },
  }) as never;
  Module.syncBuiltinESMExports();
}

/** Node hands a CommonJS file to `require`, unless it has types or a hook has changed its source. */
function goesToRequire(
  url: string,
  { conditions = [] }: Context,
  { format, source }: Loaded,
): boolean {
  if (!format?.startsWith('commonjs') || !source) return false;
  if (![...conditions].includes('import')) return true;
  const isAsOnDisk = (text: string): boolean =>
    text === textOf(source) || text === `\ufeff${textOf(source)}`;
  return format === 'commonjs' && isAsOnDisk(readFileSync(new URL(url), 'utf8'));
}

function hookOnThisThread(rewriter: Rewriter): void {
  const load: LoadHook = (url, context, next) => {
    const loaded = next(url, context);
    try {
      return whileRewriting(() =>
        goesToRequire(url, context, loaded) ? loaded : rewriteLoaded(rewriter, url, loaded),
      );
    } catch {
      return loaded; // A loader has made a module that is no file.
    }
  };
  const { registerHooks } = hooking;
  let hooks = registerHooks({ load });
  afterEach('registerHooks', () => {
    hooks.deregister();
    hooks = registerHooks({ load });
  });
}

/**
 * Runs the ticks that `work` asks for at once. A new thread leaves some, which would otherwise run
 * after the program's main file: its 'worker' listeners would hear of the thread, and Node's code for
 * ticks fails if it has changed `Array.prototype`.
 */
function withTicksAtOnce(work: () => void): void {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- It is only put back.
  const { nextTick } = process;
  const ticks: (() => unknown)[] = [];
  process.nextTick = (tick: (...args: unknown[]) => unknown, ...args: unknown[]) => {
    ticks.push(() => tick(...args));
  };
  try {
    work();
    for (const tick of ticks) tick();
  } finally {
    process.nextTick = nextTick;
  }
}

function hookOnOtherThread(rewriter: Rewriter, options: AutoOptions): void {
  const { register } = hooking;
  const url = pathToFileURL(join(__dirname, 'hooks-thread.js'));
  const { port1: warnings, port2: port } = new MessageChannel();
  withTicksAtOnce(() => {
    register(url, { data: { options, port }, transferList: [port] });
  });
  afterEach('register', () => {
    register(url);
  });
  warnings.on('message', rewriter.warn).unref();
  process.prependListener('exit', () => {
    for (let got; (got = receiveMessageOnPort(warnings));) rewriter.warn(got.message as string);
  });
}

export function hookModules(rewriter: Rewriter, options: AutoOptions): void {
  if (HAS_SYNC_HOOKS) hookOnThisThread(rewriter);
  else if ('register' in Module) hookOnOtherThread(rewriter, options);
  else rewriter.warn('ES modules are not timed on this Node. Use Node 20.6 or later.');
}
