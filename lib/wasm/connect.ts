// Gives the WebAssembly module the shape of the addon, as in lib/record/addon/connection.ts.
import { guardOf } from './guard';
import { instantiate, type Exports } from './instance';

/** The fast calls, which here copy the slots to the module and back. */
function fastCalls(exports: Exports, slots: Float64Array): Record<string, () => void> {
  const { start, stop, open, close, addDelta, switchTo, startBlock, untrackedStart } = exports;
  // As `Slots` in native/connection/connection.h: id, parent, flags and running, then the value.
  const ids = new Uint32Array(slots.buffer, 0, 4) as Uint32Array & Record<0 | 1 | 2 | 3, number>;
  const value = new Float64Array(slots.buffer, 16, 1) as Float64Array & Record<0, number>;
  return {
    start(): void {
      if ((ids[0] = start(ids[0])) === 0) value[0] = untrackedStart();
    },
    stop(): void {
      value[0] = stop(ids[0]);
    },
    open(): void {
      if ((ids[0] = open(ids[0], ids[1], ids[2], ids[3], value[0])) === 0)
        value[0] = untrackedStart();
    },
    close(): void {
      value[0] = close(ids[0], ids[2], ids[3]);
    },
    addDelta(): void {
      addDelta(ids[0], ids[1], ids[2], value[0]);
    },
    switchTo(): void {
      switchTo(ids[3]);
    },
    startBlock(): void {
      startBlock(ids[3]);
    },
  };
}

/** Throws if the module cannot run here. It serves one connection. */
export function loadWasm(): {
  connect(threadId: number, slots: Float64Array, isNode: boolean): object;
} {
  const instance = instantiate();
  const guard = guardOf(instance);
  return {
    connect(threadId, slots, isNode) {
      instance.exports.connect(threadId, isNode);
      const calls = Object.entries({ ...instance.methods, ...fastCalls(instance.exports, slots) });
      return Object.fromEntries(
        calls.map(([name, call]) => [name, guard(call, name.startsWith('read'))]),
      );
    },
  };
}
