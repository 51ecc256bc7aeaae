import { isatty } from 'node:tty';
import { setTimeout as sleep } from 'node:timers/promises';
import { Option, type Command } from 'commander';
import { checkInteger, checkNumber } from '../base/arguments';
import { watch, type LiveWindow } from '../live/watch';
import { terminalOf } from '../report/destination';
import { screenOf, type Screen } from '../report/options';
import { complain } from './complain';
import { toList, toNumber, toPid } from './flag-values';
import { showWindows } from './top/interactive';
import { printWindows } from './top/print';
import { firstView, FORMATS, SORTS, type View } from './top/view';

interface Flags extends Pick<View, 'sort' | 'format' | 'match'> {
  interval: number;
  top: number;
  count?: number;
  color: boolean;
  ascii?: boolean;
}

const PRINTED_ROWS = 20;
const SHORTEST_INTERVAL_S = 0.1;
const LONGEST_INTERVAL_S = 86_400;

const HELP = `
Start the program with tickwatch run --live, or with TICKWATCH_LIVE=1.
Without a terminal, top prints one table for each interval.

Keys:
  s, Left, Right  sort by another column
  /               filter by name; Esc clears the filter
  t               switch between tree and flat
  p, Space        pause or resume
  Up, Down        scroll; also Page Up, Page Down, Home and End
  q, Ctrl-C       quit

Examples:
  tickwatch top
  tickwatch top 4242 --sort p99
  tickwatch top --interval 10 --count 6 > minute.txt`;

async function top(pid: number | undefined, flags: Flags): Promise<void> {
  const { interval, count, color, ascii = false } = flags;
  checkNumber('--interval', interval, SHORTEST_INTERVAL_S, LONGEST_INTERVAL_S);
  if (count !== undefined) checkInteger('--count', count, 1);
  checkInteger('--top', flags.top, 1);
  const screenNow = (): Screen => {
    const terminal = terminalOf('stdout');
    const width = terminal?.columns ?? Infinity;
    return { width, color: color && screenOf(terminal).color, ascii };
  };

  const next = await watch(pid);
  const program = { hasEnded: false };
  async function* windows(): AsyncGenerator<LiveWindow> {
    let lastMs = performance.now();
    for (;;) {
      await sleep(Math.max(0, lastMs + interval * 1000 - performance.now()));
      lastMs = performance.now();
      const window = await next();
      if (window === undefined) break;
      yield window;
    }
    program.hasEnded = true;
  }

  const isInteractive =
    count === undefined && isatty(0) && isatty(1) && process.env.TERM !== 'dumb';
  if (isInteractive) await showWindows(windows(), firstView(flags), screenNow());
  else await printWindows(windows(), firstView(flags), screenNow, flags);
  if (program.hasEnded)
    complain(
      'the program has ended, or is no longer live; start it with TICKWATCH_LIVE=1, and run top again',
    );
}

/** Adds `tickwatch top`. */
export function register(program: Command): void {
  const format = 'a tree or a flat table; by default what suits the figures';
  program
    .command('top')
    .description('show what a running program does, interval by interval')
    .argument(
      '[pid]',
      'the process to watch, with those below it; by default all that are live',
      toPid,
    )
    .option('--interval <seconds>', 'the time between two readings', toNumber, 1)
    .option('--count <n>', 'print n tables and end, also on a terminal', toNumber)
    .option('--top <n>', 'show the first n rows of a printed table', toNumber, PRINTED_ROWS)
    .addOption(new Option('-f, --format <format>', format).choices(FORMATS))
    .addOption(new Option('--sort <key>', 'the order of the rows').choices(SORTS))
    .option(
      '--match <patterns>',
      'names to show, parted by commas; * is any text, and a leading - excludes',
      toList,
    )
    .option('--no-color', 'use no colour')
    .option('--ascii', 'draw with ASCII only')
    .addHelpText('after', HELP)
    .action(top);
}
