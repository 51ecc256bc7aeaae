#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { isScript } from '../base/command';
import { codeOf, messageOf } from '../base/errors';
import { appendText } from '../report/destination';
import { complain } from './complain';

const BAD_USAGE_OR_INPUT = 2;
/** Each has a file of its name. */
const COMMANDS = ['run', 'report', 'top', 'compare', 'history', 'plot', 'doctor', 'build-mpi'];

const { version } = require('../../package.json') as { version: string };
const [, , asked = ''] = process.argv;

/** Commander's message for bad usage, on one line and with what to do next. */
function usageError(text: string): string {
  const message = text.replace(/^error: |\n$/g, '').replace('\n(Did you', ' (Did you');
  const toTime = `unknown command '${asked}'. To time it: tickwatch run --auto --`;
  if (isScript(asked)) return `${toTime} node ${asked}`;
  if (['node', 'npm', 'npx'].includes(asked)) return `${toTime} ${asked} ...`;
  if (asked === '--auto') return `${message}. Put run before it: tickwatch run --auto -- ...`;
  if (message.includes('(Did you')) return message;
  const help = COMMANDS.includes(asked) ? `${asked} --help` : '--help';
  return `${message.replace(/\.$/, '')}. See: tickwatch ${help}`;
}

// Commands inherit these settings, provided that they are made by `program.command()`.
const program = new Command('tickwatch')
  .description('Time Node.js programs, and read the timings that they saved.')
  .version(version)
  .enablePositionalOptions()
  .exitOverride()
  .configureOutput({
    // Unlike `process.stdout`, this ends quietly at a closed pipe.
    writeOut: (text) => {
      appendText('stdout', text);
    },
    outputError: (text) => {
      complain(usageError(text));
    },
  })
  .addHelpText(
    'after',
    '\nExamples:\n  tickwatch run --auto -- node app.js\n  tickwatch report timings.json --top 10',
  );

// The other commands would add a third to the time that it takes to start one.
for (const name of COMMANDS.includes(asked) ? [asked] : COMMANDS) {
  (require(`./${name}`) as { register(program: Command): void }).register(program);
}

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    // Commander has printed the help, the version or the fault.
    process.exitCode = error.exitCode === 0 ? 0 : BAD_USAGE_OR_INPUT;
    return;
  }
  // Anything without a code is a fault in tickwatch, so it keeps its stack. Node would exit
  // with 1 for it, which stands for a regression.
  if (codeOf(error) === undefined) console.error(error);
  else complain(messageOf(error));
  process.exitCode = BAD_USAGE_OR_INPUT;
});
