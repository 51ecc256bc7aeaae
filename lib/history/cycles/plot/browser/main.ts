import { element } from '../../../../report/browser/dom';
import { openPage } from '../../../../report/browser/shell';
import { drawToFit, panel, warningsOf } from '../../../browser/panel';
import type { Chart, PlotData } from '../data';
import { drawingOf } from './drawing';
import { choicesOf, pickerLine } from './picker';
import './plot.css';

const { main, data: given } = openPage();
const data = given as PlotData;
const choices = choicesOf(data.timers);
const hasLevels = choices.some((choice) => choice.group === 'level');
const NAMES = { level: 'Levels', other: hasLevels ? 'Other timers' : 'Timers', total: 'Total' };
const NO_OPERATIONS = 'No timer here counts operations. Count them with addOperations().';
const ONLY_TOTAL = 'There is only the total.';
const logBox = element('input', { type: 'checkbox' });

function viewsOf(chart: Chart): { node: HTMLElement; draw: () => void }[] {
  const parts = chart.panels.length > 0 ? chart.panels : [{ group: 'other', traces: [] } as const];
  return parts.map(({ group, traces }) => {
    const isNamed = hasLevels && traces.length > 0;
    const title = isNamed ? `${chart.title} · ${NAMES[group].toLowerCase()}` : chart.title;
    const { node, show } = panel(group === 'level' ? `${chart.id}-levels` : chart.id, title);
    const draw = (): void => {
      const ticked = traces.flatMap((trace) => {
        const choice = choices[trace.timer];
        return choice?.box.checked ? { ...trace, choice } : [];
      });
      if (traces.length === 0) show(chart.unit === 'amount' ? NO_OPERATIONS : ONLY_TOTAL);
      else if (ticked.length === 0) show('None of its timers is ticked. Tick one above.');
      else show(drawingOf(data, chart, ticked, logBox.checked));
    };
    return { node, draw };
  });
}

const views = data.charts.flatMap(viewsOf);

function drawAll(): void {
  for (const view of views) view.draw();
}

const lines = (['level', 'other', 'total'] as const).flatMap((group) => {
  const some = choices.filter((choice) => choice.group === group);
  return some.length > 0 ? pickerLine(NAMES[group], some, drawAll) : [];
});
logBox.addEventListener('change', drawAll);
main.replaceChildren(
  element('p', { id: 'facts', className: 'muted' }, data.facts.join(' · ')),
  ...warningsOf(data.warnings),
  element(
    'div',
    { id: 'picker', className: 'card' },
    ...lines,
    element('label', {}, logBox, 'Logarithmic lines'),
  ),
  element('div', { className: 'panels' }, ...views.map((view) => view.node)),
);
drawToFit(main, drawAll);
