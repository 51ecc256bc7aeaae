/**
 * A copy of everything recorded up to one moment, as plain data that survives JSON and
 * `postMessage`. It comes from `snapshot()`, a `Profile` or `readSnapshot`, and `report` takes it.
 * Times are nanoseconds.
 *
 * @example
 * ```ts
 * import { snapshot, time, type Snapshot } from 'tickwatch';
 *
 * time('parse', () => JSON.parse('{}'));
 * const taken: Snapshot = snapshot();
 * console.log(taken.timers.map((timer) => timer.name)); // => [ 'parse' ]
 * ```
 */
export interface Snapshot {
  /** The format version. */
  version: 1;
  /** When it was taken, in ISO 8601. */
  takenAt: string;
  /**
   * The longest time, in nanoseconds, that any of its threads has been recording. Shares in reports
   * are of the sum over the threads instead.
   */
  wallNs: number;
  /** One row for each name, merged over all threads, in order of first use. */
  timers: Timer[];
  /**
   * The top nodes of the call tree, merged over all threads by path. Empty if no tree was built, as
   * with the `nested` setting off.
   */
  tree: TreeNode[];
  /** The separate figures of each rank, which is one thread of one process. */
  ranks: Rank[];
  /**
   * What a reader of these figures should know, which text reports print. Warnings about anything
   * else are process warnings of the type `TickwatchWarning`, with a code.
   */
  warnings: string[];
}

/**
 * The figures of one thread of one process, in a snapshot. Threads past the limit of
 * `setMaxNumThreadsToTrack` share one rank, and so do cluster workers that have exited.
 *
 * @example
 * ```ts
 * import { snapshot, type Rank } from 'tickwatch';
 * import { rank } from 'tickwatch/mpi';
 *
 * const ranks: Rank[] = snapshot().ranks;
 * console.log(ranks.map((rank) => rank.label)); // => [ 'main' ]
 * ```
 */
export interface Rank {
  /** Its name, distinct within a snapshot: `main`, `worker 3`, `rank 2`. */
  label: string;
  /** The name of the machine that it ran on. */
  host: string;
  /** The id of its process. */
  pid: number;
  /** As in `node:worker_threads`, or -1 in a rank that threads share. */
  threadId: number;
  /** How many threads it holds; above 1 only in a rank that threads share. */
  threads: number;
  /**
   * The nanoseconds since the thread loaded tickwatch or was last cleared, summed over its threads.
   */
  wallNs: number;
  /** The part of `wallNs` during which anything was being timed. */
  coveredNs: number;
  /** How often all its figures were cleared. */
  clears: number;
  /** Its own row for each name. */
  timers: Timer[];
  /** The top nodes of its own call tree. */
  tree: TreeNode[];
  /** The clock that its figures came from. */
  clock?: ClockInfo;
  /** What timing one of its calls cost, in nanoseconds: a measured mean over them all. */
  callCostNs?: number;
  /** With the `timeline` setting: the latest single calls, in the order they ended. */
  timeline?: TimelineCall[];
  /** What timing one call cost, for each name. Empty if `callCostNs` holds for all of them. */
  callCosts?: CallCost[];
  /** With the `running` setting: the nanoseconds in which the thread ran untimed code. */
  untimedRunNs?: number;
  /** With the `running` setting: the nanoseconds in which its event loop had nothing to do. */
  idleNs?: number;
  /** True if its figures cover only the time between two snapshots, from `subtractSnapshots`. */
  window?: boolean;
}

/** What timing one call of a name costs. */
export interface CallCost {
  /** The name that was timed. */
  name: string;
  /** What timing one of its calls cost, in nanoseconds. */
  callCostNs: number;
}

/**
 * Which clock a thread reads, and why. `clockInfo()` returns it, and a snapshot has one per thread.
 *
 * @example
 * ```ts
 * import { clockInfo, type ClockInfo } from 'tickwatch';
 *
 * const clock: ClockInfo = clockInfo();
 * console.log(`${clock.source}, because ${clock.reason}`);
 * ```
 */
export interface ClockInfo {
  /**
   * `tsc` is the processor's counter (the TSC on x86-64, the virtual counter on arm64), `monotonic`
   * the system's clock, and `manual` that of `useManualClock()`.
   */
  source: 'tsc' | 'monotonic' | 'manual';
  /** Why that clock is read, in words. */
  reason: string;
  /** Whether a reading waits for earlier instructions to finish. */
  fenced: boolean;
  /** The smallest step measured between two readings, in nanoseconds. */
  stepNs: number;
  /** Ticks per second. */
  frequencyHz: number;
}

