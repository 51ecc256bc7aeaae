import { printable } from '../../base/text';
import type { Screen } from '../../report/options';
import { paint } from '../../report/paint';
import { formatCount } from '../../report/units';
import { widthOf } from '../../report/width';
import type { Shown, View } from './view';

type Help = [key: string, does: string];

const GAP = '  ';

function helpFor(view: View, shown: Shown, ascii: boolean): Help[] {
  if (view.isTyping) {
    return [
      ['filter:', `${printable(view.filter)}_`],
      ['Enter', 'keep'],
      ['Esc', 'clear'],
    ];
  }
  const help: Help[] = [
    ['q', 'quit'],
    ['s', 'sort'],
    view.filter === '' ? ['/', 'filter'] : ['Esc', 'clear filter'],
    ['t', shown.format === 'tree' ? 'flat' : 'tree'],
    ['p', view.isPaused ? 'resume' : 'pause'],
  ];
  const { pageRows, lastOffset } = shown;
  if (lastOffset === 0) return help;
  const offset = Math.min(view.offset, lastOffset);
  const [first, last, all] = [offset + 1, offset + pageRows, lastOffset + pageRows].map(
    formatCount,
  );
  return [...help, [ascii ? 'Up/Down' : '↑↓', `rows ${first}-${last} of ${all}`]];
}

/** The last line of the screen: as many keys as fit, or the filter while it is being typed. */
export function keyHelp(view: View, shown: Shown, { width, color, ascii }: Screen): string {
  const help = helpFor(view, shown, ascii);
  const needed = (): number => widthOf(help.map((it) => it.join(' ')).join(GAP));
  while (help.length > 1 && needed() > width) help.pop();
  return help.map(([key, does]) => `${paint(key, 'bold', color)} ${does}`).join(GAP);
}
