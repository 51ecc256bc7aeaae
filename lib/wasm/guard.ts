// V8 can end a WebAssembly function at any point and run no `finally`, as at a timeout of `node:vm`.
// It cannot do that to the addon. The core may then be half changed, which must not harm the program.
import { coded } from '../base/errors';
import type { Instance } from './instance';

const { apply } = Reflect;

const INTERRUPTED =
  'A script was ended from outside, as by a timeout of node:vm, while the WebAssembly back end ' +
  'was at work. The figures of this thread may be wrong from then on; ' +
  'restart the program for exact ones, and keep timed code out of such scripts';

/** Gives a call of the module in a guarded form. */
export type Guard = <Args extends unknown[]>(
  call: (...args: Args) => unknown,
  readsFigures?: boolean,
) => (...args: Args) => unknown;

/**
 * After an interruption, snapshots have a warning. A call that then fails gives 0, unless it reads
 * figures: that one throws an error that names the cause.
 */
export function guardOf({ exports, methods }: Instance): Guard {
  const emptyStack = exports.__stack_pointer.value;
  const state = { inside: false, interrupted: false };

  /** A C++ function that does not return keeps its part of the module's stack. */
  function freeStack(): void {
    exports.__stack_pointer.value = emptyStack;
  }

  function noteInterruption(): void {
    state.interrupted = true;
    freeStack();
    methods.warn?.('interrupted', INTERRUPTED);
  }

  return (call, readsFigures = false) =>
    (...args) => {
      try {
        if (state.inside) noteInterruption();
        state.inside = true;
        // Spreading would call the iterator of arrays, which a program can replace or delete.
        return apply(call, undefined, args);
      } catch (cause) {
        freeStack();
        if (!state.interrupted) throw cause;
        if (readsFigures) throw coded('ERR_TICKWATCH_NATIVE', new Error(INTERRUPTED, { cause }));
        return 0;
      } finally {
        state.inside = false;
      }
    };
}
