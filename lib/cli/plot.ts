import { basename } from 'node:path';
import type { Command } from 'commander';
import { checkInteger } from '../base/arguments';
import { plotData, plotPage, type PlotOptions } from '../history/cycles/plot/page';
import { replaceText } from '../report/destination';
import { toInput, toList, toNumber } from './flag-values';
import { confirmWritten, outputOf } from './output';
import { withProgress } from './progress';

interface Flags extends PlotOptions {
  out: string;
  title?: string;
}

const EXAMPLES = `
Examples:
  tickwatch plot performance.out --out cycles.html
  tickwatch plot performance.out --out cycles.html --smooth 11 --from 500`;

function plot(log: string, flags: Flags): void {
  checkInteger('--smooth', flags.smooth ?? 1, 1);
  checkInteger('--from', flags.from ?? 0);
  checkInteger('--to', flags.to ?? 0);
  const dest = outputOf(flags.out, [log], 'an .html file, from which each chart saves as SVG');
  const { result, warnings } = withProgress(log, (reading) => plotData(log, flags, reading));
  const data = { ...result, warnings: [...warnings, ...result.warnings] };
  replaceText(dest, plotPage(flags.title ?? basename(log), data));
  confirmWritten(flags.out);
}

/** Adds `tickwatch plot`. */
export function register(program: Command): void {
  program
    .command('plot')
    .description('chart a cycle log on one page that works offline')
    .argument('<cycle-log>', 'written by CycleLog, or by Enzo; - is stdin', toInput)
    .requiredOption('-o, --out <file>', 'the HTML page to write')
    .option('--smooth <n>', 'smooth with a Hann window of n cycles', toNumber)
    .option('--from <cycle>', 'the first cycle to plot', toNumber)
    .option('--to <cycle>', 'the last cycle to plot', toNumber)
    .option('--match <patterns>', 'timers to plot; * is any text, a leading - excludes', toList)
    .option('--title <text>', "a title for the page; by default the log's name")
    .addHelpText('after', EXAMPLES)
    .action(plot);
}
