import { constants } from 'node:os';

/**
 * Which report to write when the program ends. It is plain data, so that it can be sent to the
 * helper process.
 */
export interface Plan {
  pid: number;
  /** The `report` setting: `stdout`, `stderr` or a full path. */
  report: string | null;
  reportOnSignal: boolean;
}

/** The exit or signal at which a report may be written. */
export interface Occasion {
  /** The number of the signal, or 0. */
  signal: number;
  /**
   * What happens to the process. It is `exit` also after a signal whose listeners ended the program
   * at once.
   */
  fate: 'exit' | 'killed' | 'continues';
}

/** The signals of `reportOnSignal`. */
export const ON_REQUEST = ['SIGINT', 'SIGTERM'] as const;

/** Where the settings want a report on this occasion, if they want one. */
export function destinationOf(plan: Plan, { signal, fate }: Occasion): string | null {
  const asked = ON_REQUEST.some((name) => constants.signals[name] === signal);
  if (plan.reportOnSignal && asked) return plan.report ?? 'stderr';
  return fate === 'exit' ? plan.report : null;
}
