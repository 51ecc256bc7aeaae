import { Option, type Command } from 'commander';
import { badValue, checkNumber } from '../base/arguments';
import { quoted } from '../base/text';
import { compareRuns, type CompareOptions } from '../history/runs/compare/comparison';
import { comparisonMarkdown } from '../history/runs/compare/markdown';
import { failOverLines } from '../history/runs/compare/remarks';
import { filesAt, readSide } from '../history/runs/compare/side';
import { comparisonTable } from '../history/runs/compare/table';
import type { Run } from '../history/runs/run';
import { selectRuns, type RunChoice } from '../history/runs/select';
import { replaceText, terminalOf } from '../report/destination';
import { screenOf } from '../report/options';
import { formatOfPath } from '../report/write';
import { complain } from './complain';
import { toInput, toList, toPercent } from './flag-values';
import { addRunFlags } from './history';
import { confirmWritten, isToFile, outputOf } from './output';
import { withProgress } from './progress';

interface Flags extends CompareOptions, RunChoice {
  out?: string;
  format?: 'table' | 'markdown';
  all?: boolean;
  beforeRevision?: string;
  afterRevision?: string;
}

const REGRESSION = 1;
const EXAMPLES = `
Exits with 1 where --fail-over finds a regression.

Examples:
  tickwatch compare before.json after.json
  tickwatch compare main.jsonl branch.jsonl --fail-over 10 --out comment.md
  tickwatch compare runs.jsonl runs.jsonl --before-revision v1.0 --after-revision v1.1`;

function formatOf(out: string): Flags['format'] {
  if (formatOfPath(out) !== undefined) throw badValue('--out', 'a .md or text file', out);
  return /\.(md|markdown)(\.gz)?$/i.test(out) ? 'markdown' : 'table';
}

function compare(beforePath: string, afterPath: string, flags: Flags): void {
  checkNumber('--fail-over', flags.failOver ?? 0);
  checkNumber('--threshold', flags.threshold ?? 0, 0, 100);
  const dest = outputOf(flags.out, [beforePath, afterPath].flatMap(filesAt));
  const format = flags.format ?? formatOf(flags.out ?? '');
  const read = (path: string): Run[] =>
    withProgress(path, (reading) => readSide(path, reading)).result;
  const earlier = read(beforePath);
  const before = [...selectRuns(beforePath, earlier, { ...flags, revision: flags.beforeRevision })];
  // One history can hold both revisions, and it may be a pipe.
  const later = afterPath === beforePath ? earlier : read(afterPath);
  const after = [...selectRuns(afterPath, later, { ...flags, revision: flags.afterRevision })];
  const comparison = compareRuns({ before, after }, flags);
  const { all = false } = flags;
  if (format === 'markdown') replaceText(dest, comparisonMarkdown(comparison, all));
  else replaceText(dest, comparisonTable(comparison, all, screenOf(terminalOf(dest))));
  confirmWritten(flags.out);
  if (comparison.regressions.size === 0) return;
  process.exitCode = REGRESSION;
  // Otherwise the log of a failed job would give no reason.
  const [regressions = ''] = failOverLines(comparison, quoted);
  if (isToFile(flags.out)) complain(`${regressions}. See ${flags.out}`);
}

/** Adds `tickwatch compare`. */
export function register(program: Command): void {
  const format = 'what to write; by default the table, or Markdown for an --out ending in .md';
  const command = program
    .command('compare')
    .description('show what got slower, faster, appeared or vanished')
    .argument('<before>', 'a snapshot, a history, or a folder of them; - is stdin', toInput)
    .argument('<after>', 'the same, after the change', toInput)
    .option('--fail-over <percent>', 'fail if anything is slower by more than this', toPercent)
    .option('-o, --out <file>', 'write to this file instead of stdout')
    .addOption(new Option('-f, --format <format>', format).choices(['table', 'markdown']))
    .option('--all', 'also list everything that showed no clear change')
    .option('--match <patterns>', 'timers to compare; * is any text, a leading - excludes', toList)
    .option('--threshold <percent>', 'ignore timers below this share of the run', toPercent)
    .option('--before-revision <revision>', 'use only this revision of <before>')
    .option('--after-revision <revision>', 'use only this revision of <after>');
  addRunFlags(command).addHelpText('after', EXAMPLES).action(compare);
}