/** One finished call. */
export interface TimelineCall {
  /** The name that was timed. */
  name: string;
  /**
   * When it started, in nanoseconds on the host's monotonic clock, which all its threads and
   * processes share.
   */
  startNs: number;
  /** How long it took in nanoseconds, without its pauses. */
  durationNs: number;
  /** Only if it was paused: when it ran, in order. A warning says if some were dropped. */
  stretches?: Stretch[];
}

/** A time during which a call ran without a pause. */
export interface Stretch {
  /** When it started, in nanoseconds on the same clock as the start of its call. */
  startNs: number;
  /** How long it lasted, in nanoseconds. */
  durationNs: number;
}

/**
 * Counts of samples by size, as pairs: `[bucket, count, bucket, count, ...]`, buckets ascending.
 * Bucket `64 e + s` holds what is above `2^e (1 + s/64)`, up to and including the next bucket's
 * lower bound. Zero has the bucket -65473.
 */
export type Histogram = number[];

/**
 * The figures of one name, in a snapshot. Each finished call is a sample, and so is each delta: a
 * duration given to `addDelta`. A figure that has no value, such as the mean of no samples, is 0.
 *
 * @example
 * ```ts
 * import { snapshot, time, type Timer } from 'tickwatch';
 *
 * time('parse', () => JSON.parse('{}'));
 * const parse: Timer | undefined = snapshot().timers.find((timer) => timer.name === 'parse');
 * console.log(parse?.count); // => 1
 * ```
 */
export interface Timer {
  /** The name that was timed. */
  name: string;
  /** How many samples there are: finished calls, and durations given to `addDelta`. */
  count: number;
  /** How many calls have started and not yet ended. */
  open: number;
  /**
   * The nanoseconds so far of the open calls. They are in `busyNs` and `selfNs`, not in `totalNs`.
   */
  openNs: number;
  /** The sum of the samples, in nanoseconds. Calls that overlap each count in full. */
  totalNs: number;
  /**
   * The nanoseconds during which at least one call was open, plus what `addDelta` added. Overlap
   * and recursion do not raise it. Reports show it as `time`.
   */
  busyNs: number;
  /** The mean of the samples, in nanoseconds. */
  meanNs: number;
  /** The sample standard deviation (with n - 1), in nanoseconds. */
  stdDevNs: number;
  /** The shortest sample, in nanoseconds. */
  minNs: number;
  /** The longest sample, in nanoseconds. */
  maxNs: number;
  /** Which call, from 1, first took `minNs`. */
  minAtCall: number;
  /** Which call, from 1, first took `maxNs`. */
  maxAtCall: number;
  /**
   * Self time: the nanoseconds of each call in which no timed call inside it was open, summed. Only
   * with the `nested` setting, or in a `Profile`.
   */
  selfNs?: number;
  /** Statistics of the self time of single calls. Only where there is a `selfNs`. */
  selfPerCall?: SelfPerCall;
  /** The median sample in nanoseconds, within 1%. Only with `percentiles` on. */
  p50Ns?: number;
  /** The 90th percentile in nanoseconds, within 1%. Only with `percentiles` on. */
  p90Ns?: number;
  /** The 99th percentile in nanoseconds, within 1%. Only with `percentiles` on. */
  p99Ns?: number;
  /** What the percentiles come from. It holds fewer than `count` samples if enabled late. */
  histogram?: Histogram;
  /** How many of the samples came from `addDelta`, where any did. */
  deltas?: number;
  /** The work that `addOperations` counted. */
  operations?: number;
  /** The nanoseconds of processor time in user code. Only with `cpu` on. */
  cpuUserNs?: number;
  /** The nanoseconds of processor time in the kernel. Only with `cpu` on. */
  cpuSystemNs?: number;
  /** The times from each start to the next. Only with the `expectedIntervalNs` option. */
  interval?: Interval;
  /** The groups that its stopwatches are in, sorted. */
  groups?: string[];
  /** What its stopwatches ask `printSummary` and `dumpTimings` to add, sorted. */
  show?: Shown[];
  /**
   * Only in a rank's `timers`: a number that changes whenever this name alone is cleared or
   * destroyed.
   */
  epoch?: number;
  /** How many of the samples are of calls that threw or rejected. Older files lack it. */
  failed?: number;
  /**
   * The nanoseconds in which its code, or that of timed calls inside it, ran rather than waited.
   * Only if all its calls were made with the `running` setting on.
   */
  runNs?: number;
  /** The part of `runNs` that was not spent in timed calls inside it. */
  selfRunNs?: number;
  /**
   * The most nanoseconds that one call ran, with those inside it, before the event loop got a turn.
   * Only where there is a `runNs`.
   */
  longestBlockNs?: number;
  /**
   * True if the processor time may include that of other timed code, which ran while a call waited.
   */
  cpuShared?: boolean;
  /**
   * True if it is a function that automatic timing found, and not a name that the program timed.
   */
  auto?: boolean;
  /**
   * Set if some of its calls are missing from all its figures. Either the function was too short
   * and too frequent to go on timing, or earlier calls of this node may be in an `(other)` node.
   */
  partial?: boolean;
  /**
   * Only in a result of `subtractSnapshots`: the figures that are not known exactly. The true
   * `minNs` may be higher, and any other may be lower.
   */
  bounds?: Bound[];
}

