import { printable } from '../../../../base/text';
import { button, card, element } from '../../../../report/browser/dom';
import { openPage } from '../../../../report/browser/shell';
import { colorAt } from '../../../browser/colors';
import { drawToFit, keyOf, panel, warningsOf } from '../../../browser/panel';
import { distinct } from '../../../lists';
import { WHOLE_RUN } from '../../wording';
import * as cells from '../cells';
import type { Summary } from '../figures';
import type { HistoryData } from '../page';
import { byDate, byRanks, byRevision, type Series } from './drawings';
import './history.css';
import { table } from './tables';

const { main, data } = openPage();
const { summaries, warnings } = data as HistoryData;
const experiments = distinct(summaries.map((summary) => summary.experiment));
const experimentBox = element('select', { id: 'experiment' });
const timerBox = element('select', { id: 'timer' });
const legend = element('div', { className: 'choices' });
const trends = element('div', { id: 'trends' });
const dates = panel('by-date', 'Time by date (UTC)');
const revisions = panel('by-revision', 'Time by revision');
const scaling = panel('by-ranks', 'Time by number of ranks');
/** What `timerBox` lists. Undefined is the whole run. */
let timers: (string | undefined)[] = [];

const chosen = (): Summary[] =>
  summaries.filter((summary) => summary.experiment === experiments[experimentBox.selectedIndex]);

function fill(box: HTMLSelectElement, names: readonly string[]): void {
  box.replaceChildren();
  for (const name of names) box.append(element('option', {}, printable(name)));
}

function draw(): void {
  const name = timers[timerBox.selectedIndex];
  const all = chosen().flatMap((summary, place): Series[] => {
    const track = [summary.whole, ...summary.timers].find((it) => it.name === name);
    const points = (track?.runs ?? []).flatMap((index, at) => {
      const run = summary.runs[index];
      return run ? { ...run, ns: track?.timesNs[at] ?? 0 } : [];
    });
    return track ? [{ label: summary.machine, color: colorAt(place), points }] : [];
  });
  legend.replaceChildren(...all.map(keyOf));
  const subject = `${experiments[experimentBox.selectedIndex] ?? ''}, ${name ?? 'whole run'}`;
  dates.show(byDate(all), subject);
  revisions.show(byRevision(all), subject);
  scaling.show(byRanks(all, name !== undefined), subject);
}

/** A button that selects the entry at `index` in a drop-down list. */
function chooser(label: string, box: HTMLSelectElement, index: number): HTMLElement {
  return button(printable(label), () => {
    box.selectedIndex = index;
    box.dispatchEvent(new Event('change'));
    box.scrollIntoView({ block: 'nearest' });
  });
}

function trendsOf(summary: Summary, place: number): HTMLElement {
  const lines = [summary.whole, ...summary.timers].map((figures) => {
    const [label = '', ...rest] = cells.trendCells(figures);
    const name = chooser(label, timerBox, timers.indexOf(figures.name));
    return { cells: [name, ...rest], className: figures.verdict };
  });
  const node = card(`trends-${place}`, printable(`Trends on ${summary.machine}`));
  node.append(...warningsOf(cells.mixedRanksNote(summary)), table(cells.TREND_COLUMNS, lines));
  return node;
}

function chooseExperiment(): void {
  const names = chosen().flatMap((summary) => summary.timers.map((timer) => timer.name));
  timers = [undefined, ...distinct(names)];
  const labels = timers.map((name) => name ?? WHOLE_RUN);
  fill(timerBox, labels);
  trends.replaceChildren(...chosen().map(trendsOf));
}

function overview(): HTMLElement {
  const lines = summaries.map((summary) => {
    const [label = '', ...rest] = cells.overviewCells(summary);
    const name = chooser(label, experimentBox, experiments.indexOf(summary.experiment));
    return { cells: [summary.machine, name, ...rest] };
  });
  const columns = cells.OVERVIEW_COLUMNS.map((it, at) => ({ ...it, left: it.left ?? at === 0 }));
  const node = card('overview', 'Runs');
  node.append(table([{ title: 'machine' }, ...columns], lines));
  return node;
}

fill(experimentBox, experiments);
experimentBox.addEventListener('change', () => {
  chooseExperiment();
  draw();
});
timerBox.addEventListener('change', draw);
main.replaceChildren(
  ...warningsOf(warnings),
  overview(),
  element(
    'div',
    { className: 'card choices' },
    element('label', {}, 'Experiment ', experimentBox),
    element('label', {}, 'Timer ', timerBox),
    legend,
  ),
  element('div', { className: 'panels' }, dates.node, revisions.node, scaling.node),
  trends,
  element('p', { className: 'muted' }, cells.TREND_NOTE),
);
chooseExperiment();
drawToFit(main, draw);
