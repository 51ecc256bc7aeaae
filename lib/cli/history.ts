import { basename } from 'node:path';
import { Option, type Command } from 'commander';
import { badValue } from '../base/arguments';
import { streamRuns } from '../history/runs/read';
import { selectRuns, type RunChoice } from '../history/runs/select';
import { historyCsv } from '../history/runs/summary/csv';
import { summarize } from '../history/runs/summary/figures';
import { groupRuns } from '../history/runs/summary/groups';
import { historyPage } from '../history/runs/summary/page';
import { historyTable } from '../history/runs/summary/table';
import { pathOf, replaceText, terminalOf } from '../report/destination';
import { screenOf } from '../report/options';
import { formatOfPath } from '../report/write';
import { toInput, toList } from './flag-values';
import { confirmWritten, outputOf } from './output';
import { withProgress } from './progress';

interface Flags extends RunChoice {
  out?: string;
  format?: string;
}

const FORMATS = ['table', 'csv', 'html'];
const EXAMPLES = `
Examples:
  tickwatch history runs.jsonl
  tickwatch history runs.jsonl --experiment build --out build.html`;

/** Gives a command the flags that pick runs from a history. */
export function addRunFlags(command: Command): Command {
  return command
    .option('--experiment <patterns>', 'use only these experiments; * is any text', toList)
    .option('--machine <patterns>', 'use only the runs on these machines', toList);
}

function history(file: string, flags: Flags): void {
  const dest = outputOf(flags.out, [file]);
  const format = flags.format ?? formatOfPath(pathOf(dest) ?? '') ?? 'table';
  if (!FORMATS.includes(format)) throw badValue('--out', 'a .csv, .html or text file', flags.out);
  const { result: summaries, warnings } = withProgress(file, (reading) =>
    groupRuns(selectRuns(file, streamRuns(file, reading), flags)).map(summarize),
  );
  if (format === 'html') replaceText(dest, historyPage(basename(file), { summaries, warnings }));
  else if (format === 'csv') replaceText(dest, historyCsv(summaries));
  else replaceText(dest, historyTable(summaries, screenOf(terminalOf(dest))));
  confirmWritten(flags.out);
}

/** Adds `tickwatch history`. */
export function register(program: Command): void {
  const format = 'what to write; by default as the extension of --out says, or the table';
  const command = program
    .command('history')
    .description('sum up the runs of a history, per machine and experiment')
    .argument('<file>', 'written by appendHistory or tickwatch run --history; - is stdin', toInput)
    .option('-o, --out <file>', 'write to this file instead of stdout: .csv, .html or text')
    .addOption(new Option('-f, --format <format>', format).choices(FORMATS));
  addRunFlags(command).addHelpText('after', EXAMPLES).action(history);
}
