import { renderPage, type PageBundle } from '../../../report/page';
import type { Summary } from './figures';

/** What the history page is given. */
export interface HistoryData {
  summaries: readonly Summary[];
  warnings: readonly string[];
}

/** The page of a history. */
export function historyPage(title: string, data: HistoryData): string {
  return renderPage(title, require('./browser/bundle') as PageBundle, data);
}
