// What `tickwatch run` writes once the command has ended. No failure here changes the exit code.
import { existsSync, statSync } from 'node:fs';
import { messageOf } from '../../base/errors';
import { isWindowsDevice } from '../../base/windows-devices';
import { appendRun } from '../../history/runs/append';
import { replaceText } from '../../report/destination';
import type { ReportOptions } from '../../report/options';
import { renderFor } from '../../report/write';
import { wasUsed } from '../../snapshot/model/share';
import type { Snapshot } from '../../snapshot/model/types';
import { complain } from '../complain';
import { confirmWritten } from '../output';
import { globWarnings } from './globs';
import type { Outcome } from './launch';
import { whyNothing } from './nothing-timed';
import type { Outputs } from './outputs';

/** Gives whether `work` succeeded. */
function orComplain(work: () => void): boolean {
  try {
    work();
    return true;
  } catch (error) {
    complain(messageOf(error));
    return false;
  }
}

/** Whether a write to a destination may have to wait for a reader. */
function isStream(dest: string): boolean {
  if (dest === 'stdout' || dest === 'stderr' || isWindowsDevice(dest)) return true;
  return existsSync(dest) && !statSync(dest).isFile();
}

function writeRunReport(
  snapshot: Snapshot,
  outcome: Outcome,
  { out, outName, options, globs }: Outputs,
  beforeWaiting: () => void,
): void {
  const timed = snapshot.tree.length > 0 || snapshot.timers.some(wasUsed);
  const write = (dest: string, how?: ReportOptions): boolean =>
    orComplain(() => {
      const text = renderFor(dest, how, () => snapshot);
      if (isStream(dest)) beforeWaiting();
      replaceText(dest, text);
    });
  if (!timed || out !== 'stderr') {
    for (const warning of snapshot.warnings) complain(`warning: ${warning}`);
  }
  if (!timed)
    orComplain(() => {
      complain(whyNothing(snapshot, outcome, globs));
    });
  // A file is written even when nothing was timed, or the file of an earlier run could be mistaken
  // for this run's.
  if (!timed && out === 'stderr') return;
  const isWritten = write(out, options);
  if (!timed) return;
  if (isWritten) confirmWritten(outName);
  else write('stderr');
}

/**
 * Writes the report, and adds the run to the history if it succeeded. Calls `beforeWaiting` ahead
 * of a write that a slow reader could hold up.
 */
export async function writeResults(
  outcome: Outcome,
  outputs: Outputs,
  beforeWaiting: () => void,
): Promise<void> {
  const snapshot = await outcome.figures.catch((error: unknown) => {
    complain(
      `cannot gather the figures: ${messageOf(error)}. Run it again, and keep the command from emptying the temporary folder.`,
    );
  });
  if (!snapshot) return;
  const { history, globs = {} } = outputs;
  snapshot.warnings.push(...globWarnings(globs, snapshot));
  // The history comes first: a slow reader can block the report until the user interrupts it.
  if (history && outcome.ending === 0) {
    orComplain(() => {
      appendRun(
        history.path,
        { ...history.run, totalNs: outcome.elapsedNs, snapshot },
        () => snapshot,
      );
    });
  }
  writeRunReport(snapshot, outcome, outputs, beforeWaiting);
  if (history && outcome.ending !== 0) {
    complain(
      'the command did not succeed, so this run is left out of the history. Run it again once it exits with 0.',
    );
  }
}
