import { printable } from '../../../../base/text';
import { element } from '../../../../report/browser/dom';
import type { Column } from '../../../../report/grid';

/** A line of a table. Strings among its cells are users' text. */
export interface Line {
  cells: (string | Node)[];
  className?: string;
}

/** A table that scrolls sideways where the page is too narrow for it. */
export function table(columns: readonly Column[], lines: readonly Line[]): HTMLElement {
  const cell = (tag: 'th' | 'td', content: string | Node, index: number): HTMLElement => {
    const className = index === 0 || columns[index]?.left ? 'left' : '';
    return element(tag, { className }, typeof content === 'string' ? printable(content) : content);
  };
  const head = element('tr', {}, ...columns.map(({ title }, index) => cell('th', title, index)));
  const body = element('tbody');
  for (const { cells, className = '' } of lines) {
    body.append(element('tr', { className }, ...cells.map((it, index) => cell('td', it, index))));
  }
  const whole = element('table', {}, element('thead', {}, head), body);
  return element('div', { className: 'scroller', tabIndex: 0 }, whole);
}
