import { printable } from '../base/text';
import type { Timer } from '../snapshot/model/types';
import { formatDuration, formatNumber } from './units';

/** One stopwatch on one line, with the figures that it asks for, and no newline. */
export function summaryLine(timer: Timer): string {
  const { count, meanNs, stdDevNs, minNs, maxNs, show = [] } = timer;
  const unit = show.includes('nanos') ? 'ns' : 'auto';
  // Commas part the figures here, so they cannot group digits too.
  const time = (ns: number): string => formatDuration(ns, { unit }).replaceAll(',', '');
  const sign = timer.partial ? '>=' : '';
  const parts = [`${printable(timer.name)} = ${sign}${time(timer.totalNs)} total`];
  if (count > 1) parts.push(`(${sign}${count} * ${time(meanNs)})`);
  if (show.includes('stdDev')) {
    const variation = formatNumber(meanNs > 0 ? stdDevNs / meanNs : 0).replaceAll(',', '');
    parts.push(`+/- ${time(stdDevNs)}`, `coef-of-variation=${variation}`);
  }
  if (show.includes('minMax')) {
    parts.push(`min/max ${time(minNs)}/${time(maxNs)}`, `max-min spread ${time(maxNs - minNs)}`);
  }
  return parts.join(', ');
}
