import { ownNs } from '../../../snapshot/model/share';
import { runningFacts } from '../../running-facts';
import { formatCount, plural } from '../../units';
import { FIGURES, SIZES, type Frame } from '../frames';
import { splitName } from '../function-name';
import { markSum, whyPartial } from '../partial';
import type { Report } from './report';

/** A frame that differs from its figure by less than this part needs no explanation. */
const SAME_WITHIN = 0.01;

/** Why a frame's width stands for another time than its label gives, if it does. */
export function whyResized({ kind, item }: Frame, { sizedBy, time }: Report): string | undefined {
  if (kind !== 'item' || !item) return undefined;
  const [figureNs, sizeNs] = [FIGURES[sizedBy](item), SIZES[sizedBy](item)];
  if (Math.abs(sizeNs - figureNs) <= figureNs * SAME_WITHIN) return undefined;
  return sizeNs < figureNs
    ? `drawn as ${time(sizeNs)}, because recursion put the rest in other frames`
    : `drawn as ${time(sizeNs)}, with what ran below it after it had ended`;
}

/** What is written on a frame. */
export function frameLabel({ kind, item, narrow }: Frame, report: Report): string {
  if (kind === 'rest') return `${formatCount(narrow?.length ?? 0)} narrow`;
  if (!item) return 'all';
  const { sizedBy } = report;
  const figure =
    sizedBy === 'time'
      ? report.marks.time(item, report.data)
      : `${sizedBy} ${report.time(FIGURES[sizedBy](item))}`;
  // A narrow frame loses the end of its label, so a function's file comes last.
  const parts = splitName(item);
  const label = `${parts?.own ?? item.name} · ${markSum(item, figure)}`;
  return parts ? `${label} · ${parts.file}` : label;
}

/** What is said of a frame that is pointed at or selected. */
export function frameText(frame: Frame, report: Report): string {
  const { item, narrow, squeezed } = frame;
  const noun = report.data.auto ? 'function' : 'section';
  if (narrow) return `${plural(narrow.length, noun)} too narrow to draw; see the table`;
  if (!item) return 'Everything that was timed';
  const share = report.marks.share(item, report.wholeNs);
  const sums = [
    report.marks.time(item, report.data),
    share && `${share}% of the run`,
    plural(item.count, 'call'),
    item.failed ? `${formatCount(item.failed)} failed` : '',
    item.open > 0 ? `${formatCount(item.open)} open` : '',
    item.selfNs === undefined || item.hidden ? '' : `self ${report.time(ownNs(item))}`,
    ...runningFacts(item, report.data),
  ];
  const facts = [
    ...sums.map((sum) => markSum(item, sum)),
    squeezed ? 'narrowed to fit, because calls overlap' : '',
    whyResized(frame, report) ?? '',
  ];
  const text = `${item.name}: ${facts.filter((fact) => fact !== '').join(', ')}`;
  const why = whyPartial(item);
  return why ? `${text}. ${why}` : text;
}
