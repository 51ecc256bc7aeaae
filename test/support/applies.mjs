// Leaves out the tests that cannot apply on this system, and says which and why when the run ends.
// A test or a suite states its needs in its title: 'ends by SIGHUP [needs signals]', or
// '[needs FIFOs, /proc]'. .mocharc.json loads this file, so a test imports nothing.

export const ON_WINDOWS = process.platform === 'win32';
const ON_LINUX = process.platform === 'linux';
/** Wine gives this variable to every program. What only Wine lacks still runs on Windows. */
export const ON_WINE = ON_WINDOWS && 'WINECONFIGDIR' in process.env;
const ON_WASM = process.env.TICKWATCH_BACKEND === 'wasm';

/** Each need: whether it is met here, and the reason to give where it is not. */
const NEEDS = {
  'the addon': [
    !ON_WASM,
    'they test the addon or its threads, and this is the WebAssembly back end',
  ],
  signals: [!ON_WINDOWS, 'Windows has no POSIX signals'],
  FIFOs: [!ON_WINDOWS, 'Windows has no FIFOs'],
  'file modes': [!ON_WINDOWS, 'Windows has no file modes'],
  ulimit: [!ON_WINDOWS, "Windows has no limits on a process's files"],
  'no sanitizer': [
    !('UBSAN_OPTIONS' in process.env),
    "the sanitizer's checks need descriptors of their own",
  ],
  'rename over an open file': [!ON_WINDOWS, 'Windows cannot rename over a file that is open'],
  'exit handlers': [!ON_WINDOWS, "Windows runs an addon's exit handlers too late for a report"],
  '/proc': [ON_LINUX, 'only Linux has /proc'],
  symlinks: [!ON_WINE, 'Wine cannot make symbolic links'],
  EISDIR: [!ON_WINE, 'Wine gives another error than Windows for a write to a folder'],
  'atomic appends': [!ON_WINE, "Wine's appends are not atomic, as those of Windows are"],
  'kill in mid-write': [
    !ON_WINE,
    'Wine says that a killed process has ended while it still writes',
  ],
  'escaped %': [!ON_WINE, "Wine's cmd.exe expands a % again, however it is escaped"],
  fetch: [!ON_WINE, 'Wine refuses the keep-alive option that fetch sets on a socket'],
  git: [!ON_WINE, 'Wine has no Git for Windows'],
};

function needsOf(title) {
  const names = [...title.matchAll(/\[needs ([^\]]+)\]/g)].flatMap(([, list]) => list.split(', '));
  const unknown = names.find((name) => !Object.hasOwn(NEEDS, name));
  if (unknown) throw new Error(`"${title}" needs "${unknown}", which applies.mjs does not list`);
  return names.map((name) => NEEDS[name]);
}

/** The titles of the tests left out, by reason. */
const leftOut = new Map();

function leaveOut(suite) {
  suite.tests = suite.tests.filter((test) => {
    const [, reason] = needsOf(test.fullTitle()).find(([met]) => !met) ?? [];
    if (reason) leftOut.set(reason, [...(leftOut.get(reason) ?? []), test.fullTitle()]);
    return !reason;
  });
  suite.suites.forEach(leaveOut);
}

export const mochaHooks = {
  beforeAll() {
    leaveOut(this.test.parent);
  },
  afterAll() {
    for (const [reason, titles] of leftOut) {
      const list = titles.map((title) => `\n    - ${title}`).join('');
      console.log(`\n\n  ${titles.length} left out, because ${reason}:${list}`);
    }
    leftOut.clear();
  },
};
