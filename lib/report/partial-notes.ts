import { partialCauses, type PartialCause } from '../snapshot/model/partial';
import type { Rank } from '../snapshot/model/types';
import type { Row } from '../snapshot/select/hidden';

const WORDS: Record<PartialCause, string> = {
  stopped: "too short and frequent to go on timing. Its further time counts as its caller's.",
  summed: 'the tree was full, so earlier calls on this path may be in an (other) row.',
};

/** The sign before a figure that lacks some calls. */
export const atLeastSign = (ascii: boolean): string => (ascii ? '>=' : '≥');

/** Gives the notes that explain the mark on a partial row. */
export function partialNotes(ranks: readonly Rank[]): (row: Row, mark: string) => string[] {
  let causesOf: ReturnType<typeof partialCauses> | undefined;
  return (row, mark) => {
    causesOf ??= partialCauses(ranks);
    const causes = new Set((row.hidden?.partialNames ?? [row.name]).flatMap(causesOf));
    return [...causes].map((cause) => `${mark}: ${WORDS[cause]}`);
  };
}
