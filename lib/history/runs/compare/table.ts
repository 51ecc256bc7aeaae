import { quoted } from '../../../base/text';
import { grid } from '../../../report/grid';
import type { Screen } from '../../../report/options';
import type { Tone } from '../../../report/paint';
import { paragraphs, prose } from '../prose';
import { WHOLE_RUN } from '../wording';
import type { Verdict } from './changes';
import type { Comparison } from './comparison';
import { failOverLines, headingOf, unmatchedOf, warningsOf } from './remarks';
import { cellsOf, COLUMNS, listed } from './rows';

const TONES: Partial<Record<Verdict, Tone>> = { slower: 'red', faster: 'green', same: 'dim' };

/** A comparison for a terminal or a log. */
export function comparisonTable(comparison: Comparison, all: boolean, screen: Screen): string {
  const warn = (text: string): string[] => prose(`warning: ${text}`, screen, 'yellow');
  const parts = comparison.parts.flatMap((part) => {
    const { shown, rest } = listed(part, comparison, all);
    const rows = shown.map((change) => ({
      cells: [change.name ?? WHOLE_RUN, ...cellsOf(change, comparison)],
      tone: comparison.suspects.has(change) ? 'yellow' : TONES[change.verdict],
    }));
    return [
      prose(headingOf(part, quoted), screen, 'bold'),
      [...grid(COLUMNS, rows, screen), ...rest.flatMap((text) => prose(text, screen, 'dim'))],
      warningsOf(part, quoted).flatMap(warn),
    ];
  });
  const outcome = failOverLines(comparison, quoted).flatMap((text) => prose(text, screen, 'bold'));
  return paragraphs([...parts, unmatchedOf(comparison, quoted).flatMap(warn), outcome]);
}
