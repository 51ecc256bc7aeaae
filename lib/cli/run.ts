import type { Command } from 'commander';
import { checkGlob, isSet, variablesForChildren } from '../auto/variables';
import { coded } from '../base/errors';
import { formatOfPath } from '../report/write';
import { toNumber } from './flag-values';
import { addReportFlags } from './report';
import type { GlobFlags } from './run/globs';
import { launch } from './run/launch';
import { outputsOf, type Flags, type Outputs } from './run/outputs';
import { endLike } from './run/processes';
import { outliveSignals } from './run/relay';
import { writeResults } from './run/results';

const TRACED_CALLS = 100_000;
const EXAMPLES = `
With --auto, every function of the program is timed, with no edits. Otherwise the
program imports tickwatch and times its work; it needs no call that reports.
The exit code is the command's own.

Examples:
  tickwatch run --auto -- node app.js
  tickwatch run --auto --include node_modules -- npx eslint .
  tickwatch run -- node app.js
  tickwatch run --live -- node server.js
  tickwatch run --out profile.html -- npm test
  tickwatch run --history runs.jsonl --experiment build -- node build.js`;

/** The settings that the report needs, apart from those that the user has set. */
function settingsFor({ out, options }: Outputs): Record<string, string> {
  const needed: Record<string, string> = {
    TICKWATCH_NESTED: '1',
    TICKWATCH_PERCENTILES: '1',
    TICKWATCH_RUNNING: '1',
  };
  const shown = [options.sort, options.columns].flat();
  if (shown.includes('cpu') || shown.includes('sys')) needed.TICKWATCH_CPU = '1';
  if ((options.format ?? formatOfPath(out)) === 'trace') {
    needed.TICKWATCH_TIMELINE = String(TRACED_CALLS);
  }
  return Object.fromEntries(Object.entries(needed).filter(([name]) => !isSet(name)));
}

/** The flags that say what is timed. */
interface AutoFlags extends GlobFlags {
  auto?: boolean;
}

const toList = (glob: string, earlier: string[] = []): string[] => [...earlier, glob];

/** The variables that the flags stand for. A flag takes the place of its variable. */
function variablesFor({ auto, include, exclude }: AutoFlags): Record<string, string> {
  if (!auto && (include ?? exclude)) {
    throw coded(
      'ERR_TICKWATCH_BAD_USAGE',
      new Error('--include and --exclude need --auto: add it'),
    );
  }
  if (!auto) return {};
  // Those of a run around this one start from another folder.
  const isInRun = process.env.TICKWATCH_AUTO_FOLDER !== undefined;
  const globs = (
    flag: string,
    variable: string,
    given: string[] | undefined = isInRun ? [] : undefined,
  ): object => (given ? { [variable]: given.map((glob) => checkGlob(flag, glob)).join() } : {});
  return {
    ...variablesForChildren(process.cwd()),
    ...globs('--include', 'TICKWATCH_INCLUDE', include),
    ...globs('--exclude', 'TICKWATCH_EXCLUDE', exclude),
  };
}

async function run(command: string[], all: Flags & AutoFlags & { live?: boolean }): Promise<void> {
  const { auto, include, exclude, live, ...flags } = all;
  const variables = variablesFor({ auto, include, exclude });
  if (live) variables.TICKWATCH_LIVE = '1';
  const outputs = outputsOf(flags, command);
  // A launcher may repeat its signal when the command has ended and the report is not yet written.
  const allowSignals = outliveSignals();
  const outcome = await launch(command, { ...settingsFor(outputs), ...variables });
  await writeResults(
    outcome,
    { ...outputs, globs: auto ? { include, exclude } : undefined },
    allowSignals,
  );
  allowSignals();
  endLike(outcome.ending);
}

/** Adds `tickwatch run`. */
export function register(program: Command): void {
  const command = program
    .command('run')
    .description('run a command, and report on all its threads and processes')
    .usage('[options] -- <command...>')
    .argument('<command...>', 'a program and its arguments')
    .passThroughOptions()
    .option('-o, --out <file>', 'write to this file instead of stderr; - is stdout')
    .option('--live', 'let "tickwatch top" and "tickwatch report --pid" read it while it runs')
    .optionsGroup('Timing with no edits:')
    .option('--auto', 'time every function under the working folder, outside node_modules')
    .option(
      '--include <glob>',
      'time these files, such as src/db, node_modules or node_modules/pg; may be repeated',
      toList,
    )
    .option('--exclude <glob>', 'leave these files untimed; may be repeated', toList)
    .optionsGroup('');
  addReportFlags(command)
    .optionsGroup('History:')
    .option('--history <file>', 'add the run to this history, if the command succeeds')
    .option('--experiment <name>', 'what was run; by default the command')
    .option('--comment <text>', 'a note on the run')
    .option('--revision <revision>', 'by default the git commit of the working folder')
    .option('--machine <name>', 'by default the host name')
    .option('--job-id <id>', 'the job in a batch system')
    .option('--ranks <n>', 'by default the number of threads that imported tickwatch', toNumber)
    .option('--flops <n>', 'a figure for the work done', toNumber)
    .optionsGroup('')
    .addHelpText('after', EXAMPLES)
    .action(run);
}
