import { element } from '../../browser/dom';
import { splitName } from '../function-name';
import type { Item } from '../items';

/** A name in parts, so that where room is short a function's folder is cut before the rest. */
export function nameParts(item: Pick<Item, 'name' | 'auto'>): (HTMLElement | string)[] {
  const parts = splitName(item);
  if (!parts) return [item.name];
  const span = (className: string, text: string): HTMLElement =>
    element('span', { className }, text);
  const { folder, file } = parts;
  const place = folder
    ? [span('folder', ` (${folder}`), span('file', `${file})`)]
    : [span('file', ` (${file})`)];
  return [element('span', { className: 'function' }, span('own', parts.own), ...place)];
}
