/** Everything recorded up to one moment, as plain data. Times are nanoseconds. */
export interface Snapshot {
  /** The format version. */
  version: 1;
  /** When it was taken, in ISO 8601. */
  takenAt: string;
  /** The longest wall time of any rank. Shares are of the ranks' summed wall time instead. */
  wallNs: number;
  /** One row per name, merged over all ranks, in order of first use. */
  timers: Timer[];
  /** The call tree, merged over all ranks by path. Empty under flat timing. */
  tree: TreeNode[];
  ranks: Rank[];
  /** What a reader of these figures should know. */
  warnings: string[];
}

/** One thread of one process. */
export interface Rank {
  /** Distinct within a snapshot: `main`, `worker 3`, `rank 2`. */
  label: string;
  host: string;
  pid: number;
  /** As in `node:worker_threads`; -1 in the overflow rank. */
  threadId: number;
  /** How many threads it holds; above 1 only in the overflow rank. */
  threads: number;
  /** Since the thread loaded tickwatch or was last cleared, summed over its threads. */
  wallNs: number;
  /** The part of `wallNs` during which anything was open. */
  coveredNs: number;
  /** How often all its figures were cleared. */
  clears: number;
  timers: Timer[];
  tree: TreeNode[];
  /** The clock that its figures came from. */
  clock?: ClockInfo;
  /** The measured cost of timing one of its calls: the mean over them all. */
  callCostNs?: number;
  /** The latest single calls in the order they ended, under the `timeline` setting. */
  timeline?: TimelineCall[];
  /** The cost for each name. Empty if `callCostNs` holds for all of them. */
  callCosts?: CallCost[];
  /** Under `running`: the time in which the thread ran code that is in no timer's `selfRunNs`. */
  untimedRunNs?: number;
  /** Under `running`: the time in which its event loop waited for something to do. */
  idleNs?: number;
  /** Set if its figures are those of a window of time, from `subtractSnapshots`. */
  window?: boolean;
}

/** What timing one call of a name costs. */
export interface CallCost {
  name: string;
  callCostNs: number;
}

/** Which clock is read, and why. */
export interface ClockInfo {
  /** `tsc` is the processor's counter: the TSC on x86-64, the virtual counter on arm64. */
  source: 'tsc' | 'monotonic' | 'manual';
  reason: string;
  /** Whether a reading waits for earlier instructions to finish. */
  fenced: boolean;
  /** The smallest step measured between two readings. */
  stepNs: number;
  /** Ticks per second. */
  frequencyHz: number;
}

/** One finished call. */
export interface TimelineCall {
  name: string;
  /** On the host's monotonic clock, which all its threads and processes share. */
  startNs: number;
  /** Its sample, which leaves out its pauses. */
  durationNs: number;
  /** Only if it was paused: when it ran, in order. A warning says if some were dropped. */
  stretches?: Stretch[];
}

/** A time during which a call ran without a pause. */
export interface Stretch {
  /** On the same clock as the start of its call. */
  startNs: number;
  durationNs: number;
}

/**
 * Counts of samples by size, as pairs: `[bucket, count, bucket, count, ...]`, buckets ascending.
 * Bucket `64 e + s` holds what is above `2^e (1 + s/64)`, up to and including the next bucket's
 * lower bound. Zero has the bucket -65473.
 */
export type Histogram = number[];

/** The figures of one name. A figure that is undefined, such as the mean of nothing, is 0. */
export interface Timer {
  name: string;
  /** Finished samples. */
  count: number;
  /** Calls still open. */
  open: number;
  /** The time so far of the calls still open. It is in `busyNs` and `selfNs`, not in `totalNs`. */
  openNs: number;
  /** The sum of the samples. */
  totalNs: number;
  /** The time during which at least one call was open, plus the deltas. */
  busyNs: number;
  meanNs: number;
  /** The sample deviation (n - 1). */
  stdDevNs: number;
  minNs: number;
  maxNs: number;
  /** Which call, from 1, first took `minNs`. */
  minAtCall: number;
  /** Which call, from 1, first took `maxNs`. */
  maxAtCall: number;
  /** Each call's time with none of its children open, summed. Only under nested timing. */
  selfNs?: number;
  /** Self time per finished call. Only under nested timing. */
  selfPerCall?: SelfPerCall;
  p50Ns?: number;
  p90Ns?: number;
  p99Ns?: number;
  /** What the percentiles come from. It holds fewer than `count` samples if enabled late. */
  histogram?: Histogram;
  /** How many of the samples came from `addDelta`, where any did. */
  deltas?: number;
  operations?: number;
  cpuUserNs?: number;
  cpuSystemNs?: number;
  interval?: Interval;
  /** The groups that its stopwatches are in, sorted. */
  groups?: string[];
  /** What its stopwatches ask summaries and dumps to add, sorted. */
  show?: Shown[];
  /**
   * Only in a rank's `timers`: a number that changes whenever this name alone is cleared or
   * destroyed.
   */
  epoch?: number;
  /** How many of the samples are of calls that threw or rejected. Older files lack it. */
  failed?: number;
  /**
   * The time in which its code or its children's had the thread. This and the next two are present
   * only if all its calls were made under the `running` setting.
   */
  runNs?: number;
  /** The same without its children's. */
  selfRunNs?: number;
  /** The most that one call ran, children included, before the event loop got a turn. */
  longestBlockNs?: number;
  /** Set if the CPU time may include that of other sections, which ran while a call waited. */
  cpuShared?: boolean;
  /** Set if it is a function that automatic timing found, and not a section or a stopwatch. */
  auto?: boolean;
  /**
   * Set if some of its calls are missing from all its figures. Either the function was too short
   * and too frequent to go on timing, or earlier calls of this node may be in an `(other)` node.
   */
  partial?: boolean;
  /** Only in a window of time: the figures that are not known exactly. */
  bounds?: Bound[];
}

/** A figure that is only a bound. The true `minNs` may be higher, and any other may be lower. */
export type Bound = 'longestBlockNs' | 'maxNs' | 'minNs' | 'stdDevNs';

/** What a stopwatch asks summaries and dumps to show. `nanos` means that auto units are off. */
export type Shown = 'minMax' | 'nanos' | 'stdDev';

/** Statistics of the self time of single calls. */
export interface SelfPerCall {
  /** The calls that finished under nested timing. */
  count: number;
  meanNs: number;
  stdDevNs: number;
  minNs: number;
  maxNs: number;
  bounds?: Bound[];
}

/** The time from each start to the next, against the expected one. */
export interface Interval {
  expectedNs: number;
  count: number;
  minNs: number;
  p50Ns: number;
  maxNs: number;
  /** How many were within 2% of the expected interval, ends included. */
  within: number;
  shorter: number;
  longer: number;
  histogram?: Histogram;
  bounds?: Bound[];
}

/** The figures of one path in the call tree. */
export interface TreeNode extends Timer {
  selfNs: number;
  /** Whether its calls overlapped one another, other than by recursion. */
  concurrent: boolean;
  /** Whether `attach` added it. It ran elsewhere, so it has no part in self times or shares. */
  remote: boolean;
  /** Under `tree: 'each'`, which call of its name under this parent it is, from 1. */
  call?: number;
  /** In order of first use. Siblings differ in `name`, `remote` or `call`. */
  children: TreeNode[];
  /**
   * Under `auto`: the calls, open ones included, that came not from its parent but from itself or
   * from a node below it. They are in its figures, and what they called is among its children.
   */
  recursiveCalls?: RecursiveCalls[];
}

/** How often one caller led back to a node. */
export interface RecursiveCalls {
  caller: string;
  count: number;
}
