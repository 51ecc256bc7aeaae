// Carries out the settings `report` and `reportOnSignal`, and a process's part in `tickwatch run`.
// The main thread reports from its exit listener. At a signal, and at an exit that no listener
// sees, the addon takes its place: see native/addon/last_report.h.
import { isMainThread } from 'node:worker_threads';
import { warnProcess } from '../base/errors';
import type { Snapshot } from '../snapshot/model/types';
import { attempt, deliver } from './deliver';
import { helperCommand, helperObstacle } from './helper-command';
import { listen } from './listeners';
import type { Plan } from './plan';
import { reportPath } from './report-path';
import { joinRun, leavePart, packingOrders } from './run-folder';
import { catchAgain, catchSignals, type CaughtSignal, type SignalCalls } from './signals';

/** What the addon does for the last report. */
export interface ExitCalls extends SignalCalls {
  /** The same on all threads; with the pid it tells this copy of the addon from any other. */
  exitMark(): number;
  /**
   * Says who gets the figures: `tickwatch run`, and a helper process. An empty list is none. A
   * worker's call counts only if it is the first, and else gives false.
   */
  setExitRecipients(
    packingOrders: readonly string[],
    command: readonly string[],
    environment: readonly string[],
  ): boolean;
  /** Waits for a signal under way. Gives one that the program's listeners got just now, or 0. */
  takeOverExit(): number;
}

/** The settings that matter here. `mode` is those that change the cost of a call. */
export interface Wishes extends Pick<Plan, 'report' | 'reportOnSignal'> {
  mode: object;
}

const plan: Plan = { pid: process.pid, report: null, reportOnSignal: false };
const obstacle = helperObstacle();
let last: Wishes | undefined;
/** Where `tickwatch run` expects this process's figures: a path without its extension. */
let runPart: string | null = null;
let stopListening: (() => void) | undefined;

function updatePlan({ report, reportOnSignal }: Wishes, addon: ExitCalls): void {
  if (last === undefined) attempt(() => (runPart = joinRun(addon.exitMark())));
  // Only when it changes: a relative path means the working folder of that moment.
  if (report !== last?.report) plan.report = report === null ? null : reportPath(report);
  if (obstacle !== undefined && reportOnSignal && !plan.reportOnSignal) {
    warnProcess('TICKWATCH_NO_SIGNAL_REPORT', `reportOnSignal has no effect: ${obstacle}.`);
  }
  plan.reportOnSignal = reportOnSignal;
}

/** Makes the end of the process follow the settings. Call it after each change to them. */
export function arrange(wishes: Wishes, addon: ExitCalls, take: () => Snapshot): void {
  if (JSON.stringify(wishes) === JSON.stringify(last)) return;
  updatePlan(wishes, addon);
  last = wishes;

  const reports = plan.report !== null || plan.reportOnSignal;
  const helped = reports && obstacle === undefined;
  const [command, environment] = helped ? helperCommand({ plan, mode: wishes.mode }) : [[], []];
  const packing = runPart === null ? [] : packingOrders(runPart, wishes.mode);
  if (!addon.setExitRecipients(packing, command, environment)) return;

  const underRun = runPart !== null;
  const signals = catchSignals({ underRun, reportOnSignal: helped && plan.reportOnSignal }, addon);
  const onReplaced = (signal: CaughtSignal): void => {
    catchAgain(signal, addon);
  };
  const atExit = (): void => {
    const signal = addon.takeOverExit();
    let taken: Snapshot | undefined;
    const takeOnce = (): Snapshot => (taken ??= take());
    attempt(() => {
      if (runPart !== null) leavePart(runPart, takeOnce);
    });
    deliver(plan, { signal, fate: 'exit' }, takeOnce);
    addon.setExitRecipients([], [], []);
  };
  stopListening?.();
  stopListening =
    (reports || underRun) && isMainThread ? listen({ atExit, signals, onReplaced }) : undefined;
}
