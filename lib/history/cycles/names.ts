import { printable } from '../../base/text';

/** Starts a cycle. */
export const CYCLE_WORD = 'Cycle_Number';
/** Starts the comment that opens each run's part of a log. The number of ranks ends it. */
export const START_COMMENT = '# Starting performance log.';
/** Starts the comment that gives a new number of ranks within a run. */
export const RANKS_COMMENT = '# Ranks:';
/** Starts the comment that gives a cycle's time in seconds, where its rows overlap. */
export const TIMED_COMMENT = '# Timed:';

const LOOKS_LIKE_SYNTAX = /^\\*(?:#|Cycle_Number)/;

/**
 * Whether a row is a level, such as `Level_0`. The levels divide up the cycle's time among
 * themselves, and the other rows divide up the same time in another way.
 */
export const isLevel = (name: string): boolean => name.startsWith('Level');

/** Whether a row is named like a total. */
export const isTotal = (name: string): boolean => name.startsWith('Total');

function wordOf(name: string): string {
  const word = printable(name.replace(/\s/g, '_')) || '_';
  return LOOKS_LIKE_SYNTAX.test(word) ? `\\${word}` : word;
}

/** The name that the first word of a row stands for. */
export function nameOf(word: string): string {
  return word.startsWith('\\') && LOOKS_LIKE_SYNTAX.test(word) ? word.slice(1) : word;
}

/**
 * Gives each timer a distinct name without spaces for its rows in the log, and keeps that name the
 * same in later cycles.
 */
export class RowWords {
  readonly #words = new Map<string, string>();
  readonly #taken = new Set<string>();

  /**
   * Adds new names. If `a b` and `a_b` both need the word `a_b`, the name that needs no change gets
   * it.
   */
  add(names: readonly string[]): void {
    const fresh = names.filter((name) => !this.#words.has(name)).sort();
    const changed = (name: string): number => Number(wordOf(name) !== name);
    for (const name of fresh.sort((a, b) => changed(a) - changed(b))) {
      let word = wordOf(name);
      for (let copy = 2; this.#taken.has(word); copy++) word = `${wordOf(name)}~${copy}`;
      this.#taken.add(word);
      this.#words.set(name, word);
    }
  }

  /** The word of a name that was added. */
  get(name: string): string {
    return this.#words.get(name) ?? wordOf(name);
  }
}
