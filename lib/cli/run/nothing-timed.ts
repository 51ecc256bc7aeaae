// Why a run has no figures, and what to do about it.
import type { Snapshot } from '../../snapshot/model/types';
import type { GlobFlags } from './globs';
import { includeAdvice } from './include-advice';
import type { Outcome } from './launch';

const TOP_LEVEL = 'Top-level code is not timed, so move the work into a function.';

function withAuto({ ranks }: Snapshot, { ending, scripts }: Outcome, globs: GlobFlags): string {
  // A signal is how a server usually ends.
  const hasFailed = typeof ending === 'number' && ending !== 0;
  const hasGlobs = (globs.include ?? globs.exclude) !== undefined;
  const why = `no function of ${hasGlobs ? 'the chosen files' : 'your own files'} ran`;
  const { flags, areScriptsTimed } = includeAdvice(scripts, globs, hasFailed);
  if (flags !== '') {
    return areScriptsTimed
      ? `${why}. ${TOP_LEVEL} If it is in packages, add ${flags}`
      : `${why}. To time the program and its packages, add ${flags}`;
  }
  if (hasFailed) return `the command failed with exit code ${ending}. Fix that, and run it again.`;
  if (ranks.length === 0) {
    return 'no Node left any figures. The command must start Node, and pass NODE_OPTIONS on to it.';
  }
  return hasGlobs && !areScriptsTimed
    ? `${why}. Check that --include and --exclude leave in the files that do the work.`
    : `${why}. ${TOP_LEVEL}`;
}

function withoutAuto({ ranks }: Snapshot, { args }: Outcome): string {
  if (args.includes('--auto')) {
    return '--auto was passed to the command. Put it before the command: tickwatch run --auto -- ...';
  }
  const why =
    ranks.length > 0
      ? 'no stopwatch or section recorded anything'
      : 'the command did not import tickwatch';
  return `${why}. Add --auto to time every function, or wrap work in time('name', fn).`;
}

/** The message for a run that timed nothing. There are `globs` under `--auto`. */
export function whyNothing(snapshot: Snapshot, outcome: Outcome, globs?: GlobFlags): string {
  if (snapshot.ranks.length === 0 && snapshot.warnings.length > 0) {
    return 'there is nothing to report; the warning above says why.';
  }
  const why = globs ? withAuto(snapshot, outcome, globs) : withoutAuto(snapshot, outcome);
  return `nothing was timed: ${why}`;
}
