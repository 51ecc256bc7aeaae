import { COPY_NAME } from '../../base/location';
import { nameFilter } from '../../base/patterns';
import { releaseCarrier } from '../calls/context';
import { onWasm } from '../addon/backend';
import { exitCalls, isMainThread, native, threadId } from '../addon/native';
import { watchForUnreadThreads } from '../addon/unread-threads';
import { warnOfLimit } from '../addon/wasm-limits';
import { lazy } from '../lazy';
import { applyRunningSetting } from '../running/setting';
import { noteUse } from '../settings/first-use';
import { checkChanges, CLOCKS, readEnvironment, type SettingChanges } from '../settings/rules';
import { mode, settings, updateNeedsParents, type Settings } from '../settings/settings';
import { snapshot } from './snapshot';

/** What a thread leaves for the workers that it makes. */
interface Handover {
  threadId: number;
  settings: Settings;
  inherited: Settings | undefined;
}

const found = isMainThread
  ? undefined
  : (lazy.threads().getEnvironmentData(COPY_NAME) as Handover | undefined);
// A test runner may load tickwatch again on this thread. Then it takes what the first copy inherited.
const inherited = found?.threadId === threadId ? found.inherited : found?.settings;

/** `tickwatch run` wants the figures at exit, whatever the settings are. */
let exitMatters = Boolean(process.env.TICKWATCH_RUN_FOLDER);

/** Functions and streams cannot cross to another thread. */
function forWorkers(): Settings {
  const { onMisuse, logCalls } = settings;
  return {
    ...settings,
    onMisuse: typeof onMisuse === 'function' ? 'warn' : onMisuse,
    logCalls: typeof logCalls === 'object' ? null : logCalls,
  };
}

function arrangeExit(): void {
  const { report, reportOnSignal, live } = settings;
  const { nested, percentiles, cpu, clock, fenced, timeline } = settings;
  exitMatters ||= report !== null || reportOnSignal || live;
  if (!exitMatters) return;
  if (onWasm && !isMainThread) {
    warnOfLimit('NO_WORKER_REPORT');
    return;
  }
  const costMode = { nested, percentiles, cpu, clock, fenced, timeline };
  lazy.exit().arrange({ report, reportOnSignal, live, mode: costMode }, exitCalls, snapshot);
}

function apply(changes: Partial<Settings>): void {
  const changed = Object.keys(changes).length > 0;
  if (changed) noteUse();
  Object.assign(settings, changes);
  const { clock, fenced, maxDepth, timeline } = settings;
  native.configure(CLOCKS.indexOf(clock), fenced, maxDepth, timeline);
  if (onWasm && clock === 'tsc') warnOfLimit('NO_COUNTER');
  mode.passes = nameFilter(settings.only);
  applyRunningSetting();
  mode.version++;
  updateNeedsParents();
  releaseCarrier();
  // A worker that is handed nothing finds the same defaults.
  if (changed || exitMatters) {
    const handover: Handover = { threadId, settings: forWorkers(), inherited };
    lazy.threads().setEnvironmentData(COPY_NAME, handover);
    watchForUnreadThreads();
  }
  if (isMainThread) arrangeExit();
}

/**
 * Changes some of this thread's settings, and returns a copy of them all. With no argument it only
 * returns them. If one change is bad, it throws and makes none. A call is recorded, or not, by the
 * settings at its start.
 *
 * A worker starts with the settings of the thread that makes it, except that a function for
 * `onMisuse` becomes `warn`, and an object with `write()` for `logCalls` becomes `null`.
 *
 * Each setting takes its first value from an environment variable, such as `TICKWATCH_MAX_DEPTH`
 * for `maxDepth`. There a flag is `1`, `true`, `on`, `yes` or an opposite, in any case, and a list
 * has commas. A bad value there warns once and is ignored.
 *
 * @example
 * ```ts
 * import { configure } from 'tickwatch';
 *
 * configure({ nested: true, only: 'db.*, -db.ping' });
 * console.log(configure().only); // => [ 'db.*', '-db.ping' ]
 * ```
 */
export function configure(changes?: SettingChanges): Settings {
  const checked = checkChanges(changes);
  noteUse();
  if (Object.keys(checked).length > 0) apply(checked);
  return { ...settings, only: [...settings.only] };
}

apply(inherited ?? readEnvironment());
// If the main thread has not imported tickwatch, this worker arranges the report at exit.
if (!isMainThread && !inherited) arrangeExit();
