import { Option, type Command } from 'commander';
import { coded } from '../base/errors';
import { COLUMN_CHOICES, withHyphens } from '../report/column-names';
import { FORMATS, type ReportOptions } from '../report/options';
import { UNITS } from '../report/units';
import { writeReportTo } from '../report/write';
import { mergeIfSeveral } from '../snapshot/merge/snapshots';
import type { Snapshot } from '../snapshot/model/types';
import { readSnapshot } from '../snapshot/read/snapshot';
import { SORTS } from '../snapshot/select/sort';
import { toInput, toList, toNumber, toPercent, toPid } from './flag-values';
import { confirmWritten, outputOf } from './output';
import { expandWildcards } from './wildcards';

const EXAMPLES = `
Examples:
  tickwatch report timings.json
  tickwatch report timings.json --format table --sort self --top 10
  tickwatch report timings.json --sort longest-block --columns default,max
  tickwatch report timings-*.json --format ranks
  tickwatch report timings.json.gz --out timings.html
  tickwatch report --pid 4242`;

function sortOption(): Option {
  const option = new Option('--sort <key>', 'the order of the rows').choices(SORTS);
  const check = option.parseArg?.bind(option);
  return option.argParser((text, earlier) => check?.(withHyphens(text), earlier));
}

/** Gives a command a flag for each report option. Commander's values are then `ReportOptions`. */
export function addReportFlags(command: Command): Command {
  const format =
    'what to write; by default as the extension of --out says, or text that suits the figures';
  return command
    .addOption(new Option('-f, --format <format>', format).choices(FORMATS))
    .option('--title <text>', 'a title for the report')
    .addOption(sortOption())
    .option(
      '--columns <names>',
      `columns to show, parted by commas: ${COLUMN_CHOICES.join(', ')}`,
      toList,
    )
    .option('--top <n>', 'show the n largest rows, and sum the rest', toNumber)
    .option('--threshold <percent>', 'sum the rows below this share of the run', toPercent)
    .option(
      '--match <patterns>',
      'names to show, parted by commas; * is any text, and a leading - excludes',
      toList,
    )
    .option('--groups <names>', 'groups to show, parted by commas', toList)
    .option('--rank <label>', 'show one rank, such as main or 3')
    .option('--under <path>', 'show one subtree: build:parse, or a function')
    .option('--paths', 'one flat row per node of the tree, named parent:child')
    .option('--depth <n>', 'show n levels of the tree', toNumber)
    .addOption(new Option('--unit <unit>', 'the unit of times').choices(UNITS))
    .option('--width <columns>', "the width to fit; by default the terminal's", toNumber)
    .option('--color', 'use colour, also where the output is no terminal')
    .option('--no-color', 'use no colour')
    .option('--ascii', 'draw with ASCII only');
}

function readAll(files: readonly string[]): Snapshot {
  return mergeIfSeveral(files.map((file) => readSnapshot(file)));
}

type Flags = ReportOptions & { out?: string; pid?: number };

async function report(given: string[], { out, pid, ...options }: Flags): Promise<void> {
  const hasOneSource = pid === undefined ? given.length > 0 : given.length === 0;
  if (!hasOneSource) {
    const message = `give files to read or --pid${pid === undefined ? '' : ', not both'}`;
    throw coded('ERR_TICKWATCH_BAD_USAGE', new Error(message));
  }
  const files = given.map(toInput).flatMap(expandWildcards);
  const dest = outputOf(out, files);
  if (pid === undefined) {
    writeReportTo(dest, options, () => readAll(files));
  } else {
    const { snapshotOfProcess } = require('../live/read') as typeof import('../live/read');
    const snapshot = await snapshotOfProcess(pid);
    writeReportTo(dest, options, () => snapshot, true);
  }
  confirmWritten(out);
}

/** Adds `tickwatch report`. */
export function register(program: Command): void {
  const command = program
    .command('report')
    .description('show saved snapshots, merged, or a running process, in any format')
    .argument('[file...]', 'snapshots saved as JSON, plain or gzipped; - is stdin')
    .option('--pid <pid>', 'read a process that runs with TICKWATCH_LIVE=1', toPid)
    .option('-o, --out <file>', 'write to this file instead of stdout');
  addReportFlags(command).addHelpText('after', EXAMPLES).action(report);
}
