// Implements the settings `report`, `reportOnSignal` and `live`, and hands this process's figures
// to `tickwatch run`. Normally the main thread does so in its 'exit' listener. At a signal, or at an
// exit that runs no listeners, the addon does it instead: see native/addon/last_report.h.
import { isMainThread } from 'node:worker_threads';
import { warnProcess } from '../base/errors';
import type { Snapshot } from '../snapshot/model/types';
import { attempt, deliver } from './deliver';
import { helperCommand, whyNoHelper } from './helper-command';
import { listen } from './listeners';
import { arrangeLive, type LiveCalls } from './live';
import type { Plan } from './plan';
import { reportPath } from './report-path';
import { joinRun, writePart, packingArguments } from './run-folder';
import { catchAgain, catchSignals, type CaughtSignal, type SignalCalls } from './signals';

/** What the addon does for the last report. */
export interface ExitCalls extends SignalCalls, LiveCalls {
  /**
   * A number that is the same on all threads. Together with the pid it identifies this loaded copy
   * of the addon.
   */
  exitMark(): number;
  /**
   * Tells the addon where to send the figures: to the files of `tickwatch run`, and to a helper
   * process. An empty list turns that recipient off. A call from a worker takes effect only if it
   * is the first call, and otherwise returns false.
   */
  setExitRecipients(
    packingArguments: readonly string[],
    command: readonly string[],
    environment: readonly string[],
  ): boolean;
  /**
   * Waits until the addon has finished with any signal that it is handling. Returns the number of a
   * signal that the program's listeners have just received, or 0.
   */
  takeOverExit(): number;
}

/** The settings that matter here. `mode` is those that change the cost of a call. */
export interface ExitSettings extends Pick<Plan, 'report' | 'reportOnSignal'> {
  live: boolean;
  mode: object;
}

const plan: Plan = { pid: process.pid, report: null, reportOnSignal: false };
let noHelperReason: string | undefined;
let last: ExitSettings | undefined;
/** Where `tickwatch run` expects this process's figures: a path without its extension. */
let runPart: string | null = null;
let stopListening: (() => void) | undefined;
let amend = (own: Snapshot): Snapshot => own;

/** Has the report of the 'exit' listener show what `change` makes of this process's figures. */
export function amendReport(change: typeof amend): void {
  amend = change;
}

function updatePlan({ report, reportOnSignal }: ExitSettings, addon?: ExitCalls): void {
  if (last === undefined) {
    noHelperReason = whyNoHelper(addon !== undefined);
    attempt(() => (runPart = joinRun(addon?.exitMark())));
  }
  // Resolve the path only when the setting changes, so that a relative path refers to the working
  // folder at the time it was set.
  if (report !== last?.report) plan.report = report === null ? null : reportPath(report);
  if (noHelperReason !== undefined && reportOnSignal && !plan.reportOnSignal) {
    const advice = 'Call writeReport() in a listener of your own for the signal';
    const message = `reportOnSignal has no effect: ${noHelperReason}. ${advice}.`;
    warnProcess('TICKWATCH_NO_SIGNAL_REPORT', message);
  }
  plan.reportOnSignal = reportOnSignal;
}

/**
 * Sets up the listeners and signal handlers that the settings call for. Call it after each change
 * to the settings. Without the addon, only the 'exit' listener reports.
 */
export function arrange(
  settings: ExitSettings,
  addon: ExitCalls | undefined,
  take: () => Snapshot,
): void {
  if (JSON.stringify(settings) === JSON.stringify(last)) return;
  updatePlan(settings, addon);
  last = settings;

  const reports = plan.report !== null || plan.reportOnSignal;
  const usesHelper = reports && noHelperReason === undefined;
  const [command, environment] = usesHelper
    ? helperCommand({ plan, mode: settings.mode })
    : [[], []];
  const packing = runPart === null ? [] : packingArguments(runPart, settings.mode);
  if (addon?.setExitRecipients(packing, command, environment) === false) return;

  const underRun = runPart !== null;
  const isLive = arrangeLive(settings.live, settings.mode, addon);
  const reasons = { underRun, isLive, reportOnSignal: usesHelper && plan.reportOnSignal };
  const signals = addon ? catchSignals(reasons, addon) : [];
  const onReplaced = (signal: CaughtSignal): void => {
    if (addon) catchAgain(signal, addon);
  };
  const atExit = (): void => {
    const signal = addon?.takeOverExit() ?? 0;
    let taken: Snapshot | undefined;
    const takeOnce = (): Snapshot => (taken ??= take());
    attempt(() => {
      if (runPart !== null) writePart(runPart, takeOnce);
    });
    deliver(plan, { signal, fate: 'exit' }, () => amend(takeOnce()));
    addon?.setExitRecipients([], [], []);
    // The addon's own exit handler would do this, but Bun runs none.
    if (isLive) arrangeLive(false, settings.mode, addon);
  };
  stopListening?.();
  stopListening =
    (reports || underRun || isLive) && isMainThread
      ? listen({ atExit, signals, onReplaced })
      : undefined;
}
