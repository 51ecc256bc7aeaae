import { messageOf } from '../base/errors';
import type { Snapshot } from '../snapshot/model/types';
import { destinationOf, type Occasion, type Plan } from './plan';

/** Turns a failure into a warning, so that it cannot change how the program ends. */
export function attempt(work: () => void): void {
  try {
    work();
  } catch (error) {
    const warning = Object.assign(new Error(`the report is lost: ${messageOf(error)}`), {
      name: 'TickwatchWarning',
      code: 'TICKWATCH_REPORT_FAILED',
    });
    try {
      // `process.emitWarning` waits for a tick, and at exit there is none.
      process.emit('warning', warning);
    } catch {
      // A listener threw, and there is nobody left to tell.
    }
  }
}

/** Writes the report, if the plan calls for one at this exit or signal. It never throws. */
export function deliver(plan: Plan, occasion: Occasion, take: () => Snapshot): void {
  attempt(() => {
    const dest = destinationOf(plan, occasion);
    if (dest === null) return;
    // Take the snapshot first, or loading the report code would count as the program's time.
    const snapshot = take();
    const { writeReportTo } = require('../report/write') as typeof import('../report/write');
    writeReportTo(dest, undefined, () => snapshot);
  });
}
