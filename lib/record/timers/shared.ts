// This thread's shared timers, by name, and the cap on the names that sections make.
import { native } from '../addon/native';
import { countNew } from './live-count';
import { checkName, type Entry } from './name';
import { records, settings } from '../settings/settings';
import { Timer } from './timer';
import { addsNothing, checkTimerOptions, NO_OPTIONS } from './options';

const OTHER = '(other)';

const byName = new Map<string, Timer>();
/** Those that a section made and the user has never asked for. `maxNames` caps each set. */
const made = { on: new Set<Timer>(), muted: new Set<Timer>() };
let overflowed = false;

/** For names that the filters leave out, once there are `maxNames` of those. It never records. */
const mutedTimer = new Timer('', { level: NaN });

function withOptions(timer: Timer, options: unknown): Timer {
  if (options === undefined || addsNothing(options, timer.options)) return timer;
  const checked = checkTimerOptions(options);
  // A getter among the options may have destroyed it.
  if (timer.isGone()) return getShared(timer.name, checked);
  timer.update(checked);
  return timer;
}

function add(timer: Timer): Timer {
  countNew();
  byName.set(timer.name, timer);
  return timer;
}

/** The shared timer of a checked name, if there is one. No clear releases it from now on. */
export function findShared(name: string): Timer | undefined {
  const timer = byName.get(name);
  if (timer && !made.on.delete(timer)) made.muted.delete(timer);
  return timer;
}

/** The shared timer of a checked name, made on first use. */
export function getShared(name: string, options: unknown): Timer {
  const timer = findShared(name);
  return timer ? withOptions(timer, options) : add(new Timer(name, checkTimerOptions(options)));
}

function overflow(): Timer {
  overflowed = true;
  native.warn(
    'names',
    `sections made more than maxNames (${settings.maxNames}) names: later ones share the row ${OTHER}; ` +
      'keep ids and other changing values out of names, or raise maxNames (TICKWATCH_MAX_NAMES)',
  );
  return byName.get(OTHER) ?? add(Object.assign(new Timer(OTHER, NO_OPTIONS), { exempt: true }));
}

/** The timer that a section of a checked name records into. */
export function forCheckedName(name: string, options: unknown): Timer {
  const known = byName.get(name);
  if (known) return withOptions(known, options);
  const checked = checkTimerOptions(options);
  const isOn = records(name, checked.level ?? 0);
  const set = isOn ? made.on : made.muted;
  if (set.size >= settings.maxNames) return isOn ? overflow() : mutedTimer;
  const timer = add(new Timer(name, checked));
  set.add(timer);
  return timer;
}

/** The timer that a section records into. */
export function forSection(name: string, options: unknown, entry: Entry): Timer {
  const timer = byName.get(name);
  if (timer !== undefined && options === undefined) return timer;
  return timer ? withOptions(timer, options) : forCheckedName(checkName(name, entry), options);
}

/** The timer of a profile. It records whatever the filters say, to hold the sections that pass. */
export function forProfile(name: string): Timer {
  const found = forCheckedName(name, undefined);
  const timer = found === mutedTimer ? overflow() : found;
  if (!timer.isOn()) timer.createInCore();
  return timer;
}

/** Takes a timer that is gone off the list, if it is on it. */
export function unshare(timer: Timer): void {
  if (byName.get(timer.name) !== timer) return;
  findShared(timer.name);
  byName.delete(timer.name);
}

/** The timers to release at a clear, so that new names have room again. */
export function takeOverflowed(): Timer[] {
  const timers = overflowed ? [...made.on] : [];
  overflowed = false;
  return timers;
}

/** Whether a section of this checked name would record at present. */
export function wouldRecord(name: string): boolean {
  return byName.get(name)?.isWanted() ?? records(name, 0);
}
