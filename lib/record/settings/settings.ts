import type { CodedError } from '../../base/errors';
import type { Destination } from '../../report/destination';

/**
 * A thread's settings, as `configure` returns them. Each takes its first value from an environment
 * variable, such as `TICKWATCH_MAX_DEPTH` for `maxDepth`.
 *
 * A stopwatch that `enabled`, `level` or `only` leaves out still answers `isStarted()`, measures 0,
 * and raises no misuse. So no setting causes an error in a correct program.
 *
 * @example
 * ```ts
 * import { configure, type Settings } from 'tickwatch';
 *
 * const settings: Settings = configure();
 * console.log(settings.maxDepth); // => 64
 * ```
 */
export interface Settings {
  /** When false, timed functions still run, but nothing is recorded. By default true. */
  enabled: boolean;
  /**
   * Builds a call tree, in which what is timed inside a timed call is its child. By default false,
   * which keeps only a row for each name.
   */
  nested: boolean;
  /**
   * Follows calls across `await` with Node's async context. By default true. False keeps the tree
   * and avoids that cost, but what is timed after an `await` goes to the top.
   */
  followAwait: boolean;
  /**
   * How many levels the call tree may have, from 1 to 1,000; by default 64. Deeper calls count in
   * the row of their name, and add no node.
   */
  maxDepth: number;
  /** A stopwatch records only if its own `level` option is not above this. By default Infinity. */
  level: number;
  /**
   * The names that record. `*` matches any text, and a leading `-` excludes. By default empty,
   * which means all.
   */
  only: string[];
  /** Whether new stopwatches keep a histogram, for percentiles. By default false. */
  percentiles: boolean;
  /** Whether new stopwatches also measure user and system processor time. By default false. */
  cpu: boolean;
  /**
   * `tsc` reads the processor's counter, on arm64 too, and `monotonic` the system's clock. The
   * default, `auto`, takes the counter where it can be trusted.
   */
  clock: 'auto' | 'tsc' | 'monotonic';
  /**
   * Whether a reading of the processor's counter waits for earlier instructions. By default true.
   * False is cheaper, and may move about 200 ns between neighbouring measurements.
   */
  fenced: boolean;
  /**
   * What happens at a call in the wrong state, such as `stop()` before `start()`: `throw` (the
   * default), `warn` once per name, `ignore`, or a function that gets the error. A bad argument
   * always throws.
   */
  onMisuse: 'throw' | 'warn' | 'ignore' | ((error: CodedError) => void);
  /**
   * How many names `time`, `timed`, `scope` and `begin` may make; by default 10,000. Later ones
   * share the row `(other)`.
   */
  maxNames: number;
  /**
   * Where to write a report at exit: `stdout`, `stderr`, or a file whose extension gives the
   * format. By default `null`, for none. Set it on the main thread. In a path, `%p` is the pid and
   * `%r` the MPI rank.
   */
  report: string | null;
  /**
   * Also writes the report on SIGINT and SIGTERM, to stderr if `report` is not set. By default
   * false. Set it on the main thread.
   */
  reportOnSignal: boolean;
  /**
   * Where to write a line as each timed call begins and ends. By default `null`, for no log. A line
   * has the monotonic clock's seconds, the pid and thread, and the event, which `nested` indents by
   * its depth: `5203.116502 [4711:0] end parse 2.01 ms`.
   */
  logCalls: Destination | null;
  /**
   * How many of the latest single calls to keep, up to 10,000,000. The `trace` report format needs
   * them. By default 0.
   */
  timeline: number;
  /**
   * Splits each name's time into running and waiting, and measures how long it blocks the event
   * loop. By default false. It makes every `await` cost more.
   */
  running: boolean;
  /**
   * Lets the same user read this process's figures from outside while it runs, with `tickwatch top`
   * or `tickwatch report --pid`. By default false.
   */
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
