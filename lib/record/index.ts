// The way into the recording code, which the build makes one file so that it loads quickly.
export { attach } from './api/attach';
export { begin, end, endAll } from './api/begin';
export { bind } from './api/bind';
export { clockInfo, clockResolution, readClock, type ClockKind } from './api/clock';
export { configure } from './api/configure';
export * from './api/functions';
export { useManualClock, type ManualClock } from './api/manual-clock';
export { Profile } from './api/profile';
export { scope, type Scope } from './api/scope';
export {
  liveSnapshot,
  snapshot,
  snapshotOfEncoded,
  type ClearOptions,
  type SnapshotOptions,
} from './api/snapshot';
export { StopWatch } from './api/stopwatch';
export { time } from './api/time';
export { timed, type TimedDecorator } from './api/timed';
export { timedMethods, type TimedMethodsOptions } from './api/timed-methods';
export { inThisTask } from './calls/context';
export { addOperations } from './calls/operations';
export { whileRewriting, warnOnce } from './functions/own-code';
export type { Point, Sort } from './functions/suspending-call';
export { prepareForFunctions, tableOf } from './functions/table';
export { onFirstUse } from './settings/first-use';
export { isMainThread } from './addon/native';
export type { SectionOptions } from './timers/section-options';
export type { SettingChanges } from './settings/rules';
export type { Settings } from './settings/settings';
export type { StopWatchOptions } from './timers/options';
