// Which signals the addon catches, and what for: see native/core/platform/signals.h.
import { constants } from 'node:os';
import { messageOf, warnProcess } from '../base/errors';
import { ON_REQUEST } from './plan';
import { afterEachScript } from './vm-scripts';

/**
 * The signals that launchers and batch systems end a program with, and SIGABRT, which Node raises
 * when its heap is full.
 */
const ENDINGS = [
  ...ON_REQUEST,
  'SIGHUP',
  'SIGQUIT',
  'SIGUSR2',
  'SIGALRM',
  'SIGXCPU',
  'SIGABRT',
] as const;

/** A signal that the addon may have to see. */
export type CaughtSignal = (typeof ENDINGS)[number];

/**
 * False on Deno. Its signal handler also calls the previous handler, so ours would end a program
 * that listens for the signal.
 */
export const CAN_CATCH_SIGNALS = !('deno' in process.versions);

const INTEREST = { none: 0, figures: 1, report: 2 } as const;
type Interest = (typeof INTEREST)[keyof typeof INTEREST];

/** What the addon does for signals. */
export interface SignalCalls {
  catchSignal(signal: number, interest: Interest): void;
  /** Catches SIGINT again, if it is wanted and Node has put back its own handler. */
  regainInterrupt(): void;
}

/** The reasons for catching signals. */
interface Reasons {
  underRun: boolean;
  /** There is a socket to remove. */
  isLive: boolean;
  reportOnSignal: boolean;
}

const interests = new Map<CaughtSignal, Interest>();

function interestIn(signal: CaughtSignal, { underRun, isLive, reportOnSignal }: Reasons): Interest {
  if (reportOnSignal && ON_REQUEST.some((name) => name === signal)) return INTEREST.report;
  return (underRun || isLive) && CAN_CATCH_SIGNALS ? INTEREST.figures : INTEREST.none;
}

/**
 * Installs the addon's handler ahead of the signal's current handler, if the signal is to be
 * caught.
 */
export function catchAgain(signal: CaughtSignal, addon: SignalCalls): void {
  // Windows lacks some.
  const number = constants.signals[signal] as number | undefined;
  if (number !== undefined) addon.catchSignal(number, interests.get(signal) ?? INTEREST.none);
}

/** Has the addon catch the signals that matter, and no others. Gives those signals. */
export function catchSignals(reasons: Reasons, addon: SignalCalls): CaughtSignal[] {
  for (const signal of ENDINGS) {
    const interest = interestIn(signal, reasons);
    if (interest === (interests.get(signal) ?? INTEREST.none)) continue;
    interests.set(signal, interest);
    try {
      catchAgain(signal, addon);
    } catch (error) {
      // Only the first can fail: the addon has no descriptor or thread to watch with.
      interests.clear();
      const advice = 'Raise the limit on open files (ulimit -n) or on threads (ulimit -u)';
      const message = `signals cannot be watched: ${messageOf(error)}. ${advice}.`;
      warnProcess('TICKWATCH_NO_SIGNAL_REPORT', message);
      return [];
    }
  }
  const caught = ENDINGS.filter((signal) => interestIn(signal, reasons) !== INTEREST.none);
  // This adds a frame to the stacks of node:vm scripts. `live` does without it, and at worst leaves
  // its socket behind.
  if (caught.includes('SIGINT') && (reasons.underRun || reasons.reportOnSignal)) {
    afterEachScript(() => {
      addon.regainInterrupt();
    });
  }
  return caught;
}
