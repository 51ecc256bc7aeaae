import { button, element } from '../../../../report/browser/dom';
import { colorAt } from '../../../browser/colors';
import { keyOf } from '../../../browser/panel';
import type { Key } from '../../../browser/save-svg';
import type { Group, PlotData } from '../data';

/** A timer as the page shows it. */
export interface Choice extends Key {
  group: Group;
  box: HTMLInputElement;
}

/** In each group, the largest timers start ticked. */
const TICKED_AT_FIRST = 24;

/** A choice for each timer. The largest get the clearest colours. */
export function choicesOf(timers: PlotData['timers']): Choice[] {
  const bySize = timers.filter((it) => it.group !== 'total').sort((a, b) => b.sumNs - a.sumNs);
  return timers.map((timer) => {
    const { name, group } = timer;
    const place = bySize.filter((it) => it.group === group).indexOf(timer);
    const box = element('input', { type: 'checkbox', checked: place < TICKED_AT_FIRST });
    const color = group === 'total' ? 'currentColor' : colorAt(bySize.indexOf(timer));
    return { label: name, group, box, color };
  });
}

/** A line of tick boxes, which is also the legend of the charts. */
export function pickerLine(title: string, choices: readonly Choice[], draw: () => void): Node {
  const setAll = (checked: boolean) => (): void => {
    for (const { box } of choices) box.checked = checked;
    draw();
  };
  const line = element('div', { className: 'choices', role: 'group', ariaLabel: title });
  line.append(element('b', {}, title));
  if (choices.length > 1) line.append(button('All', setAll(true)), button('None', setAll(false)));
  line.append(...choices.map((choice) => element('label', {}, choice.box, keyOf(choice))));
  line.addEventListener('change', draw);
  return line;
}
