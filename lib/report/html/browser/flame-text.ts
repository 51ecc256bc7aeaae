import { ownNs } from '../../../snapshot/model/share';
import { runningFacts } from '../../running-facts';
import { formatCount, plural } from '../../units';
import { SIZES, type Frame } from '../frames';
import type { Report } from './report';

/** What is written on a frame. */
export function frameLabel({ kind, item, narrow }: Frame, report: Report): string {
  if (kind === 'rest') return `${formatCount(narrow?.length ?? 0)} narrow`;
  if (!item) return 'all';
  const { sizedBy, marks, data } = report;
  if (sizedBy === 'time') return `${item.name} · ${marks.time(item, data)}`;
  return `${item.name} · ${sizedBy} ${report.time(SIZES[sizedBy](item))}`;
}

/** What is said of a frame that is pointed at or selected. */
export function frameText(frame: Frame, report: Report): string {
  const { item, narrow, squeezed } = frame;
  if (narrow) return `${plural(narrow.length, 'section')} too narrow to draw; see the table`;
  if (!item) return 'Everything that was timed';
  const share = report.marks.share(item, report.wholeNs);
  const facts = [
    report.marks.time(item, report.data),
    share && `${share}% of the run`,
    plural(item.count, 'call'),
    item.failed ? `${formatCount(item.failed)} failed` : '',
    item.open > 0 ? `${formatCount(item.open)} open` : '',
    item.selfNs === undefined || item.hidden ? '' : `self ${report.time(ownNs(item))}`,
    ...runningFacts(item, report.data),
    squeezed ? 'narrowed to fit, because calls overlap' : '',
  ];
  return `${item.name}: ${facts.filter((fact) => fact !== '').join(', ')}`;
}
