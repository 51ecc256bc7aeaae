import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { readMainScripts } from '../../auto/main-scripts';
import { isScript, spawnable } from '../../base/command';
import { coded, codeOf } from '../../base/errors';
import { reasonOf } from '../../base/files';
import { ON_WINDOWS } from '../../base/runtime';
import { quoted } from '../../base/text';
import { RUN_FOLDER_VARIABLE } from '../../exit/run-folder';
import type { Snapshot } from '../../snapshot/model/types';
import { collect } from './collect';
import type { Ending } from './processes';
import { relaySignals } from './relay';

/** What came of a command. */
export interface Outcome {
  /** The arguments that the program was given. */
  args: readonly string[];
  ending: Ending;
  /** From its start to its end. */
  elapsedNs: number;
  /** Gives the merged figures, or throws what went wrong in gathering them. */
  figures: Promise<Snapshot>;
  /** Under `--auto`, the real paths of the scripts that its processes started with. */
  scripts: string[];
}

const REASONS: Record<string, [reason: string, advice: string]> = {
  ENOENT: ['command not found', 'Check its name, or put npx before the command of a package.'],
  EACCES: ['it is not executable', 'Put the program that runs it before it.'],
};

function whyNotStarted(program: string, cause: unknown): string {
  const known = REASONS[codeOf(cause) ?? ''];
  if (known === undefined) return reasonOf(cause);
  const [reason, advice] = known;
  if (program.includes(' ') && !existsSync(program)) {
    return `${reason}. If this is a whole command, leave out its quotes: -- ${program}`;
  }
  return `${reason}. ${isScript(program) ? `Put node before it: -- node ${program}` : advice}`;
}

function failure(message: string, cause: unknown): Error {
  return coded('ERR_TICKWATCH_RUN_FAILED', new Error(message, { cause }));
}

function makeFolder(): string {
  try {
    return mkdtempSync(join(resolve(tmpdir()), 'tickwatch-run-'));
  } catch (cause) {
    const problem = `cannot make a folder in ${quoted(tmpdir())}: ${reasonOf(cause)}`;
    throw failure(`${problem}; set ${ON_WINDOWS ? 'TEMP' : 'TMPDIR'} to another`, cause);
  }
}

/** Runs a command on this process's stdin, stdout and stderr, and gathers what it timed. */
export async function launch(
  [program = '', ...args]: readonly string[],
  variables: Record<string, string>,
): Promise<Outcome> {
  const folder = makeFolder();
  let child: ChildProcess | undefined;
  const stopRelaying = relaySignals(() => child, folder);
  try {
    const env = { ...process.env, ...variables, [RUN_FOLDER_VARIABLE]: folder };
    const startNs = process.hrtime.bigint();
    let ending: Ending;
    try {
      const start = spawnable(program, args);
      child = spawn(start.command, start.args, { ...start.options, env, stdio: 'inherit' });
      const [code, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals];
      ending = code ?? signal;
    } catch (cause) {
      throw failure(`cannot run ${quoted(program)}: ${whyNotStarted(program, cause)}`, cause);
    }
    const elapsedNs = Number(process.hrtime.bigint() - startNs);
    const figures = collect(folder);
    await Promise.allSettled([figures]);
    return { args, ending, elapsedNs, figures, scripts: readMainScripts(folder) };
  } finally {
    // A process that is still running may be adding a file.
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    stopRelaying();
  }
}
