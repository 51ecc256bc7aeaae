import { cpus } from 'node:os';
import type { Command } from 'commander';
import { hooksMakeOverflowFatal } from '../base/runtime';
import { printable } from '../base/text';
import { RUN_FOLDER_VARIABLE } from '../exit/run-folder';
import { appendText } from '../report/destination';
import { formatDuration } from '../report/units';

const EXAMPLES = `
It follows the TICKWATCH_BACKEND, TICKWATCH_CLOCK and TICKWATCH_FENCED variables.

Examples:
  tickwatch doctor
  TICKWATCH_CLOCK=monotonic tickwatch doctor`;

const FATAL_OVERFLOW =
  'on this Node, nested timing and profiles turn a caught stack overflow into exit code 7. ' +
  'Update to Node 20.20, 22.22 or 24, or set TICKWATCH_FOLLOW_AWAIT=0';

/** Short rounds, so that some pass undisturbed on a busy machine. */
const PAIRS = 2000;
const ROUNDS = 300;

/** The mean cost of `pair` in the quickest round. */
function costNs(pair: () => unknown): number {
  const rounds = Array.from({ length: ROUNDS }, () => {
    const startNs = process.hrtime.bigint();
    for (let left = PAIRS; left > 0; left--) pair();
    return Number(process.hrtime.bigint() - startNs) / PAIRS;
  });
  return Math.min(...rounds);
}

function doctor(): void {
  Reflect.deleteProperty(process.env, RUN_FOLDER_VARIABLE);
  // Only this command loads the addon.
  const { clockInfo, clockResolution, configure, StopWatch } =
    require('../record') as typeof import('../record');
  // The `TICKWATCH_*` variables are meant for the user's programs. Override those that would change
  // the measured cost or make this command write a report.
  configure({ enabled: true, level: Infinity, only: [], cpu: false, timeline: 0, logCalls: null });
  configure({ report: null, reportOnSignal: false, live: false });

  const time = (ns: number): string => formatDuration(ns, { ascii: true });
  const pairCost = (full: boolean): string => {
    configure({ nested: full, percentiles: full });
    const watch = new StopWatch('doctor');
    return time(
      costNs(() => {
        watch.start();
        watch.stop();
      }),
    );
  };
  const [flat, full] = [pairCost(false), pairCost(true)];
  const builtIn = time(costNs(() => performance.now() - performance.now()));
  const { source, reason, fenced, stepNs, frequencyHz, backend, backendReason } = clockInfo();
  const counter = `${fenced ? 'fenced' : 'unfenced'}, ${(frequencyHz / 1e9).toFixed(3)} GHz`;
  const { version } = require('../../package.json') as { version: string };
  const lines = {
    tickwatch: `${version} on Node ${process.version}, ${process.platform}-${process.arch}`,
    processor: cpus()[0]?.model.trim() ?? 'unknown',
    'back end': `${backend}: ${backendReason}`,
    clock: source === 'tsc' ? `tsc, ${counter}` : source,
    reason,
    step: time(stepNs),
    'CPU time step': time(clockResolution('cpu')),
    'cost of a call': `${flat} to start and stop; ${full} nested, with percentiles`,
    'for comparison': `${builtIn} for two calls of performance.now()`,
    // From Node 24 on, async context needs no hook.
    ...(hooksMakeOverflowFatal() &&
      parseInt(process.versions.node) < 24 && { warning: FATAL_OVERFLOW }),
  };
  const rows = Object.entries(lines).map(([name, text]) => name.padEnd(16) + printable(text));
  appendText('stdout', `${rows.join('\n')}\n`);
}

/** Adds `tickwatch doctor`. */
export function register(program: Command): void {
  program
    .command('doctor')
    .description('show the back end and the clock, why they were chosen, and their cost here')
    .addHelpText('after', EXAMPLES)
    .action(doctor);
}
