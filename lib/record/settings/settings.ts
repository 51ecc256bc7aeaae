import type { CodedError } from '../../base/errors';
import type { Destination } from '../../report/destination';

/** What `configure` takes and gives. Each has a `TICKWATCH_<UPPER_SNAKE_NAME>` variable. */
export interface Settings {
  /** Off: calls pass through and record nothing. */
  enabled: boolean;
  /** Builds the call tree. */
  nested: boolean;
  /** False keeps the tree but never uses async context, so it loses its place at an `await`. */
  followAwait: boolean;
  /** Calls below this depth keep their flat figures and add no node. At most 1,000. */
  maxDepth: number;
  /** A stopwatch records if its own `level` is not above this. */
  level: number;
  /** The names that record, as patterns with `*`; a leading `-` excludes. Empty for all. */
  only: string[];
  /** Whether new stopwatches keep a histogram. */
  percentiles: boolean;
  /** Whether new stopwatches add the thread's user and system time. */
  cpu: boolean;
  /** `tsc` is the processor's counter, on arm64 too. `auto` takes it where it can be trusted. */
  clock: 'auto' | 'tsc' | 'monotonic';
  /** False is cheaper, and may move about 200 ns between neighbouring regions. */
  fenced: boolean;
  /** `warn` does so once per name. A function gets the error. */
  onMisuse: 'throw' | 'warn' | 'ignore' | ((error: CodedError) => void);
  /** How many names sections may make. Later ones share an `(other)` row. */
  maxNames: number;
  /** Where the main thread reports at exit. In a path, `%p` is the pid and `%r` the MPI rank. */
  report: string | null;
  /** Also reports on SIGINT and SIGTERM. */
  reportOnSignal: boolean;
  /** Gets a line at each begin and end, as it happens. */
  logCalls: Destination | null;
  /** How many of the latest single calls to keep, for the `trace` format. */
  timeline: number;
  /** Measures for how long each section has the thread, and how long it blocks the event loop. */
  running: boolean;
  /** Lets the same user read this process from outside, with `tickwatch top` or `report --pid`. */
  live: boolean;
}

/** This thread's settings. `configure` changes them, and a call log that fails switches itself off. */
export const settings: Settings = {
  enabled: true,
  nested: false,
  followAwait: true,
  maxDepth: 64,
  level: Infinity,
  only: [],
  percentiles: false,
  cpu: false,
  clock: 'auto',
  fenced: true,
  onMisuse: 'throw',
  maxNames: 10_000,
  report: null,
  reportOnSignal: false,
  logCalls: null,
  timeline: 0,
  running: false,
  live: false,
};

/** What follows from the settings, in the form that the hot path tests. */
export const mode = {
  /** Moves on whenever the choice of timers that record may have changed. */
  version: 0,
  /** The `only` setting, compiled. */
  passes: ((): boolean => true) as (name: string) => boolean,
  /** How many profiles are collecting. */
  profiles: 0,
  /** Whether a call has to find its parent: for the tree, for a profile or for the call log. */
  needsParents: false,
  /** The `running` setting, where it can work. */
  running: false,
  /** Whether the program's functions are timed automatically. */
  timesFunctions: false,
};

/** Call it after a change to `nested`, `logCalls` or the number of profiles. */
export function updateNeedsParents(): void {
  mode.needsParents = settings.nested || settings.logCalls !== null || mode.profiles > 0;
}

/** Whether a timer of this name and level records at present. */
export function records(name: string, level: number): boolean {
  return settings.enabled && level <= settings.level && mode.passes(name);
}
