import type { Command } from 'commander';
import { formatOfPath } from '../report/write';
import { toNumber } from './flag-values';
import { addReportFlags } from './report';
import { launch } from './run/launch';
import { outputsOf, type Flags, type Outputs } from './run/outputs';
import { endLike } from './run/processes';
import { outliveSignals } from './run/relay';
import { writeResults } from './run/results';

const TRACED_CALLS = 100_000;
const EXAMPLES = `
The program imports tickwatch and times its work; it needs no call that reports.
The exit code is the command's own.

Examples:
  tickwatch run -- node app.js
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
  return Object.fromEntries(Object.entries(needed).filter(([name]) => !process.env[name]?.trim()));
}

async function run(command: string[], flags: Flags): Promise<void> {
  const outputs = outputsOf(flags, command);
  // A launcher may repeat its signal when the command has ended and the report is not yet written.
  const allowSignals = outliveSignals();
  const outcome = await launch(command, settingsFor(outputs));
  await writeResults(outcome, outputs, allowSignals);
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
    .option('-o, --out <file>', 'write to this file instead of stderr; - is stdout');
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
