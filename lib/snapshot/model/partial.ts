// Why a row can lack some of its calls.
import type { Rank, Timer } from './types';
import { localNodes } from './walk';

/** The name of the node in which the core sums the lightest subtrees of a full tree. */
export const OTHER = '(other)';

/** `stopped`: the function is no longer timed. `summed`: earlier calls may be in an `(other)` node. */
export type PartialCause = 'stopped' | 'summed';

/** The names of the functions that stopped being timed. */
export function stoppedNames(timers: readonly Pick<Timer, 'name' | 'partial'>[]): Set<string> {
  return new Set(timers.filter((row) => row.partial).map((row) => row.name));
}

/**
 * The names of the rows that called such a function while it was timed. Its further calls count as
 * their callers' own time, and nothing records who those are.
 */
export function callersOfStopped(ranks: readonly Rank[]): Set<string> {
  const callers = ranks.flatMap(({ timers, tree }) => {
    const stopped = stoppedNames(timers);
    if (stopped.size === 0) return [];
    return localNodes(tree).filter((node) => node.children.some(({ name }) => stopped.has(name)));
  });
  return new Set(callers.map((node) => node.name));
}

/**
 * Gives the causes for a partial row, by its name. A row that is named for a path gets every cause
 * that the run has.
 */
export function partialCauses(ranks: readonly Rank[]): (name: string) => PartialCause[] {
  const timers = ranks.flatMap((rank) => rank.timers);
  const stopped = stoppedNames(timers);
  const names = new Set(timers.map((row) => row.name));
  const isSummed = (node: Timer): boolean => node.partial === true && !stopped.has(node.name);
  const anySummed = ranks.some((rank) => localNodes(rank.tree).some(isSummed));
  return (name) => {
    if (stopped.has(name)) return ['stopped'];
    if (names.has(name) || stopped.size === 0) return ['summed'];
    return anySummed ? ['stopped', 'summed'] : ['stopped'];
  };
}
