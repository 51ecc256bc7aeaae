// The public API. Whatever is exported here is kept for good.
export {
  addOperations,
  attach,
  begin,
  bind,
  clockInfo,
  clockResolution,
  configure,
  end,
  endAll,
  Profile,
  readClock,
  scope,
  snapshot,
  StopWatch,
  time,
  timed,
  timedMethods,
} from './record';
export {
  SWAddDelta,
  SWClear,
  SWClearAll,
  SWConvertNanosToUIFriendly,
  SWCreate,
  SWCreateStatistic,
  SWCurrentTimeNanos,
  SWDestroy,
  SWDetermineNanosecondGranularity,
  SWDisableAutoUnits,
  SWDumpTimings,
  SWElapsedNanos,
  SWEnableAutoUnits,
  SWEnableMinMax,
  SWEnableStdDev,
  SWEstimateStartStopOverhead,
  SWEstimateStartStopOverheadOfSW,
  SWFDumpTimings,
  SWFPrintSummary,
  SWGetAvg,
  SWGetCoefOfVariation,
  SWGetCount,
  SWGetCumulative,
  SWGetMax,
  SWGetMin,
  SWGetName,
  SWGetStdDev,
  SWIsStarted,
  SWPrintSummary,
  SWSetDefaultAutoUnits,
  SWSetDumpNormalizationFactor,
  SWSetMaxNumThreadsToTrack,
  SWSetNestedTiming,
  SWSleepMillis,
  SWStart,
  SWStop,
  SWStopIfStarted,
} from './record';
export { appendHistory, CycleLog, readCycleLog, readHistory } from './api/history';
export { serverTiming } from './api/http';
export { clusterSnapshot } from './api/ranks';
export { report, writeReport } from './api/reports';
export { mergeSnapshots, readSnapshot, reduceRanks, subtractSnapshots } from './api/snapshots';

export type { Cycle, CycleRow } from './history/cycles/reader';
export type { RunOptions } from './history/runs/append';
export type { Run, RunTimer } from './history/runs/run';
export type { Middleware, ServerTimingOptions } from './http/middleware';
export type { ClusterOptions } from './ranks/cluster/primary';
export type {
  ClearOptions,
  ClockKind,
  Scope,
  SectionOptions,
  SettingChanges,
  Settings,
  SnapshotOptions,
  StopWatchOptions,
  TimedDecorator,
  TimedMethodsOptions,
} from './record';
export type { Destination } from './report/destination';
export type { Format, ReportOptions } from './report/options';
export type { RankSpread, ReduceOptions } from './snapshot/merge/reduce';
export type { ClockInfo, Rank, Snapshot, Timer, TreeNode } from './snapshot/model/types';
