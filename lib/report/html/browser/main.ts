import { element } from '../../browser/dom';
import { openPage } from '../../browser/shell';
import { NO_ROW_FITS, NOTHING_TIMED } from '../../empty';
import type { PageData } from '../page-data';
import { detailsCard } from './details';
import { Flame } from './flame';
import { ranksCard } from './ranks';
import { Report } from './report';
import { findings, summary, warnings } from './summary';
import { Tables } from './tables';
import './flame.css';
import './layout.css';
import './name.css';
import './neighbours.css';
import './table.css';

const { main, data } = openPage();
const report = new Report(data as PageData);

main.append(summary(report), ...findings(report), ...warnings(report));
if (report.flameTop.some((item) => report.canZoom(item))) main.append(new Flame(report).element);
if (report.selected) {
  const cards = [new Tables(report).element, detailsCard(report)];
  main.append(element('div', { className: 'beside' }, ...cards));
} else {
  const reason = report.data.blank ? NOTHING_TIMED : NO_ROW_FITS;
  main.append(element('section', { id: 'empty', className: 'card' }, reason));
}
if (report.data.ranks.length > 1) main.append(ranksCard(report));
