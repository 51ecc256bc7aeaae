// An instance of the core as WebAssembly, and the functions that it imports. native/wasm/imports.h
// describes those.
import { coded } from '../base/errors';
import { webAssembly } from '../base/runtime';
import { cpuResolutionNs, cpuTimeNs, idleMs, nowMs, originNs } from './clocks';

/** As in native/wasm/exports.cpp. */
export interface Exports {
  memory: { buffer: ArrayBuffer };
  __stack_pointer: { value: number };
  _initialize: () => void;
  connect: (threadId: number, isNode: boolean) => void;
  start: (id: number) => number;
  stop: (id: number) => number;
  open: (id: number, parent: number, flags: number, running: number, value: number) => number;
  close: (id: number, flags: number, running: number) => number;
  addDelta: (id: number, parent: number, flags: number, value: number) => void;
  switchTo: (running: number) => void;
  startBlock: (running: number) => void;
  untrackedStart: () => number;
  methodName: (place: number) => number;
  runMethod: (place: number) => void;
}

/** The module's exports, and its methods off the hot path by their names. */
export interface Instance {
  exports: Exports;
  methods: Record<string, (...args: unknown[]) => unknown>;
}

/** As in native/addon/values.cpp. */
const IF_REFUSED =
  'unless attach() was given a damaged snapshot, this is a bug in tickwatch. ' +
  'To run without timing, set TICKWATCH_ENABLED=0';
const NO_MEMORY =
  'tickwatch has no memory left; time fewer different names, or lower the timeline setting if it is set';

const badDescriptor = (): number => 8;
/** The C library has code to print a message before it aborts. */
const NO_FILES = { fd_close: badDescriptor, fd_seek: badDescriptor, fd_write: badDescriptor };

function compile(imports: object): Exports {
  const api = webAssembly();
  if (api === undefined) throw new Error('this runtime has no WebAssembly');
  // The build writes this file.
  const code = require('./code') as string | null;
  if (code === null) throw new Error('this copy of tickwatch was built without it');
  return new api.Instance(new api.Module(Buffer.from(code, 'base64')), imports).exports as Exports;
}

/** Compiles and starts the module. */
export function instantiate(): Instance {
  let args: readonly unknown[] = [];
  let result: unknown;

  // Views are made anew each time, since the memory may have grown. Addresses arrive signed.
  const bytesAt = (address: number, length?: number): Buffer =>
    Buffer.from(exports.memory.buffer, address >>> 0, length);
  const numbersAt = (address: number, count: number): Float64Array =>
    new Float64Array(exports.memory.buffer, address >>> 0, count);
  const asciiAt = (address: number): string => {
    const bytes = bytesAt(address, Math.min(256, bytesAt(address).length));
    return bytes.toString('latin1', 0, bytes.indexOf(0));
  };
  const textOf = (at: number, item: number): string => {
    const given = args[at] as string | string[];
    return typeof given === 'string' ? given : (given[item] ?? '');
  };

  const host = {
    nowMs,
    originNs,
    idleMs,
    cpuTimeNs(to: number): void {
      numbersAt(to, 2).set(cpuTimeNs());
    },
    cpuResolutionNs(to: number): void {
      numbersAt(to, 2).set(cpuResolutionNs());
    },

    number: (at: number) => Number(args[at]),
    copyBigint(at: number, to: number): boolean {
      const given = args[at] as bigint;
      bytesAt(to, 8).writeBigInt64LE(BigInt.asIntN(64, given));
      return BigInt.asIntN(64, given) === given;
    },
    listLength: (at: number) => (args[at] as ArrayLike<unknown> | undefined)?.length ?? -1,
    copyNumbers(at: number, to: number): void {
      const given = args[at] as Float64Array;
      numbersAt(to, given.length).set(given);
    },
    textLength: (at: number, item: number) => textOf(at, item).length,
    copyText(at: number, item: number, to: number): void {
      const text = textOf(at, item);
      bytesAt(to, text.length * 2).write(text, 'utf16le');
    },

    giveNumber: (number: number) => (result = number),
    giveFlag: (flag: number) => (result = flag !== 0),
    giveBigint: (bigint: bigint) => (result = bigint),
    givePair: (first: number, second: number) => (result = [first, second]),
    giveNumbers: (from: number, count: number) => (result = [numbersAt(from, count).slice(), []]),
    giveText: (from: number, count: number) =>
      (result as [Float64Array, string[]])[1].push(bytesAt(from, count * 2).toString('utf16le')),

    refuse(wanted: number): never {
      const message = `the tickwatch core expected ${asciiAt(wanted)}; ${IF_REFUSED}`;
      throw coded('ERR_TICKWATCH_NATIVE', new Error(message));
    },
    outOfMemory(): never {
      throw coded('ERR_TICKWATCH_NATIVE', new Error(NO_MEMORY));
    },
  };

  const exports = compile({ host, wasi_snapshot_preview1: NO_FILES });
  exports._initialize();

  const run = (place: number, given: readonly unknown[]): unknown => {
    args = given;
    try {
      exports.runMethod(place);
      return result;
    } finally {
      args = [];
      result = undefined;
    }
  };
  const methods: Instance['methods'] = {};
  for (let place = 0; exports.methodName(place) !== 0; place++) {
    methods[asciiAt(exports.methodName(place))] = (...given) => run(place, given);
  }
  return { exports, methods };
}