/** A figure that is only a bound. The true `minNs` may be higher, and any other may be lower. */
export type Bound = 'longestBlockNs' | 'maxNs' | 'minNs' | 'stdDevNs';

/** What a stopwatch asks summaries and dumps to show. `nanos` means that auto units are off. */
export type Shown = 'minMax' | 'nanos' | 'stdDev';

/** Statistics of the self time of single calls. */
export interface SelfPerCall {
  /** How many calls finished with the `nested` setting on. */
  count: number;
  /** The mean self time, in nanoseconds. */
  meanNs: number;
  /** The sample standard deviation of the self time, in nanoseconds. */
  stdDevNs: number;
  /** The least self time of a call, in nanoseconds. */
  minNs: number;
  /** The most self time of a call, in nanoseconds. */
  maxNs: number;
  /** Only in a result of `subtractSnapshots`: the figures that are not known exactly. */
  bounds?: Bound[];
}

/** The time from each start to the next, against the expected one. */
export interface Interval {
  /** The `expectedIntervalNs` option, or 0 where merged stopwatches disagree on it. */
  expectedNs: number;
  /** How many intervals were measured. */
  count: number;
  /** The shortest interval, in nanoseconds. */
  minNs: number;
  /** The median interval, in nanoseconds. */
  p50Ns: number;
  /** The longest interval, in nanoseconds. */
  maxNs: number;
  /** How many were within 2% of the expected interval, ends included. */
  within: number;
  /** How many were more than 2% too short. */
  shorter: number;
  /** How many were more than 2% too long. */
  longer: number;
  /** The counts of intervals by length, which the median comes from. */
  histogram?: Histogram;
  /** Only in a result of `subtractSnapshots`: the figures that are not known exactly. */
  bounds?: Bound[];
}

/**
 * A node of the call tree in a snapshot: the figures of one name under one chain of parents.
 *
 * @example
 * ```ts
 * import { configure, snapshot, time, type TreeNode } from 'tickwatch';
 *
 * configure({ nested: true });
 * time('build', () => time('parse', () => JSON.parse('{}')));
 * const build: TreeNode | undefined = snapshot().tree[0];
 * console.log(build?.children.map((child) => child.name)); // => [ 'parse' ]
 * ```
 */
export interface TreeNode extends Timer {
  /** Self time: the nanoseconds of each call in which none of its children was open, summed. */
  selfNs: number;
  /** Whether its calls overlapped one another, other than by recursion. */
  concurrent: boolean;
  /** Whether `attach` added it. It ran elsewhere, so it has no part in self times or shares. */
  remote: boolean;
  /** Under `tree: 'each'`, which call of its name under this parent it is, from 1. */
  call?: number;
  /**
   * What was timed inside it, in order of first use. Siblings differ in `name`, `remote` or `call`.
   */
  children: TreeNode[];
  /**
   * With automatic timing: the calls, open ones included, that came from itself or a node below it
   * rather than from its parent. They are in its figures, and what they called is in `children`.
   */
  recursiveCalls?: RecursiveCalls[];
}

/** How often one caller led back to a node. */
export interface RecursiveCalls {
  /** The name of the function that made the calls. */
  caller: string;
  /** How many calls it made. */
  count: number;
}
