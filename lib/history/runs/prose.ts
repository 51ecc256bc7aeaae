import { printable } from '../../base/text';
import type { Screen } from '../../report/options';
import { paint, type Tone } from '../../report/paint';
import { wrap } from '../../report/width';

/** A sentence that may hold users' text, as lines that fit the screen. */
export function prose(text: string, screen: Screen, tone?: Tone): string[] {
  return wrap(printable(text), screen.width).map((line) => paint(line, tone, screen.color));
}

/** Blocks of lines as one text, with a blank line between those that are not empty. */
export function paragraphs(blocks: readonly (readonly string[])[]): string {
  const filled = blocks.filter((block) => block.length > 0);
  return `${filled.map((block) => block.join('\n')).join('\n\n')}\n`;
}
