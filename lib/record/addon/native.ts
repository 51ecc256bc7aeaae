// This thread's connection to the core.
import { IS_NODE, sharedBuffer } from '../../base/runtime';
import type { ExitCalls } from '../../exit/arrange';
import { lazy } from '../lazy';
import { core, onWasm } from './backend';
import type { Connection } from './connection';

/** As in `node:worker_threads`, which would add a third to the time that an import takes. */
export const threadId = core.onFirstThread ? 0 : lazy.threads().threadId;
export const isMainThread = threadId === 0;

// The calls on the hot path take and return nothing. They use this memory, which has the layout of
// `Slots` in native/connection/connection.h.
const slots = sharedBuffer(24);
export const ids = new Uint32Array(slots, 0, 4) as Uint32Array & Record<0 | 1 | 2 | 3, number>;
export const value = new Float64Array(slots, 16, 1) as Float64Array & Record<0, number>;
export const ID = 0;
export const PARENT = 1;
export const FLAGS = 2;
export const RUNNING = 3;

export const native = core.connect(threadId, new Float64Array(slots, 0, 3), IS_NODE);
/** The further methods that the addon has. */
export const exitCalls = onWasm ? undefined : (native as Connection & ExitCalls);
export const {
  start: startInCore,
  stop: stopInCore,
  open: openInCore,
  close: closeInCore,
  switchTo: switchInCore,
  startBlock: startBlockInCore,
} = native;

/** The largest sample or operation count, as in native/core/caps.h. */
export const MAX_SAMPLE = 1e100;

/** What `readFigure` takes. `squares` is the sum of squared distances from the mean. */
export const FIGURES = { count: 0, total: 1, squares: 2, min: 3, max: 4 } as const;

/** The bits of `show`, lowest first. */
export const SHOWN = ['minMax', 'nanos', 'stdDev'] as const;
