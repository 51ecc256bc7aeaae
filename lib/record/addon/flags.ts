// The flags of a call. The first five tell the core how to open it, as in `Call` and `Slots` there.
export const NESTED = 1;
/** From `start()` to `stop()`. */
export const STOPWATCH = 2;
/** Around a function. A call with neither this nor `STOPWATCH` is from `scope` or `begin`. */
export const AROUND_FUNCTION = 4;
export const OUTSIDE_TREE = 8;
/** It begins the profile whose id is in `value`. */
export const ENTERS_PROFILE = 16;

// These say more of what it cost.
export const IN_PROFILE = 32;
/** It ran inside an AsyncLocalStorage of the program's own, and that made it slower. */
export const BESIDE_STORE = 64;
export const RETURNED_OBJECT = 128;
/** It went on after its function had returned. */
export const OUTLASTS_FUNCTION = 256;
export const ASYNC_FUNCTION = 512;
/** Its running time is measured. The core reads this one too. */
export const WITH_RUNNING = 1024;
/** All the flags above. Those of them that a call has when it closes are its kind. */
export const KIND = 2047;
/** It threw or rejected. The core is told this with its kind. */
export const FAILED = 2048;

// A row's kind has these too.
export const WITH_PERCENTILES = 4096;
export const WITH_CPU = 8192;

// These have no bearing on its kind.
/** Nothing under it is recorded. */
export const LEAF = 16384;
/** A section was opened by hand in its task, and may have been left open. */
export const HAS_CALL_BY_HAND = 32768;
