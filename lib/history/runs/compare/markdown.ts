import { printable } from '../../../base/text';
import { paragraphs } from '../prose';
import { WHOLE_RUN } from '../wording';
import type { Change } from './changes';
import type { Comparison } from './comparison';
import { failOverLines, headingOf, unmatchedOf, warningsOf } from './remarks';
import { cellsOf, COLUMNS, listed } from './rows';

/** Users' text as code, in which no markup, link or mention takes effect. */
function code(raw: string): string {
  const text = printable(raw);
  if (/^[^`|]+$/.test(text) && text === text.trim()) return `\`${text}\``;
  // Renderers disagree on how a pipe is escaped in a code span within a table.
  return `<code>${text.replace(/[!-/:-@[-`{-~]/g, (sign) => `&#${sign.charCodeAt(0)};`)}</code>`;
}

function tableOf(changes: readonly Change[], comparison: Comparison): string[] {
  const rows = changes.map((change) => {
    const cells = cellsOf(change, comparison);
    const failed = comparison.regressions.has(change);
    const name = change.name === undefined ? WHOLE_RUN : code(change.name);
    return [name, ...cells.map((cell) => (failed && cell !== '' ? `**${cell}**` : cell))];
  });
  const isUsed = (_: unknown, index: number): boolean => rows.some((row) => row[index] !== '');
  const titles = COLUMNS.map((column) => column.title);
  const rules = COLUMNS.map((column, index) => (index === 0 || column.left ? ':--' : '--:'));
  const lines = [titles, rules, ...rows].map((row) => `| ${row.filter(isUsed).join(' | ')} |`);
  return rows.length > 0 ? lines : [];
}

/**
 * A comparison in GitHub's Markdown, for a pull request. The result of `--fail-over` comes first.
 */
export function comparisonMarkdown(comparison: Comparison, all: boolean): string {
  const warn = (text: string): string[] => [`> **Warning:** ${text}.`];
  const parts = comparison.parts.flatMap((part) => {
    const { shown, rest } = listed(part, comparison, all);
    const warnings = warningsOf(part, code).map(warn);
    return [[`### ${headingOf(part, code)}`], tableOf(shown, comparison), rest, ...warnings];
  });
  const outcome = failOverLines(comparison, code).map((text) => [text]);
  return paragraphs([...outcome, ...parts, ...unmatchedOf(comparison, code).map(warn)]);
}
