import { button, element } from '../../browser/dom';
import type { Report } from './report';

const LABELS = { time: 'Time', ran: 'Ran', waited: 'Waited' } as const;

/** The buttons that choose what the flame graph is sized by. */
export function sizeTabs(report: Report): HTMLElement {
  const tabs = (Object.keys(LABELS) as Report['sizedBy'][]).map((figure) => {
    const tab = button(LABELS[figure], () => {
      report.sizeBy(figure);
    });
    const mark = (): void => {
      tab.ariaPressed = String(report.sizedBy === figure);
    };
    report.on('zoom', mark);
    mark();
    return tab;
  });
  return element('span', { className: 'tabs', role: 'group', ariaLabel: 'Size by' }, ...tabs);
}
